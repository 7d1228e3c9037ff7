import type { Node } from './mdx-tree.js'

/** The first `columns` of white space in a line give way to `prefix`. */
interface Shift {
  columns: number
  prefix: string
}

/**
 * MDX lets blocks be indented freely, as they often are inside an element. In Markdown they would then be code, so each
 * is moved to the margin of the list item that it is in.
 */
export class Indentation {
  /** By the offset at which the line starts. */
  readonly #shifts = new Map<number, Shift>()
  readonly #text: string

  constructor(text: string) {
    this.#text = text
  }

  /** Moves the lines of a block, if only white space comes before it. A later call wins for the lines that both cover. */
  align(start: number, end: number, prefix: string): void {
    const lead = this.#leadOf(start)
    if (lead.trim() !== '') return
    const own = /^[ \t]*/.exec(this.#text.slice(start, end))?.[0] ?? ''
    const shift = { columns: widthOf(lead + own), prefix }
    let line = start - lead.length
    do {
      this.#shifts.set(line, shift)
      line = this.#text.indexOf('\n', line) + 1
    } while (line > 0 && line < end)
  }

  /** What starts the lines of a list item, a quote or a footnote, once they have been moved. */
  prefixWithin(container: Node, first: Node, outer: string): string {
    if (container.type === 'footnoteDefinition') return `${outer}    `
    if (container.type === 'blockquote') return `${outer}> `
    const { offset } = container.position.start
    const marker =
      /^[ \t]*(?:[-+*]|\d+[.)])[ \t]*/.exec(this.#text.slice(offset, first.position.start.offset))?.[0] ?? ''
    const lead = this.#leadOf(offset)
    const shift = this.#shifts.get(offset - lead.length)
    if (outer.includes('>') || shift === undefined) return outer + ' '.repeat(marker.trimStart().length)
    const moved = shift.prefix + (lead + marker).slice(skipColumns(lead + marker, shift.columns))
    return ' '.repeat(widthOf(moved) + (/\s$/.test(marker) ? 0 : 1))
  }

  /** The changes to the text. */
  edits(): { start: number; end: number; text: string }[] {
    return Array.from(this.#shifts, ([start, { columns, prefix }]) => ({
      start,
      end: start + skipColumns(this.#text.slice(start, start + columns), columns),
      text: prefix,
    }))
  }

  #leadOf(offset: number): string {
    const lineStart = offset === 0 ? 0 : this.#text.lastIndexOf('\n', offset - 1) + 1
    return this.#text.slice(lineStart, offset)
  }
}

function widthOf(text: string): number {
  return [...text].reduce((width, sign) => (sign === '\t' ? width + 4 - (width % 4) : width + 1), 0)
}

/** How many characters of white space fill some columns at the start of a line. */
function skipColumns(line: string, columns: number): number {
  let count = 0
  while (/[ \t]/.test(line.charAt(count)) && widthOf(line.slice(0, count)) < columns) count += 1
  return count
}
