// Finds the shortcodes in a text, in code too, as Hugo does.

/** One use of a shortcode. */
export interface Call {
  name: string
  args: string[]
  named: Record<string, string>
  /** Whether it is written with `%`, so that what it gives is Markdown. */
  isMarkdown: boolean
  /** Its opening tag as typed. */
  typed: string
  /** What stands before it on its line. */
  before: string
  /** Whether it has its lines to itself. */
  isAlone: boolean
  /** What lies between its tags, if it has two. */
  inner?: Part[]
}

/** Text, or a shortcode. */
export type Part = string | Call

const OPENING = /\{\{([<%])/g
const TAG =
  /\s*(\/?)\s*([\p{L}\p{N}_][\p{L}\p{N}_./-]*?)(?=\s|\/?[>%]\}\})((?:"(?:[^"\\]|\\[^])*"|`[^`]*`|[^"`{]|\{(?!\{))*?)(\/?)\s*[>%]\}\}/uy
const VALUE = /(?:([\w-]+)\s*=\s*)?(?:"((?:[^"\\]|\\[^])*)"|`([^`]*)`|(\S+))/g
/** No tag is longer, which keeps the search for the end of one that has none short. */
const LONGEST_TAG = 8000
const DEEPEST = 100

function valuesOf(text: string): Pick<Call, 'args' | 'named'> {
  const args: string[] = []
  const named: [string, string][] = []
  for (const [, name, quoted, raw, bare] of text.matchAll(VALUE)) {
    const value = quoted?.replaceAll('\\"', '"') ?? raw ?? (bare as string)
    if (name === undefined) args.push(value)
    else named.push([name, value])
  }
  return { args, named: Object.fromEntries(named) }
}

function lineBefore(text: string, at: number): string {
  const near = text.slice(Math.max(at - 200, 0), at)
  return near.slice(near.lastIndexOf('\n') + 1)
}

function depthOf(part: Part): number {
  return typeof part === 'string' ? 0 : 1 + (part.inner ?? []).reduce((most, each) => Math.max(most, depthOf(each)), 0)
}

/**
 * Takes a text apart. A tag whose inside is a comment is shown without the comment's marks. One that is not complete,
 * closes nothing or is `isLeft` stays as text.
 */
export function parseCalls(text: string, isLeft: (name: string) => boolean): Part[] {
  const parts: Part[] = []
  const open = new Map<string, { call: Call; at: number }[]>()
  let copied = 0

  function take(start: number, end: number, part: Part): void {
    parts.push(text.slice(copied, start), part)
    copied = end
  }

  function close(name: string, start: number, end: number, endsLine: boolean): void {
    const candidates = open.get(name) ?? []
    let opening = candidates.pop()
    while (opening && parts[opening.at] !== opening.call) opening = candidates.pop()
    if (opening === undefined || parts.slice(opening.at + 1).some((part) => depthOf(part) > DEEPEST)) return
    take(start, end, '')
    opening.call.inner = parts.splice(opening.at + 1)
    opening.call.isAlone = endsLine && /^[\s>]*$/.test(opening.call.before)
  }

  for (const { index, 1: mark } of text.matchAll(OPENING)) {
    if (index < copied) continue
    const rest = text.slice(index + 3, index + LONGEST_TAG)
    if (rest.startsWith('/*')) {
      const length = rest.indexOf(`*/${mark === '<' ? '>' : '%'}}}`, 2)
      if (length !== -1)
        take(index, index + length + 8, `{{${mark}${rest.slice(2, length)}${rest.slice(length + 2, length + 5)}`)
      continue
    }
    TAG.lastIndex = 0
    const [tag, slash, name = '', values = '', selfClosing] = TAG.exec(rest) ?? []
    if (tag === undefined || isLeft(name)) continue
    const end = index + 3 + tag.length
    const endsLine = /^[ \t]*(?:\n|$)/.test(text.slice(end, end + 80))
    if (slash) {
      close(name, index, end, endsLine)
      continue
    }
    const before = lineBefore(text, index)
    const isAlone = endsLine && /^[\s>]*$/.test(before)
    const call = { name, ...valuesOf(values), isMarkdown: mark === '%', typed: text.slice(index, end), before, isAlone }
    take(index, end, call)
    if (!open.has(name)) open.set(name, [])
    if (!selfClosing) open.get(name)?.push({ call, at: parts.length - 1 })
  }
  return [...parts, text.slice(copied)]
}
