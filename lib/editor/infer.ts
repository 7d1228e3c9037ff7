import path from 'node:path'
import { isRecord } from '../read/data.js'
import { isEntryPage } from './names.js'
import type { Field, FieldType, Row } from './protocol.js'
import { fieldFrom } from './schema.js'
import { fitsForm, ISO_DATE, isNested, isSimple } from './values.js'

type Settings = Record<string, unknown>

const MOST_COLUMNS = 5
const LONG_TEXT = 120
const TECHNICAL = /^(?:layout|template|slug|permalink|aliases|redirect_from|canonical|translationKey)$/
const SHAPES: [FieldType, RegExp][] = [
  ['date', ISO_DATE],
  ['image', /^(?!https?:).*\.(?:png|jpe?g|gif|webp|avif|svg)$/i],
  ['email', /^[^\s@]+@[^\s@]+\.[^\s@]+$/],
  ['url', /^https?:\/\/\S+$/],
]
const BY_NAME = new Map<string, FieldType>([
  ['date', 'date'],
  ['slug', 'slug'],
  ['tags', 'tags'],
  ['draft', 'boolean'],
])

/** The type of control that suits all the values that a field has been seen with. */
function typeFor(name: string, seen: unknown[]): FieldType {
  const values = seen.filter((value) => value !== null && value !== '')
  const all = (test: (value: unknown) => boolean): boolean => values.length > 0 && values.every(test)
  if (values.some(Array.isArray)) return 'tags'
  if (BY_NAME.has(name)) return BY_NAME.get(name) as FieldType
  if (name === 'title') return 'text'
  if (all((value) => typeof value === 'boolean')) return 'boolean'
  if (all((value) => typeof value === 'number')) return 'number'
  const shape = SHAPES.find(([, pattern]) => all((value) => pattern.test(String(value))))
  return shape?.[0] ?? (values.some((value) => String(value).length > LONG_TEXT) ? 'textarea' : 'text')
}

function valuesByName(entries: Settings[]): Map<string, unknown[]> {
  const seen = new Map<string, unknown[]>()
  for (const [name, value] of entries.flatMap(Object.entries)) {
    if (!seen.has(name)) seen.set(name, [])
    seen.get(name)?.push(value)
  }
  return seen
}

function isBlank(value: unknown): boolean {
  return value === null || (Array.isArray(value) && value.length === 0)
}

/** The settings of an optional field that suits all of these values, if there is one. */
function settingsFor(name: string, values: unknown[]): Settings | undefined {
  if (values.every(isSimple)) return { type: typeFor(name, values), validation: { required: false } }
  const filled = values.filter((value) => !isBlank(value))
  const isList = filled.every(Array.isArray)
  if (!filled.every((value) => isNested(value) && fitsForm(value)) || !(isList || filled.every(isRecord)))
    return undefined
  const fields = Array.from(valuesByName(filled.flat() as Settings[]), ([key, inner]) => [key, settingsFor(key, inner)])
  const known = fields.filter(([, settings]) => settings !== undefined)
  return known.length === 0 ? undefined : { type: isList ? 'list' : 'object', fields: Object.fromEntries(known) }
}

function suits({ type }: Field, value: unknown): boolean {
  if (isBlank(value)) return true
  if (type === 'object') return isRecord(value) && fitsForm(value)
  return type === 'list' ? Array.isArray(value) && isNested(value) && fitsForm(value) : isSimple(value)
}

/**
 * The controls for these entries' values: the given `fields` where they suit, widened by what the entries hold
 * besides. A field that needs no change is the same object. A value that no control can show has none.
 */
export function fieldsFor(entries: Settings[], fields: Field[]): Field[] {
  const seen = valuesByName(entries)
  const names = new Set([...fields.map(({ name }) => name), ...seen.keys()])
  return [...names].flatMap((name) => {
    const values = seen.get(name) ?? []
    const field = fields.find((one) => one.name === name)
    if (field === undefined || !values.every((value) => suits(field, value))) {
      const settings = settingsFor(name, values)
      return settings ? fieldFrom(name, { label: field?.label, ...settings }) : []
    }
    return field.fields ? { ...field, fields: fieldsFor(values.flat().filter(isRecord), field.fields) } : field
  })
}

/**
 * Works out a collection's settings from its entries' fields, in the words of a schema. `offered` are fields to have
 * even if no entry does, and `neighbours` the names of the entries of the other collections.
 */
function inferSettings(entries: Settings[], offered: string[], neighbours: Map<string, Set<string>>): Settings {
  const seen = valuesByName(entries)
  const naming = ['title', 'name'].find((name) => seen.has(name)) ?? 'title'
  // A group of fields takes much room, so one that few entries have is shown only on those.
  const isShared = (name: string, values: unknown[]): boolean =>
    values.every(isSimple) || (values.length * 2 > entries.length && settingsFor(name, values) !== undefined)
  const names = [...new Set([naming, ...seen.keys(), ...offered])].filter((name) =>
    isShared(name, seen.get(name) ?? []),
  )
  let columns = 0
  const fields = names.map((name) => {
    const values = seen.get(name) ?? []
    if (!values.every(isSimple)) return [name, settingsFor(name, values)]
    const isReference = (known: Set<string>): boolean => values.every((value) => known.has(value as string))
    const mayRefer = values.length > 0 && name !== naming && !TECHNICAL.test(name)
    const from = mayRefer ? [...neighbours].find(([, known]) => isReference(known))?.[0] : undefined
    const type = from === undefined ? typeFor(name, values) : 'select'
    const isCommon = type === 'boolean' ? values.length > 0 : values.length * 3 >= entries.length
    const isColumn = isCommon && !TECHNICAL.test(name) && type !== 'textarea' && ++columns <= MOST_COLUMNS
    const settings = {
      type,
      relation: from && { type: 'collection', from },
      validation: { required: name === naming && values.length === entries.length },
      display: isColumn ? undefined : { table: false },
      filterable: isColumn ? undefined : false,
      sort: name === 'date' ? { main: true, order: 'desc' } : undefined,
    }
    return [name, settings]
  })
  return { labelPattern: `#{${naming}}`, fields: Object.fromEntries(fields) }
}

/** The settings for a collection that the schema does not describe. */
export function inferCollection(
  area: string,
  name: string,
  rows: Row[],
  neighbours: Map<string, Set<string>>,
): Settings {
  const isData = rows.length > 0 && !rows.some(({ file }) => isEntryPage(file))
  // The files at the top of a data folder are each of their own kind, so they share no form.
  if (isData && path.posix.join(area, name) === 'data') return { label: 'Data' }
  const entries = rows.filter(({ problem }) => !problem).map(({ values }) => values)
  const settings = inferSettings(entries, isData || area === 'data' ? [] : ['draft'], neighbours)
  return name === '.' ? { label: 'Pages', icon: 'file', ...settings } : settings
}
