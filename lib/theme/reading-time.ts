const WORDS_A_MINUTE = 220
/** Chinese, Japanese and Thai have no spaces between words, so a character of theirs counts as part of one. */
const SCRIPTS_WITHOUT_SPACES = [
  { from: 0x0e00, to: 0x0eff, share: 0.2 },
  { from: 0x3040, to: 0x9fff, share: 0.5 },
]
const STRIDE = 12
/** The bound keeps the pattern's stack small on any page. */
const GAP = String.raw`(?:[\0- ]|<(?!pre)[^>]*>){0,40}`
const WORD = String.raw`[^\0- <\u0e00-\u0eff\u3040-\u9fff]+(?=[\0- <])`
/** Passes over ordinary words several times faster than a loop can. */
const SOME_WORDS = new RegExp(`(?:${GAP}${WORD}){${STRIDE}}`, 'y')

function wordsBetween(html: string, start: number, end: number): number {
  let words = 0
  let isInWord = false
  for (let at = start; at < end; at++) {
    const code = html.charCodeAt(at)
    const script = code < 0x0e00 ? undefined : SCRIPTS_WITHOUT_SPACES.find(({ from, to }) => code >= from && code <= to)
    if (script) words += script.share
    else if (code > 32 && !isInWord) words++
    isInWord = code > 32
  }
  return words
}

/** The words in some HTML, without its blocks of code. */
export function wordsIn(html: string): number {
  let words = 0
  let at = 0
  while (at < html.length) {
    SOME_WORDS.lastIndex = at
    while (SOME_WORDS.test(html)) {
      words += STRIDE
      at = SOME_WORDS.lastIndex
    }
    const tag = html.indexOf('<', at)
    words += wordsBetween(html, at, tag === -1 ? html.length : tag)
    const closing = html.startsWith('<pre', tag) ? '/pre>' : '>'
    const end = tag === -1 ? -1 : html.indexOf(closing, tag)
    if (end === -1) break
    at = end + closing.length
  }
  return words
}

/** The minutes that it takes to read some HTML. */
export function minutesOf(html: string): number {
  return Math.max(1, Math.round(wordsIn(html) / WORDS_A_MINUTE))
}
