import { messageOf } from '../../contracts/error.js'
import { positionAt } from '../../read/position.js'

const TAGS_WITH_END = /\{%[-\s]*(end)?(if|for|block|macro|call|filter|switch)\b/g
const NOT_CODE = /\{#.*?#\}|\{%[-\s]*(raw|verbatim)\b.*?end\1/gs

/**
 * Says what is wrong with a template that does not compile, and where. Nunjucks gives the place at which it gave up, if
 * any, which for something left open is far from the fault. `tagLine` is where the tag that it was reading starts.
 */
export function describeSyntaxFault(
  error: unknown,
  text: string,
  tagLine: number | undefined,
): { reason: string; line: number; column?: number | undefined } {
  const message = messageOf(error).replace(/^parse\w+: /, '')
  const open = /(?<!comment, got )end of file|expected (elif|end\w)|block tag: end/.test(message) && unclosedTag(text)
  if (open) return { reason: `This {% ${open.name} %} is never closed. Add {% end${open.name} %}.`, line: open.line }
  const { lineno, colno } = error as { lineno?: number; colno?: number }
  const line = tagLine ?? lineno ?? 1
  const further = lineno !== undefined && lineno > line ? ` on line ${lineno}` : ''
  const reason = `The template cannot be read: ${message}${further}. Check the brackets and quotes of the tag here.`
  return { reason, line, column: lineno === line ? colno : undefined }
}

function unclosedTag(text: string): { name: string; line: number } | undefined {
  const open: RegExpExecArray[] = []
  for (const tag of text.replace(NOT_CODE, (part) => ' '.repeat(part.length)).matchAll(TAGS_WITH_END)) {
    if (tag[1] === undefined) open.push(tag)
    else if (open.at(-1)?.[2] === tag[2]) open.pop()
    else if (open.some((earlier) => earlier[2] === tag[2])) break
    else return undefined
  }
  const last = open.at(-1)
  return last && { name: last[2] as string, line: positionAt(text, last.index).line }
}
