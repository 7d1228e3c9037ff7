// How a text becomes the terms of the index. The build and the browser both use this file, so that they agree.

const NOT_ASCII = /[\x80-\uffff]+/g
/** Accents of Latin, Greek and Cyrillic letters, the vowel points of Hebrew and Arabic, and what is invisible. */
const IGNORED =
  /[\u0300-\u036f\u0591-\u05bd\u05bf-\u05c7\u064b-\u065f\u0670\ufe00-\ufe0f]|[\xad\u0640\u2060\u200c]|\u200d/g
const NOT_LETTER = /[^\p{L}\p{N}\p{M}]/gu
const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
  ς: 'σ',
}
const SPECIAL_LETTER = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g')

/** Chinese, Japanese and Korean, where two characters are enough to tell words apart. */
const IN_PAIRS = String.raw`[\u3005-\u3007\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3\u{20000}-\u{3ffff}]`
/** Thai, Lao, Burmese and Khmer, which have alphabets and no spaces. */
const IN_TRIPLES = String.raw`[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]`
const PAIRED = new RegExp(`^${IN_PAIRS}`, 'u')
const UNSPACED = new RegExp(`^(?:${IN_PAIRS}|${IN_TRIPLES})`, 'u')
const UNSPACED_RUN = new RegExp(`${IN_PAIRS}+|${IN_TRIPLES}+`, 'gu')
const MAY_BE_UNSPACED = /[\u0e00-\ud8bf]/

/** The bytes that the index holds of a word, and of a hash such as a commit's. */
const LONGEST_TERM = 48
const LONGEST_HASH = 10
const HASH = 0x23
const PLUS = 0x2b
const DOT = 0x2e
const C = 0x63
const F = 0x66
const V = 0x76

const encoder = new TextEncoder()
const decoder = new TextDecoder()

function foldLetters(letters: string): string {
  const bare = letters.replace(NOT_LETTER, (sign) => (sign.search(IGNORED) === -1 ? ' ' : ''))
  const lower = bare.normalize('NFKD').toLowerCase().replace(IGNORED, '').normalize('NFC')
  return lower.replace(SPECIAL_LETTER, (letter) => PLAIN_LETTERS[letter] as string)
}

/** The text in lower case and without accents. Signs outside ASCII become spaces. */
export function fold(text: string): string {
  return text.replace(NOT_ASCII, foldLetters).toLowerCase()
}

/** Whether a word is in a script that puts no spaces between words. */
export function isUnspaced(word: string): boolean {
  return word.charCodeAt(0) >= 0xe00 && UNSPACED.test(word)
}

/** The characters in a term of an unspaced script. */
export function gramLengthOf(word: string): number {
  return PAIRED.test(word) ? 2 : 3
}

/** The term that starts at each character of an unspaced text. Those at its end are shorter. */
export function gramsOf(run: string): string[] {
  const characters = [...run]
  const length = gramLengthOf(run)
  return characters.map((_, at) => characters.slice(at, at + length).join(''))
}

/** A text, folded and with spaces between all words. `split` takes apart each stretch of an unspaced script. */
export function spaced(text: string, split: (run: string) => string[]): string {
  const folded = fold(text)
  return MAY_BE_UNSPACED.test(folded) ? folded.replace(UNSPACED_RUN, (run) => ` ${split(run).join(' ')} `) : folded
}

/** Whether a byte of UTF-8 is a digit. */
export function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39
}

function isLetter(byte: number): boolean {
  return (byte >= 0x61 && byte <= 0x7a) || byte >= 0x80
}

/** Whether a word starts with this byte of a folded text. */
export function isInWord(byte: number): boolean {
  return isLetter(byte) || isDigit(byte)
}

function byteAt(bytes: Uint8Array, at: number): number {
  return at < bytes.length ? (bytes[at] as number) : 0
}

/** Where a word ends. A dot between digits is part of it, as in `18.17.1`, and so are the signs of C++, C# and F#. */
export function endOfWord(bytes: Uint8Array, start: number): number {
  let end = start + 1
  while (isInWord(byteAt(bytes, end))) end++
  const first = bytes[start]
  const next = byteAt(bytes, end)
  if (next === DOT && isDigit(byteAt(bytes, end - 1)) && isDigit(byteAt(bytes, end + 1)))
    return endOfNumbers(bytes, end)
  if (end > start + 1) return end
  if (first === C && next === PLUS && byteAt(bytes, end + 1) === PLUS) return end + 2
  return (first === C || first === F) && next === HASH && !isInWord(byteAt(bytes, end + 1)) ? end + 1 : end
}

function endOfNumbers(bytes: Uint8Array, dot: number): number {
  let end = dot
  while (byteAt(bytes, end) === DOT && isDigit(byteAt(bytes, end + 1))) {
    end++
    while (isInWord(byteAt(bytes, end))) end++
  }
  return end
}

/** Where the part of a word ends that the index holds. */
export function endOfTerm(bytes: Uint8Array, start: number, end: number): number {
  if (end - start <= LONGEST_HASH) return end
  let at = start
  while (at < end && (bytes[at] as number) <= F && bytes[at] !== DOT) at++
  if (at === end) return start + LONGEST_HASH
  let cut = Math.min(end, start + LONGEST_TERM)
  while (cut < end && (bytes[cut] as number) >> 6 === 2) cut--
  return cut
}

/** Whether a word is a version with a `v`. It is also known without it, so `v18.17.1` and `18.17.1` find each other. */
export function hasV(bytes: Uint8Array, start: number, end: number): boolean {
  return bytes[start] === V && isDigit(byteAt(bytes, start + 1)) && bytes.subarray(start, end).includes(DOT)
}

/** The words of a short text, each with the term that stands for it. */
export function wordsOf(text: string, split: (run: string) => string[]): { word: string; term: string }[] {
  const bytes = encoder.encode(spaced(text, split))
  const words: { word: string; term: string }[] = []
  for (let at = 0; at < bytes.length; at++) {
    if (!isInWord(bytes[at] as number)) continue
    const end = endOfWord(bytes, at)
    const start = hasV(bytes, at, end) ? at + 1 : at
    const until = (last: number): string => decoder.decode(bytes.subarray(start, last))
    words.push({ word: until(end), term: until(endOfTerm(bytes, start, end)) })
    at = end - 1
  }
  return words
}

/** Whether a word is long enough for a typo in it to be corrected. Numbers and codes never are. */
export function mayHaveTypo(word: string): boolean {
  return word.length >= 5 && !/\d/.test(word)
}
