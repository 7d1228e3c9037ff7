// Quick looks for the signs of a syntax. They run for every page, so each passes over the text as few times as it can.

/** What a text's fences say, as far as can be told without parsing it. */
interface FenceSigns {
  /** What follows each run of three backticks or tildes, where anything does, each on a line. */
  infos: string
  /** The text from the first run to the last. */
  span: string
}

let last: (FenceSigns & { source: string }) | undefined

/** Whether a sticky pattern matches wherever `needle` is. It is faster than a search with the pattern alone. */
export function matchesAt(text: string, needle: string, pattern: RegExp): boolean {
  for (let at = text.indexOf(needle); at !== -1; at = text.indexOf(needle, at + needle.length)) {
    pattern.lastIndex = at
    if (pattern.test(text)) return true
  }
  return false
}

/** Several extensions ask about one text in turn, so the last answer is kept. */
export function fenceSigns(source: string): FenceSigns {
  if (last?.source === source) return last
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
  last = { source, infos, span: source.slice(first, end) }
  return last
}
