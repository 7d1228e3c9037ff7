import type { Diagnostic, Place } from '../contracts/error.js'
import { type DataFormat, isRecord, parseData } from './data.js'
import { type Respelled, respelledInYaml } from './yaml.js'

const TYPED = Symbol.for('penstock.typed')
/** A number or a word that may be a whole value. One that follows other words, as in `title: Release 1.10`, is text. */
const YAML_WORD =
  /(?=[-+.\dTFNn])(?<=(?:^|[[{,]|(?:[:?-]|[&!]\S*)[ \t])[ \t]*)(?:[-+]?\.?\d[\w.+-]*|True|TRUE|False|FALSE|[Nn]ull|NULL|-?\.inf|\.nan)(?= *(?:[,\]}#:]|$))/gm
const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`
const TOKENS = {
  json: new RegExp(String.raw`(?<key>${STRING})\s*:|${STRING}|(?<number>-?\d[\d.eE+-]*)`, 'g'),
  toml: new RegExp(
    String.raw`^[ \t]*\[\[?[\w.-]+\]\]?[ \t]*$|#.*|"""[^]*?"""|'''[^]*?'''|(?<key>[\w.-]+)[ \t]*=|${STRING}|'[^']*'|(?<number>[-+]?\d[\w.:+-]*)`,
    'gm',
  ),
}
/** Fields that are numbers to their author too, so that `1.0` and `010` lose nothing. */
const QUANTITIES = /^(?:priority|weight|order|nav_order|sidebar_position)$/i

function isRespelled(word: string): boolean {
  const number = Number(word)
  if (Number.isNaN(number)) return !/\d/.test(word)
  // A long whole number is kept as its digits.
  return String(number) !== word && !/^-?[1-9]\d*$/.test(word)
}

/** Finds the values of a text, which must parse, whose spelling the parser loses. Most texts have none. */
export function findRespelled(text: string, format: DataFormat): Respelled[] {
  if (format === 'yaml') return text.match(YAML_WORD)?.some(isRespelled) ? respelledInYaml(text) : []
  const found: Respelled[] = []
  if (!/\.\d*0(?!\d)/.test(text)) return found
  let field: string | undefined
  for (const { groups = {}, index } of text.matchAll(TOKENS[format])) {
    const { key, number = '' } = groups
    field = key?.replaceAll('"', '') ?? field
    if (/^-?\d+\.\d*0$/.test(number)) found.push({ typed: number, offset: index, field })
  }
  return found
}

/** Parses a text again, with those values as text. */
export function parseAsTyped(text: string, file: string, format: DataFormat, values: readonly Respelled[]): unknown {
  let quoted = ''
  let end = 0
  for (const { typed, offset } of values.filter(({ isKey }) => !isKey)) {
    quoted += `${text.slice(end, offset)}"${typed}"`
    end = offset + typed.length
  }
  return parseData(quoted + text.slice(end), file, format)
}

/** The notice for the first number among some values that its author may have meant as text. */
export function lostSpelling(
  values: readonly Respelled[],
  format: DataFormat,
  placeOf: (offset: number) => Place,
): Diagnostic | undefined {
  // In JSON and TOML, `1.0` is how programs write a whole number that may have a fraction.
  const isLost = ({ typed, field = '' }: Respelled): boolean =>
    /\d/.test(typed) && !QUANTITIES.test(field) && (format === 'yaml' || !typed.endsWith('.0'))
  const lost = values.find(isLost)
  if (!lost) return undefined
  const message = `The number ${lost.typed} is read as ${Number(lost.typed)}. To keep its spelling, put it in quotes.`
  return { code: 'NUMBER_SPELLING', message, ...placeOf(lost.offset) }
}

/** Lets `typedField` find what `parseAsTyped` gave, on each record in `value` that differs from it. */
export function rememberTyped(value: unknown, typed: unknown): boolean {
  if (typeof value !== 'object' || value === null || typeof typed !== 'object' || typed === null) {
    return typeof typed === 'string' && value !== typed
  }
  const differing = Object.entries(value).filter(([key, member]) => rememberTyped(member, Reflect.get(typed, key)))
  if (differing.length === 0 || Array.isArray(value)) return differing.length > 0
  // The key is enumerable so that a record which is spread into another keeps it.
  Object.assign(value, { [TYPED]: typed })
  return false
}

/** `typed` where it still spells `value`, which a middleware may have changed. */
function respell(value: unknown, typed: unknown): unknown {
  if (Array.isArray(value) && Array.isArray(typed)) return value.map((item, index) => respell(item, typed[index]))
  if (typeof typed !== 'string') return value
  return Number(typed) === value || typed.toLowerCase() === String(value) ? typed : value
}

function isSpelled(value: unknown): boolean {
  return Array.isArray(value) ? value.every(isSpelled) : typeof value === 'string' || isRecord(value)
}

/** A record's field, with a number such as `1.10` as the text that its file has. */
export function typedField(record: Record<string, unknown>, key: string): unknown {
  const value = record[key]
  if (isSpelled(value)) return value
  return respell(value, (record as { [TYPED]?: Record<string, unknown> })[TYPED]?.[key])
}
