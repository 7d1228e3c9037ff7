import { type Diagnostic, isPenstockError, PenstockError } from '../contracts/error.js'
import { type DataFormat, isRecord, parseData } from './data.js'
import { detachText } from './decode.js'
import { type Position, positionAt } from './position.js'
import { findRespelled, lostSpelling, parseAsTyped } from './spelling.js'
import { offsetInYaml } from './yaml.js'

const OPENING = /(---|\+\+\+|;;;)[ \t\xa0]*(?:(ya?ml|toml|json)[ \t\xa0]*)?(?:\r?\n|$)/iy
const JSON_OPENING = /\{\s*(?:"(?:[^"\\\n]|\\.){0,200}"\s*:|\})/y
const REST_OF_LINE = /[ \t]*(?:\r?\n|$)/y
const CLOSINGS: Record<string, RegExp> = {
  '---': /\n(?:---|\.\.\.)[ \t\xa0]*(?:\r?\n|$)/g,
  '+++': /\n\+\+\+[ \t\xa0]*(?:\r?\n|$)/g,
  ';;;': /\n;;;[ \t\xa0]*(?:\r?\n|$)/g,
}
const FORMATS: Record<string, DataFormat> = { '---': 'yaml', yml: 'yaml', '+++': 'toml', ';;;': 'json' }
const FIELD = /^[ \t]*(?:["']?[\p{L}\p{N}_.$-]{1,100}["']?[ \t]?(?::(?!\/\/)|=)|\{)/mu

/** The fields that mean something to Penstock, which are found in any case. */
const KNOWN_KEYS = new Set(
  'title date slug permalink draft layout template description summary excerpt image author tags categories category aliases'.split(
    ' ',
  ),
)

/** These are found in any case too, but also keep the name as typed, by which templates may know them. */
const ALSO_LOWER_CASE = new Set(['published', 'unlisted', 'sitemap', 'feed', 'list'])
/** A fence that names another language, such as `---js`. */
const FOREIGN = /^\s*(---|\+\+\+|;;;)[ \t]*([a-z][a-z\d]{0,15})[ \t]*\r?\n/i
/** A first line that is nearly a fence, such as `----`, `—` or `--- # post`, and the paragraph that it starts. */
const NEAR_FENCE = /^\s*((?:--|\+\+|;;|[—–]|%YAML).*)((?:\r?\n.+){0,50})/
const OWN_FIELD = /(?:^|^---) *(?:title|date|draft|published|layout|permalink|slug|tags) ?[:=]/im

/** Where the parts of a text are. Without front matter, `format` is undefined and the body is all of it. */
export interface Split {
  format: DataFormat | undefined
  /** The offsets of the fields' text, without the fences. */
  start: number
  end: number
  /** The offset at which the body starts. */
  bodyStart: number
  /** The body's first line in the file, from 1. */
  bodyLine: number
  /** The offset of an opening fence or brace that has fields after it and is never closed. */
  unclosed?: number
}

/** A text's fields and the rest of it. */
export interface FrontMatter {
  data: Record<string, unknown>
  /** A slice of the text, which keeps all of the text in memory. `data` does not. */
  body: string
  /** The body's first line in the file, from 1. */
  bodyLine: number
}

const NONE: Readonly<Split> = Object.freeze({ format: undefined, start: 0, end: 0, bodyStart: 0, bodyLine: 1 })

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset
  return pattern.exec(text)
}

function found(text: string, format: DataFormat, start: number, end: number, bodyStart: number): Split {
  return { format, start, end, bodyStart, bodyLine: positionAt(text, bodyStart).line }
}

function splitJson(text: string, start: number): Split {
  let depth = 0
  let quoted = false
  for (let at = start; at < text.length; at++) {
    const character = text[at]
    if (quoted && character === '\\') at++
    else if (character === '"' || (quoted && character === '\n')) quoted = !quoted
    else if (!quoted && character === '{') depth++
    else if (!quoted && character === '}' && --depth === 0) {
      const rest = matchAt(REST_OF_LINE, text, at + 1)
      return rest ? found(text, 'json', start, at + 1, at + 1 + rest[0].length) : NONE
    }
  }
  return { ...NONE, unclosed: start }
}

/** A closing fence may be indented as far as the opening one. Further in, it could be a line of a value. */
function closingOf(fence: string, text: string, opening: number): RegExp {
  const closing = CLOSINGS[fence] as RegExp
  const indent = opening === 0 ? 0 : opening - text.lastIndexOf('\n', opening) - 1
  return indent === 0 ? closing : new RegExp(closing.source.replace('\\n', `\\n[ \\t]{0,${indent}}`), 'g')
}

/** Finds front matter without parsing it: YAML between `---`, TOML between `+++`, or JSON, bare or between fences. */
export function splitFrontMatter(text: string): Split {
  const first = text.search(/\S/)
  if (first === -1) return NONE
  if (text[first] === '{') return matchAt(JSON_OPENING, text, first) ? splitJson(text, first) : NONE
  const opening = matchAt(OPENING, text, first)
  if (!opening) return NONE

  const fence = opening[1] as string
  const language = opening[2]?.toLowerCase() ?? fence
  const start = first + opening[0].length
  const closing = matchAt(closingOf(fence, text, first), text, start - 1)
  if (!closing) {
    const firstLine = /\S.*/.exec(text.slice(start))?.[0] ?? ''
    const firstParagraph = text.slice(start).split(/\n[ \t\r]*\n/, 1)[0] as string
    const hasFields = FIELD.test(firstLine) || (firstLine.startsWith('#') && FIELD.test(firstParagraph))
    return hasFields ? { ...NONE, unclosed: first } : NONE
  }
  const end = closing.index + 1
  // A rule, a blank line and then prose is Markdown that happens to have a second rule further down.
  if (matchAt(REST_OF_LINE, text, start)) {
    const inside = text.slice(start, end)
    if (inside.trim() !== '' && !FIELD.test(inside)) return NONE
  }
  return found(text, FORMATS[language] ?? (language as DataFormat), start, end, closing.index + closing[0].length)
}

function lowerKnownKeys(data: Record<string, unknown>): Record<string, unknown> {
  if (Object.keys(data).every((key) => key === key.toLowerCase())) return data
  const nameOf = (key: string): string => {
    const lower = key.toLowerCase()
    return lower !== key && KNOWN_KEYS.has(lower) && !Object.hasOwn(data, lower) ? lower : key
  }
  const lowered = Object.fromEntries(Object.entries(data).map(([key, value]) => [nameOf(key), value]))
  for (const [key, value] of Object.entries(data)) {
    if (ALSO_LOWER_CASE.has(key.toLowerCase())) lowered[key.toLowerCase()] ??= value
  }
  return lowered
}

/** What to say of a text that starts with fields in a form that we don't read. It may be a draft, so it is no page. */
function unreadableForm(text: string): string | undefined {
  const cure = 'Write it as YAML between two lines of ---, as TOML between +++, or as JSON.'
  const [opening, fence = '', language] = FOREIGN.exec(text) ?? []
  if (opening !== undefined && text.includes(`\n${fence}`, opening.length - 1)) {
    return `Front matter in "${language}" cannot be read. ${cure}`
  }
  const [paragraph = '', line = ''] = NEAR_FENCE.exec(text) ?? []
  if (!OWN_FIELD.test(paragraph.trimStart())) return undefined
  return `Front matter that starts with "${line.trim().slice(0, 40)}" cannot be read. ${cure}`
}

/** JSON between fences may leave out its braces. */
function withBraces(fields: string, format: DataFormat | undefined): string {
  return format === 'json' && /^\s*"/.test(fields) ? `{${fields}}` : fields
}

function parseFields(text: string, file: string, { format, start, end }: Split, dates: boolean | undefined): unknown {
  const source = withBraces(detachText(text.slice(start, end)), format)
  try {
    return parseData(source, file, format, { firstLine: positionAt(text, start).line, dates })
  } catch (error) {
    if (!isPenstockError(error)) throw error
    const reason = error.reason.replace(/^This (\w+)/, 'The $1 front matter')
    throw new PenstockError('BAD_FRONT_MATTER', reason, { ...error, cause: error.cause })
  }
}

/** Parses a decoded text's front matter. Known keys such as `Title` become lower case, unless `keepCase` is set. */
export function parseFrontMatter(
  text: string,
  file: string,
  options?: { keepCase?: boolean; dates?: boolean },
): FrontMatter {
  return parseSplit(text, file, splitFrontMatter(text), options)
}

/** Like `parseFrontMatter`, for a text whose parts have been found. */
export function parseSplit(
  text: string,
  file: string,
  split: Split,
  options?: { keepCase?: boolean; dates?: boolean },
): FrontMatter {
  const refuse = (reason: string, offset: number): PenstockError =>
    new PenstockError('BAD_FRONT_MATTER', reason, { file, ...positionAt(text, offset) })
  if (split.unclosed !== undefined) {
    const closing = text[split.unclosed] === '{' ? '}' : text.slice(split.unclosed, split.unclosed + 3)
    throw refuse(`The front matter is never closed. Put ${closing} on a line after its last field.`, split.unclosed)
  }
  if (split.format === undefined) {
    const reason = unreadableForm(text)
    if (reason !== undefined) throw refuse(reason, text.search(/\S/))
    return { data: {}, body: text, bodyLine: 1 }
  }
  const data = parseFields(text, file, split, options?.dates) ?? {}
  if (!isRecord(data)) {
    const cure =
      'Write each as "name: value", with a space after the colon. For a rule at the top of a page, write ***.'
    throw refuse(`The front matter has no fields. ${cure}`, split.start)
  }
  const body = text.slice(split.bodyStart)
  return { data: options?.keepCase ? data : lowerKnownKeys(data), body, bodyLine: split.bodyLine }
}

/**
 * Front matter that parses, with values such as `1.10` as the text that was typed, if it has any. The notice is for one
 * that is outside `textFields`, which the caller takes as typed.
 */
export function typedFrontMatter(
  text: string,
  file: string,
  { format, start, end }: Split,
  textFields: ReadonlySet<string>,
): { typed: Record<string, unknown>; notice: Diagnostic | undefined } | undefined {
  if (format === undefined) return undefined
  const source = withBraces(text.slice(start, end), format)
  const values = findRespelled(source, format)
  if (values.length === 0) return undefined
  const typed = lowerKnownKeys(parseAsTyped(source, file, format, values) as Record<string, unknown>)
  const others = values.filter(({ field = '' }) => !textFields.has(field.toLowerCase()))
  return { typed, notice: lostSpelling(others, format, (offset) => ({ file, ...positionAt(text, start + offset) })) }
}

/** TOML's parser keeps no offsets, so this looks for each name in turn, as a key or in a table's header. */
function offsetInToml(fields: string, path: readonly PropertyKey[]): number | undefined {
  let offset: number | undefined
  for (const step of path.filter((part) => typeof part === 'string')) {
    const name = step.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    const key = new RegExp(`(?:^|[{,.[])[ \\t]*["']?${name}["']?[ \\t]*(?:=[ \\t]*|(?=[.\\]]))`, 'gim')
    const match = matchAt(key, fields, offset ?? 0)
    if (!match) break
    offset = match.index + match[0].length
  }
  return offset
}

/**
 * Where a field's value is, such as `'date'` or `['author', 'name']`, in a text whose front matter parses. For a missing
 * field it gives the nearest value above it, or else the start of the file. It is slow: call it for errors only.
 */
export function placeOfField(text: string, path: string | readonly PropertyKey[]): Position {
  const { format, start, end } = splitFrontMatter(text)
  const locate = format === 'toml' ? offsetInToml : offsetInYaml
  const offset = format && locate(text.slice(start, end), typeof path === 'string' ? [path] : path)
  return positionAt(text, offset === undefined ? 0 : start + offset)
}
