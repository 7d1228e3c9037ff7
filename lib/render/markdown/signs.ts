// Quick looks for the signs of a syntax. They run for every page, so each passes over the text as few times as it can.

/** What a text's fences say, as far as can be told without parsing it. */
interface FenceSigns {
  /** What follows each run of three backticks or tildes, where anything does, each on a line. */
  infos: string
  /** The text from the first run to the last. */
  span: string
}

/** What a text's colons may be part of. */
interface ColonSigns {
  container: boolean
  definition: boolean
  emoji: boolean
}

const STARTS_LINE = /(?<=\n[ \t>]*)/y
const STARTS_EMOJI = /(?<![\w:/\\]):(?!-+:)[\w+-]{1,80}:(?![\w/]|:(?![\w+-]{1,80}:))/y
const [SPACE, SLASH, COLON, GREATER] = [32, 47, 58, 62]
// Several extensions ask about one text in turn, so the last answers are kept.
let fences: (FenceSigns & { source: string }) | undefined
let colons: (ColonSigns & { source: string }) | undefined

function isAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at
  return pattern.test(text)
}

/** Whether a sticky pattern matches wherever `needle` is. It is faster than a search with the pattern alone. */
export function matchesAt(text: string, needle: string, pattern: RegExp): boolean {
  for (let at = text.indexOf(needle); at !== -1; at = text.indexOf(needle, at + needle.length)) {
    if (isAt(pattern, text, at)) return true
  }
  return false
}

/** Most colons are in URLs or end a word, which the characters beside them are enough to tell. */
export function colonSigns(source: string): ColonSigns {
  if (colons?.source === source) return colons
  colons = { source, container: false, definition: false, emoji: false }
  for (let at = source.indexOf(':'); at !== -1; at = source.indexOf(':', at + 1)) {
    const next = source.charCodeAt(at + 1)
    if (next === COLON) colons.container ||= source.charCodeAt(at + 2) === COLON
    else if (next > SPACE && next !== SLASH) colons.emoji ||= isAt(STARTS_EMOJI, source, at)
    else if (next <= SPACE && source[at + 1] !== '\n') {
      const before = source.charCodeAt(at - 1)
      if (before <= SPACE || before === GREATER) colons.definition ||= isAt(STARTS_LINE, source, at)
    }
  }
  return colons
}

/** Finds the lines that may open a fence. */
export function fenceSigns(source: string): FenceSigns {
  if (fences?.source === source) return fences
  let infos = ''
  let first = source.length
  let end = 0
  for (const marker of ['```', '~~~']) {
    for (let at = source.indexOf(marker); at !== -1; at = source.indexOf(marker, at)) {
      const start = at + marker.length
      first = Math.min(first, at)
      at = source.indexOf('\n', start)
      if (at === -1) at = source.length
      if (at > start) infos += `${source.slice(start, at).replace(/^[`~]*[ \t]*/, '')}\n`
      end = Math.max(end, at)
    }
  }
  fences = { source, infos, span: source.slice(first, end) }
  return fences
}
