// Blocks between two lines of colons, which callouts and tabs both use.
import { closesFence, dedent, type FenceOpening, fenceOpening, indentOf } from '../lines.js'

/** A block such as `::: tip Title`, up to its `:::`. */
export interface ColonBlock {
  name: string
  /** The rest of its first line. */
  rest: string
  body: string[]
  end: number
  isClosed: boolean
}

const OPENING = /^(:{3,})[ \t]*(?:([a-z][\w-]*)(?=$|[\s[{])|\{[ \t]*\.([a-z][\w-]*)(?=[\s}]))(.*)$/is
const CLOSING = /^:{3,}$/
const ITEM_MARK = /^(?:[-+*]|\d{1,9}[.)])[ \t]+/
const closings = new WeakMap<readonly string[], Map<number, number>>()

/** Pairs all the lines at once, since a search from each opening would be quadratic where few are closed. */
function pair(lines: readonly string[]): Map<number, number> {
  const pairs = new Map<number, number>()
  const open: { at: number; colons: number }[] = []
  let fence: FenceOpening | undefined
  for (const [at, line] of lines.entries()) {
    const text = line.trim()
    if (fence) {
      if (closesFence(line, fence, fence.indent + 3)) fence = undefined
      continue
    }
    const inItem = line.trimEnd().replace(/^([ \t]*)(.*)/s, (_, spaces: string, rest: string) => {
      return spaces + rest.replace(ITEM_MARK, (mark) => ' '.repeat(mark.length))
    })
    fence = fenceOpening(inItem)
    const colons = OPENING.exec(inItem.trim())?.[1]?.length
    if (colons !== undefined) open.push({ at, colons })
    if (!CLOSING.test(text)) continue
    const nearest = open.slice(-8)
    const same = nearest.findLastIndex((each) => each.colons === text.length)
    const closed = open.splice(same === -1 ? -1 : same - nearest.length)[0]
    if (closed) pairs.set(closed.at, at)
  }
  return pairs
}

/** Reads the block that opens at `lines[at]`, if `wants` it. One that is not closed lasts as long as the lines. */
export function colonBlock(
  lines: readonly string[],
  at: number,
  wants: (name: string, isClosed: boolean) => boolean,
): ColonBlock | undefined {
  const line = lines[at] as string
  const match = OPENING.exec(line.trim())
  if (!match) return undefined
  const pairs = closings.get(lines) ?? pair(lines)
  closings.set(lines, pairs)
  const closing = pairs.get(at)
  const name = match[2] ?? (match[3] as string).replace(/^callout-/, '')
  if (!wants(name, closing !== undefined)) return undefined
  const indent = indentOf(line)
  return {
    name,
    rest: (match[2] === undefined ? `{${match[4]}` : (match[4] as string)).trim(),
    body: lines.slice(at + 1, closing).map((inner) => dedent(inner, indent)),
    end: closing === undefined ? lines.length : closing + 1,
    isClosed: closing !== undefined,
  }
}
