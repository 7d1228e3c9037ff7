import { diffIndices } from 'node-diff3'

// Blank lines go with a neighbour. By themselves they are all alike, and would pair off unrelated paragraphs.
/** Ways to cut a text into lines, which differ at its ends. */
export const INTO_LINES = [/(?<=\n)(?!\n)/, /(?<!\n)(?=\n)/]

/** A way to cut a text into sentences. */
export const INTO_SENTENCES = /(?<!\n)(?=\n)|(?<=[.!?])(?= )|(?<=[。！？])/

/** One side's replacement for the pieces of the base from `start` to `end`. */
interface Edit {
  side: 'mine' | 'theirs'
  start: number
  end: number
  pieces: string[]
}

/** Where as many pieces come as go, each is taken for a change to the one in its place. */
function editsOf(side: Edit['side'], base: string[], changed: string[]): Edit[] {
  return diffIndices(base, changed).flatMap(({ buffer1: [start, length], buffer2Content: pieces }) => {
    if (pieces.length !== length) return { side, start, end: start + length, pieces }
    return pieces.map((piece, index) => ({ side, start: start + index, end: start + index + 1, pieces: [piece] }))
  })
}

/** Edits that only touch are independent, unless both add at one place or both add the same piece. */
function interferes(earlier: Edit, later: Edit): boolean {
  if (later.start !== earlier.end) return later.start < earlier.end
  return later.end === earlier.start || later.pieces.some((piece) => earlier.pieces.includes(piece))
}

function groupsOf(edits: Edit[]): Edit[][] {
  const groups: Edit[][] = []
  for (const edit of edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
    const last = groups.at(-1)
    if (last?.some((earlier) => interferes(earlier, edit))) last.push(edit)
    else groups.push([edit])
  }
  return groups
}

function applied(base: string[], start: number, end: number, edits: Edit[]): string {
  let text = ''
  let at = start
  for (const edit of edits) {
    text += base.slice(at, edit.start).join('') + edit.pieces.join('')
    at = edit.end
  }
  return text + base.slice(at, end).join('')
}

/** Merges piece by piece, cut by the first pattern. Where both changed a piece, it tries again with the next. */
export function mergeText(base: string, mine: string, theirs: string, [cut, ...finer]: RegExp[]): string | undefined {
  if (mine === base || mine === theirs) return theirs
  if (theirs === base) return mine
  if (cut === undefined) return undefined
  const piecesOf = (text: string): string[] => text.split(cut).filter(Boolean)
  const old = piecesOf(base)
  const edits = [...editsOf('mine', old, piecesOf(mine)), ...editsOf('theirs', old, piecesOf(theirs))]
  const merged: Edit[] = []
  for (const group of groupsOf(edits)) {
    const { start } = group[0] as Edit
    const end = Math.max(...group.map((edit) => edit.end))
    const textOf = (side?: Edit['side']): string =>
      applied(
        old,
        start,
        end,
        group.filter((edit) => edit.side === side),
      )
    const text = mergeText(textOf(), textOf('mine'), textOf('theirs'), finer)
    if (text === undefined) return undefined
    merged.push({ side: 'mine', start, end, pieces: [text] })
  }
  return applied(old, 0, old.length, merged)
}
