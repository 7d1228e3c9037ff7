import type { MarkdownFence } from './extension.js'

/** A fence's first line. */
export interface FenceOpening {
  indent: number
  /** Its backticks or tildes. */
  marker: string
  info: string
}

const FENCE = /^[ \t]*(`{3,}(?=[^`]*$)|~{3,})(.*)$/s

/** Whether a line has nothing but spaces and tabs. */
export function isBlank(line: string): boolean {
  return /^[ \t]*$/.test(line)
}

/** The column at which a line's text starts, from 0, if the line itself starts at `column`. */
export function indentOf(line: string, column = 0): number {
  let at = column
  for (const sign of line) {
    if (sign === ' ') at += 1
    else if (sign === '\t') at += 4 - (at % 4)
    else break
  }
  return at
}

/** Takes up to `width` columns of indentation from a line that starts at `column`. */
export function dedent(line: string, width: number, column = 0): string {
  const goal = column + width
  let at = column
  let index = 0
  while (at < goal && (line[index] === ' ' || line[index] === '\t')) {
    at += line[index] === ' ' ? 1 : 4 - (at % 4)
    index += 1
  }
  return ' '.repeat(Math.max(at - goal, 0)) + line.slice(index)
}

/** The lines after `lines[at]` that are indented by four more columns than it, without those columns. */
export function indentedBody(lines: readonly string[], at: number): { body: string[]; end: number } {
  const width = indentOf(lines[at] as string) + 4
  let end = at + 1
  for (let next = end; next < lines.length; next++) {
    const line = lines[next] as string
    if (isBlank(line)) continue
    if (indentOf(line) < width) break
    end = next + 1
  }
  return { body: lines.slice(at + 1, end).map((line) => dedent(line, width)), end }
}

/** The index of the first line from `at` on that is not blank, or the number of lines. */
export function skipBlank(lines: readonly string[], at: number): number {
  let next = at
  while (next < lines.length && isBlank(lines[next] as string)) next += 1
  return next
}

/** Reads a line that opens a fence, however far it is indented. */
export function fenceOpening(line: string): FenceOpening | undefined {
  const match = FENCE.exec(line)
  return match ? { indent: indentOf(line), marker: match[1] as string, info: (match[2] as string).trim() } : undefined
}

/** Whether a line closes a fence. `slack` is the indentation that it may have. */
export function closesFence(line: string, { marker }: FenceOpening, slack: number): boolean {
  const text = line.trim()
  return text.startsWith(marker) && /^(?:`+|~+)$/.test(text) && indentOf(line) <= slack
}

/** The index of the line that closes the fence at `lines[at]`, or the number of lines. */
export function endOfFence(lines: readonly string[], at: number, opening: FenceOpening, slack = 3): number {
  let end = at + 1
  while (end < lines.length && !closesFence(lines[end] as string, opening, slack)) end += 1
  return end
}

/** Splits what follows a fence. The language may run into the rest, as in `js{1}` and `rust,ignore`. */
export function splitInfo(info: string): Omit<MarkdownFence, 'code'> {
  const word = /^[^\s{[,:="']*/.exec(info)?.[0] ?? ''
  const language = info[word.length] === '=' ? '' : word
  return { language, meta: info.slice(language.length).trim() }
}

/** Writes code as a fence that nothing in it can close. */
export function fenced(code: string, info: string): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2)
  const marker = '`'.repeat(longest + 1)
  return `${marker}${info.replaceAll('`', '')}\n${code.replace(/\n$/, '')}\n${marker}`
}

/** Puts text in place of something that `before` precedes on its line, so that all of it stays in that list or quote. */
export function continued(text: string, before: string): string {
  const marks = /^(?:[ \t>]|(?:[-+*]|\d{1,9}[.)])(?=[ \t]))*/.exec(before.slice(0, 200))?.[0] ?? ''
  return text.replaceAll('\n', `\n${marks.replace(/[^\t>]/g, ' ')}`)
}
