// Blocks between two lines of colons or of slashes, which callouts and tabs both use.
import { closesFence, dedent, type FenceOpening, fenceOpening, indentOf } from '../lines.js'

/** A block such as `::: tip Title`, up to its `:::`. */
export interface MarkedBlock {
  name: string
  /** The rest of its first line. */
  rest: string
  body: string[]
  end: number
  isClosed: boolean
}

/** Reads the block that opens at `lines[at]`, if `wants` it. One that is not closed lasts as long as the lines. */
type BlockReader = (
  lines: readonly string[],
  at: number,
  wants: (name: string, isClosed: boolean) => boolean,
) => MarkedBlock | undefined

/** An opening captures its marks, its name or else its first class, and the rest. */
interface Marks {
  opening: RegExp
  closing: RegExp
}

const ITEM_MARK = /^[ \t]*(?:[-+*]|\d{1,9}[.)])[ \t]/

/** Pairs all the lines at once, since a search from each opening would be quadratic where few are closed. */
function pair(lines: readonly string[], { opening, closing }: Marks): Map<number, number> {
  const pairs = new Map<number, number>()
  const open: { at: number; length: number }[] = []
  let fence: FenceOpening | undefined
  for (const [at, line] of lines.entries()) {
    if (fence) {
      if (closesFence(line, fence, fence.indent + 3)) fence = undefined
      continue
    }
    const inItem = line.replace(ITEM_MARK, (mark) => ' '.repeat(mark.length))
    const text = inItem.trim()
    fence = fenceOpening(inItem)
    const length = opening.exec(text)?.[1]?.length
    if (length !== undefined) open.push({ at, length })
    if (!closing.test(line.trim())) continue
    const nearest = open.slice(-8)
    const same = nearest.findLastIndex((each) => each.length === text.length)
    const closed = open.splice(same === -1 ? -1 : same - nearest.length)[0]
    if (closed) pairs.set(closed.at, at)
  }
  return pairs
}

function readerOf(marks: Marks): BlockReader {
  const known = new WeakMap<readonly string[], Map<number, number>>()
  return (lines, at, wants) => {
    const line = lines[at] as string
    const match = marks.opening.exec(line.trim())
    if (!match) return undefined
    const pairs = known.get(lines) ?? pair(lines, marks)
    known.set(lines, pairs)
    const closing = pairs.get(at)
    const { word, firstClass = '', rest = '' } = match.groups ?? {}
    const name = word ?? firstClass.replace(/^callout-/, '')
    if (!wants(name, closing !== undefined)) return undefined
    const indent = indentOf(line)
    return {
      name,
      rest: word === undefined ? `{${rest}` : rest.trim(),
      body: lines.slice(at + 1, closing).map((inner) => dedent(inner, indent)),
      end: closing === undefined ? lines.length : closing + 1,
      isClosed: closing !== undefined,
    }
  }
}

/** `::: name`, or `::: {.name}` as Pandoc has it. */
export const colonBlock = readerOf({
  opening:
    /^(:{3,})[ \t]*(?:(?<word>[a-z][\w-]*)(?=$|[\s[{])|\{[ \t]*\.(?<firstClass>[a-z][\w-]*)(?=[\s}]))(?<rest>.*)$/is,
  closing: /^:{3,}$/,
})

/** `/// name | Title`. */
export const slashBlock = readerOf({
  opening: /^(\/{3,}) ?(?<word>[a-z][\w-]*)(?<rest> ?\|.*)?$/s,
  closing: /^\/{3,}$/,
})
