import { messageOf, PenstockError } from '../contracts/error.js'
import { lazy } from '../base/package.js'
import { DataFault, MOST_DEPTH, TOO_DEEP } from './data-fault.js'
import { positionAt } from './position.js'
import { parseSimpleYaml } from './simple-yaml.js'
import { parseYaml } from './yaml.js'

const toml = lazy<typeof import('smol-toml')>('smol-toml')
const JSON_VALUE = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g

/** The languages of front matter and data files. */
export type DataFormat = 'yaml' | 'json' | 'toml'

/** What front matter and older tools need of `parseData`. */
export interface DataOptions {
  /** The line of the file at which the text starts. */
  firstLine?: number | undefined
  /** Make a `Date` of each date that is not in quotes, as YAML 1.1 does. */
  dates?: boolean | undefined
}

/** The format that a file's extension names, in any case. */
export function formatOf(file: string): DataFormat | undefined {
  const extension = /\.(ya?ml|json|toml)$/i.exec(file)?.[1]?.toLowerCase()
  return extension === 'yml' ? 'yaml' : (extension as DataFormat | undefined)
}

/** Whether a value is a set of named fields, and not a list or a scalar. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

function jsonFailsWithin(text: string): boolean {
  try {
    JSON.parse(text)
    return false
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1]
    return position === undefined ? !messageOf(error).includes('end of JSON') : Number(position) < text.length
  }
}

/** JSON's own parser would round them. It runs first, so that a fault keeps its place. */
function parseJsonWithLongNumbers(text: string): unknown {
  const parsed: unknown = JSON.parse(text)
  if (!/(?<![\w."])\d{16}/.test(text)) return parsed
  const isLong = (token: string): boolean => /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token))
  return JSON.parse(text.replace(JSON_VALUE, (token) => (isLong(token) ? `"${token}"` : token)))
}

function parseJson(text: string): unknown {
  try {
    return parseJsonWithLongNumbers(text)
  } catch (cause) {
    // V8 gives no position for an unexpected token, so look for the shortest start of the text that is wrong.
    let [sound, wrong] = [0, text.trimEnd().length + 1]
    while (wrong - sound > 1) {
      const middle = (sound + wrong) >>> 1
      if (jsonFailsWithin(text.slice(0, middle))) wrong = middle
      else sound = middle
    }
    const what = messageOf(cause).replace(/(?: in JSON)? at position.*|, (?:\.\.\.)?".*/s, '')
    throw new DataFault(`${what}. Check the commas, quotes and brackets.`, sound, cause)
  }
}

function parseToml(text: string): unknown {
  try {
    return toml().parse(text, { maxDepth: MOST_DEPTH, integersAsBigInt: 'asNeeded' })
  } catch (cause) {
    if (!(cause instanceof toml().TomlError)) throw cause
    const before = text.split('\n', cause.line - 1).reduce((sum, line) => sum + line.length + 1, 0)
    const what = (cause.message.split('\n')[0] as string).replace('Invalid TOML document: ', '').replace(/\.$/, '')
    const reason = `${what.charAt(0).toUpperCase()}${what.slice(1)}. Write each field as name = "value".`
    throw new DataFault(reason, before + cause.column - 1, cause)
  }
}

/** Copies parsed data into a tree of plain values: no key that could set a prototype, and not too deep. */
function toPlain(parsed: unknown, dates: boolean): unknown {
  const copy = (value: unknown, depth: number): unknown => {
    if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value)
    if (typeof value !== 'object' || value === null) return value
    if (value instanceof Date) return dates ? value : value.toISOString().replace('.000', '')
    if (depth > MOST_DEPTH) throw new DataFault(TOO_DEEP)
    if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1))
    const fields: Record<string, unknown> = {}
    for (const [key, item] of Object.entries(value)) if (key !== '__proto__') fields[key] = copy(item, depth + 1)
    return fields
  }
  return copy(parsed, 1)
}

const PARSERS = { yaml: parseYaml, json: parseJson, toml: parseToml }

/**
 * Parses YAML, JSON or TOML into plain data; dates stay strings, as do whole numbers too long to be exact, and an empty
 * text is `null` (`{}` in TOML). `format` defaults to what the file's name says, or else YAML.
 */
export function parseData(
  text: string,
  file: string,
  format = formatOf(file) ?? 'yaml',
  options: DataOptions = {},
): unknown {
  const { firstLine = 1, dates = false } = options
  const simple = format === 'yaml' && !(dates && /\d{4}-\d/.test(text)) ? parseSimpleYaml(text) : undefined
  if (simple) return simple
  if (format !== 'toml' && text.trim() === '') return null
  try {
    return toPlain(PARSERS[format](text, dates), dates)
  } catch (fault) {
    if (!(fault instanceof DataFault)) throw fault
    const { line, column } = positionAt(text, fault.offset)
    const place = { file, line: line + firstLine - 1, column, cause: fault.cause ?? fault }
    throw new PenstockError('BAD_DATA', `This ${format.toUpperCase()} cannot be read. ${fault.message}`, place)
  }
}
