// Choosing a part of an included file.
import path from 'node:path'
import type { MarkdownDocument } from '../extension.js'

/** A file's lines, without the empty one after its last line end. */
export function linesIn(text: string): string[] {
  return text.replace(/\n$/, '').split('\n')
}

/** The path in the project of a file that `from` names. */
export function beside(from: string | undefined, name: string): string {
  return path.posix.join(path.posix.dirname(from ?? '.'), name.replaceAll('\\', '/'))
}

/** The indexes of the lines between the first that `starts` and the next that `ends`. Without a start, it warns. */
export function regionOf(
  lines: readonly string[],
  region: { name: string; file: string; starts(line: string): boolean; ends(line: string): boolean },
  doc: MarkdownDocument,
): [first: number, end: number] {
  const start = lines.findIndex(region.starts)
  if (start === -1) {
    const { name, file } = region
    doc.warn('BAD_INCLUDE', `The file ${file} has no part "${name}" to include. Mark it, or correct the name.`, name)
    return [0, 0]
  }
  const end = lines.findIndex((line, index) => index > start && region.ends(line))
  return [start + 1, end === -1 ? lines.length : end]
}

/** Takes away the indentation that all the lines have. */
export function unindented(lines: readonly string[]): string[] {
  const widths = lines.filter((line) => line.trim() !== '').map((line) => line.length - line.trimStart().length)
  const width = widths.reduce((least, each) => Math.min(least, each), Infinity)
  return lines.map((line) => line.slice(width))
}

/** The indexes of the first heading that `matches` and of the next of its rank or above. */
export function sectionOf(
  lines: readonly string[],
  matches: (title: string) => boolean,
  doc: MarkdownDocument,
): [heading: number, end: number] | undefined {
  const isCode = doc.codeTest(lines.join('\n'))
  let found: { at: number; level: number } | undefined
  let offset = 0
  for (const [at, line] of lines.entries()) {
    const level = isCode(offset) ? undefined : /^#{1,6}(?=[ \t])/.exec(line)?.[0].length
    offset += line.length + 1
    if (level === undefined) continue
    if (found && level <= found.level) return [found.at, at]
    if (!found && matches(line.slice(level).trim())) found = { at, level }
  }
  return found && [found.at, lines.length]
}
