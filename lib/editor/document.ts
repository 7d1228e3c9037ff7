import { isDeepStrictEqual } from 'node:util'
import { isPenstockError } from '../contracts/error.js'
import { type DataFormat, formatOf, isRecord, parseData } from '../read/data.js'
import { parseFrontMatter, splitFrontMatter } from '../read/front-matter.js'
import { setField } from './patch/fields.js'
import type { Draft, Value } from './protocol.js'
import { Refusal } from './refusal.js'
import { isNested } from './values.js'

/** The name under which a form shows a data file that is a list as a whole. */
const WHOLE_LIST = 'items'

/** A file's fields and body. If it cannot be read, `problem` says why and there are no fields. */
export interface Document {
  values: Record<string, unknown>
  /** Without the blank lines at its start. A data file has none. */
  body: string | undefined
  /** Whether it is a data file whose one field stands for all of it. */
  isList?: boolean
  problem?: string
}

/** Takes a page or a data file apart. Keys such as `Title` become lower case, unless `keepCase` is set. */
export function readDocument(source: string, file: string, keepCase = false): Document {
  const isData = formatOf(file) !== undefined
  try {
    if (isData) {
      const data = parseData(source, file)
      if (isRecord(data)) return { values: data, body: undefined }
      const isList = Array.isArray(data) && (data.length === 0 || isNested(data))
      return { values: isList ? { [WHOLE_LIST]: data } : {}, body: undefined, isList }
    }
    const { data, body } = parseFrontMatter(source, file, { keepCase })
    return { values: data, body: body.replace(/^\n+/, '') }
  } catch (error) {
    if (!isPenstockError(error)) throw error
    return { values: {}, body: isData ? undefined : '', problem: error.message }
  }
}

function editFields(source: string, file: string, edit: (fields: string, format: DataFormat) => string): string {
  const dataFormat = formatOf(file)
  if (dataFormat) return edit(dataFormat === 'json' && source.trim() === '' ? '{}\n' : source, dataFormat)
  const { format, start, end } = splitFrontMatter(source)
  if (format === undefined) return `---\n${edit('', 'yaml')}---\n${source}`
  const fields = source.slice(start, end)
  const lacksBraces = format === 'json' && !fields.trimStart().startsWith('{')
  const edited = lacksBraces ? edit(`{\n${fields}}`, format).slice(1, -1).replace(/^\n/, '') : edit(fields, format)
  return source.slice(0, start) + (lacksBraces ? edited.replace(/(?<=[^\n])$/, '\n') : edited) + source.slice(end)
}

/** TOML's dates come back without a fraction of zero. */
function isSameData(actual: unknown, expected: unknown): boolean {
  const plain = (value: unknown): unknown => JSON.parse(JSON.stringify(value).replace(/(?<=:\d\d)\.000/g, ''))
  return isDeepStrictEqual(plain(actual), plain(expected))
}

function withField(source: string, file: string, name: string, wanted: Value): string {
  const { values: before, isList } = readDocument(source, file, true)
  const isWhole = isList && name === WHOLE_LIST
  const value = isWhole ? (wanted ?? []) : wanted
  const isRenamed = !Object.hasOwn(before, name) && Object.hasOwn(readDocument(source, file).values, name)
  const key = isRenamed ? (Object.keys(before).find((other) => other.toLowerCase() === name) as string) : name
  const { [key]: old, ...others } = before
  if (isDeepStrictEqual(old ?? null, value)) return source
  const edited = editFields(source, file, (fields, format) =>
    setField(fields, format, { key: isWhole ? undefined : key, old, value }),
  )
  const after = readDocument(edited, file, true)
  // Anchors, dotted keys and the like can tie one field to another. Such a text is refused, never half right.
  if (!after.problem && isSameData(after.values, value === null ? others : { ...others, [key]: value })) return edited
  throw new Refusal(
    422,
    'TANGLED',
    `"${name}" cannot be changed here without disturbing the rest. Change it under Source.`,
  )
}

function withBody(source: string, body: string): string {
  const { format, bodyStart } = splitFrontMatter(source)
  const [head, old] = [source.slice(0, bodyStart), source.slice(bodyStart)]
  const gap = old === '' && format ? (head.endsWith('\n') ? '\n' : '\n\n') : (/^\n*/.exec(old) as RegExpExecArray)[0]
  const needsEnd = body !== '' && !body.endsWith('\n') && (old === '' || old.endsWith('\n'))
  return head + gap + body + (needsEnd ? '\n' : '')
}

/** Works a draft's changes into its source. Every character that they do not concern stays as it is. */
export function compose({ source, changes, body }: Pick<Draft, 'source' | 'changes' | 'body'>, file: string): string {
  const before = readDocument(source, file)
  const hasNewBody = body !== undefined && before.body !== undefined && body !== before.body
  if (before.problem && (hasNewBody || Object.keys(changes).length > 0))
    throw new Refusal(422, 'UNREADABLE', before.problem)
  const text = Object.entries(changes).reduce((edited, [name, value]) => withField(edited, file, name, value), source)
  return hasNewBody ? withBody(text, body) : text
}

/** The names of the fields that differ between two documents. */
export function changedFields(before: Document, after: Document): string[] {
  const names = Object.keys({ ...before.values, ...after.values })
  return names.filter((name) => !isDeepStrictEqual(before.values[name], after.values[name]))
}
