import { decodeEntities } from '../../lib/plugin.js'
import { MARKER, type Part } from './mdx-split.js'
import { type Children, markup } from './preact.js'

/** Makes a part's element from its children. */
export type MakePart = (index: number, children: Children) => Children

/** HTML, or a part that has been made. */
type Piece = string | { element: Children; isDirect: boolean }

/** Turns HTML with markers into elements: each part gets what is between its markers as its children. */
export function joinMdx(html: string, parts: readonly Part[], make: MakePart): Children {
  const stack: Piece[][] = [[]]
  let done = 0
  for (const match of html.matchAll(MARKER)) {
    const [marker, kind, digits] = match
    const part = parts[Number(digits)]
    stack.at(-1)?.push(html.slice(done, match.index))
    done = match.index + marker.length
    if (part === undefined) continue
    if (kind === 'Open') {
      stack.push([])
    } else if (stack.length > 1) {
      const pieces = stack.pop() as Piece[]
      const element = make(Number(digits), childrenOf(part.holdsText ? withoutParagraph(pieces) : pieces))
      stack.at(-1)?.push({ element, isDirect: part.isDirect })
    }
  }
  return runOf([...stack.flat(), html.slice(done)])
}

function withoutParagraph(pieces: Piece[]): Piece[] {
  const result = [...pieces]
  result[0] = String(result[0]).replace(/^\s*(<p>)?/, '')
  result[result.length - 1] = String(result.at(-1)).replace(/(<\/p>)?\s*$/, '')
  return result
}

/** A component sees each element that is directly inside it as a child, and each run of Markdown between them as one. */
function childrenOf(pieces: Piece[]): Children {
  const children: Children[] = []
  let run: Piece[] = []
  const endRun = (): void => {
    const isLineBreak = run.every((piece) => typeof piece === 'string' && /^\n*$/.test(piece))
    if (!isLineBreak) children.push(runOf(run))
    run = []
  }
  for (const piece of pieces) {
    if (typeof piece === 'string' || !piece.isDirect) {
      run.push(piece)
    } else {
      endRun()
      children.push(piece.element)
    }
  }
  endRun()
  return children.length > 1 ? children : children[0]
}

function runOf(pieces: Piece[]): Children {
  const texts = ['']
  const elements: Children[] = []
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      texts[texts.length - 1] += piece
    } else {
      elements.push(piece.element)
      texts.push('')
    }
  }
  const [only = ''] = texts
  return elements.length === 0 && !only.includes('<') ? decodeEntities(only) : markup(texts, ...elements)
}
