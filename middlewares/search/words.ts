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

/** Letters and digits. A dot between digits is part of the word, as in `18.17.1`. */
const WORD = /c\+\+|[cf]#(?![a-z\d])|[a-z\d\x80-\uffff]+(?:(?<=\d)\.\d[a-z\d]*)*/g
const VERSION = /^v\d+\.\d/
const LONGEST_TERM = 24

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

/** The words of a text, folded. `split` takes apart each stretch of an unspaced script. */
export function wordsOf(text: string, split: (run: string) => string[]): string[] {
  const folded = fold(text)
  const spaced = MAY_BE_UNSPACED.test(folded)
    ? folded.replace(UNSPACED_RUN, (run) => ` ${split(run).join(' ')} `)
    : folded
  return spaced.match(WORD) ?? []
}

/** A word without the `v` of a version, so that `v18.17.1` and `18.17.1` find each other. */
export function withoutV(word: string): string {
  return word[0] === 'v' && VERSION.test(word) ? word.slice(1) : word
}

/** As much of a word as the index holds. */
export function shortened(word: string): string {
  return word.length > LONGEST_TERM ? word.slice(0, LONGEST_TERM).replace(/[\ud800-\udbff]$/, '') : word
}

/** Whether a word is long enough for a typo in it to be corrected. Numbers and codes never are. */
export function mayHaveTypo(word: string): boolean {
  return word.length >= 5 && !/\d/.test(word)
}
