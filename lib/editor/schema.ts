import { messageOf, PenstockError } from '../contracts/error.js'
import { isRecord, parseData } from '../read/data.js'
import { positionAt } from '../read/position.js'
import { offsetInYaml } from '../read/yaml.js'
import type { Choice, Field, FieldType, Form } from './protocol.js'

type Settings = Record<string, unknown>

/** Throws for the setting at `path` in the schema. */
type Refuse = (path: string[], reason: string) => never

const TYPES = 'text textarea slug email url number boolean date tags image select object list'.split(' ')
const OPTIONAL_TYPES = ['boolean', 'tags', 'slug', 'object', 'list']

/** A label for a name such as `cover_image` or `coverImage`. */
function labelFor(name: string): string {
  const words = name
    .replace(/[-_]+/g, ' ')
    .replace(/(?<=\p{Ll})\p{Lu}/gu, (capital) => ` ${capital.toLowerCase()}`)
    .trim()
  return words.charAt(0).toUpperCase() + words.slice(1) || name
}

function group(value: unknown): Settings {
  return isRecord(value) ? value : {}
}

function text(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined
}

function number(value: unknown): number | undefined {
  return typeof value === 'number' ? value : undefined
}

function choicesFrom(list: unknown): Choice[] | undefined {
  if (isRecord(list)) return Object.entries(list).map(([value, label]) => ({ value, label: text(label) ?? value }))
  if (!Array.isArray(list)) return undefined
  return list.map((item: unknown) => {
    const value = isRecord(item) ? item.value : item
    return { value: number(value) ?? String(value), label: text(group(item).label) ?? String(value) }
  })
}

function describedIn(settings: Settings): (readonly [name: string, Settings])[] {
  return Object.entries(group(settings.fields)).map(
    ([key, value]) => [key, typeof value === 'string' ? { type: value } : group(value)] as const,
  )
}

/** Reads the settings of one field. */
export function fieldFrom(name: string, settings: Settings): Field {
  const [validation, relation] = [group(settings.validation), group(settings.relation)]
  const type = (settings.type ?? 'text') as FieldType
  const isGroup = type === 'object' || type === 'list'
  return {
    name,
    type,
    label: text(settings.label) ?? labelFor(name),
    description: text(settings.description),
    required: typeof validation.required === 'boolean' ? validation.required : !OPTIONAL_TYPES.includes(type),
    min: number(validation.min ?? validation.minLength),
    max: number(validation.max ?? validation.maxLength),
    pattern: text(validation.pattern),
    message: text(validation.message),
    choices: choicesFrom(settings.options ?? settings.values ?? relation.values ?? relation.from),
    relation: text(relation.from),
    multiple: settings.multiple === true,
    fields: isGroup ? describedIn(settings).map(([key, value]) => fieldFrom(key, value)) : undefined,
    inTable: group(settings.display).table !== false && type !== 'textarea' && !isGroup,
    sortable: group(settings.sort).sortable !== false && type !== 'image' && !isGroup,
    filterable: settings.filterable !== false && type !== 'image' && !isGroup,
    align: text(settings.align),
  }
}

/** Reads the settings of one collection. */
export function formFrom(name: string, settings: Settings): Form {
  const described = describedIn(settings)
  const fields = described.map(([key, value]) => fieldFrom(key, value))
  const [sorted, order] = described.find(([, value]) => group(value.sort).main === true) ?? []
  const naming =
    fields.find((field) => ['title', 'name'].includes(field.name)) ?? fields.find(({ type }) => type === 'text')
  const labelPattern = text(settings.labelPattern) ?? (naming ? `#{${naming.name}}` : '')
  return {
    label: text(settings.label) ?? labelFor(name),
    description: text(settings.description),
    icon: text(settings.icon),
    labelPattern,
    detailLabelPattern: text(settings.detailLabelPattern) ?? labelPattern,
    view: settings.defaultView === 'grid' ? 'grid' : 'table',
    main: settings.main === true,
    // Jekyll publishes no folder whose name starts with an underscore.
    assetPath: text(settings.assetPath) ?? (name === '.' ? '/images' : `/images/${name.replace(/^_+/, '')}`),
    languages: [settings.languages ?? []].flat().map(String),
    sort: sorted === undefined ? undefined : { field: sorted, descending: group(order?.sort).order === 'desc' },
    fields,
  }
}

function checkField({ name, type, pattern, choices, relation, fields }: Field, refuse: Refuse): void {
  for (const inner of fields ?? []) checkField(inner, (path, reason) => refuse([name, 'fields', ...path], reason))
  if (fields?.length === 0) {
    refuse([name], `The ${type} "${name}" has no fields. Give it "fields", or use the type "tags" for a list of words.`)
  }
  if (!TYPES.includes(type)) refuse([name], `"${type}" is not a type of field. Use one of: ${TYPES.join(', ')}.`)
  if (type === 'select' && !choices && !relation) {
    refuse([name], `The select "${name}" has nothing to choose from. Give it "options" or a "relation".`)
  }
  try {
    if (pattern !== undefined) RegExp(pattern)
  } catch (error) {
    refuse([name, 'validation', 'pattern'], `${messageOf(error)}. Mend the pattern.`)
  }
}

/** Reads a schema into each collection's form, by the name of its folder. */
export function parseSchema(source: string, file: string): Map<string, Form> {
  const refuse: Refuse = (path, reason) => {
    throw new PenstockError('BAD_SCHEMA', reason, { file, ...positionAt(source, offsetInYaml(source, path) ?? 0) })
  }
  const schema = parseData(source, file, 'yaml') ?? {}
  if (!isRecord(schema))
    return refuse([], "A schema has one entry for each collection. Start each with its folder's name and a colon.")
  const forms = new Map<string, Form>()
  for (const [name, settings] of Object.entries(schema)) {
    if (!/^(?:\.|[^./\\][^/\\]*)$/.test(name))
      refuse([name], `"${name}" cannot be a collection. Name a folder beside this file.`)
    if (settings !== null && !(isRecord(settings) && isRecord(settings.fields ?? {}))) {
      refuse([name], `Describe "${name}" with settings such as "label", and with "fields" by name.`)
    }
    const form = formFrom(name, group(settings))
    for (const field of form.fields) checkField(field, (path, reason) => refuse([name, 'fields', ...path], reason))
    forms.set(name, form)
  }
  return forms
}

/** These fields, and all the fields inside them. */
export function allFields(fields: Field[]): Field[] {
  return fields.flatMap((field) => [field, ...allFields(field.fields ?? [])])
}
