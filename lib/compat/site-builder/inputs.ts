import type { InputDefinition } from './input-types.js'
import { isObject, own } from './merge.js'
import { Markup } from './placeholders.js'
import type { ObjectLiteral } from './types.js'

export { type InputDefinition, InputDefinitionType } from './input-types.js'

/** Turns definitions into props, by name. */
export function inputDefinitionsToObject(definitions: readonly InputDefinition[] = []): ObjectLiteral {
  return Object.fromEntries(definitions.flatMap((one) => (one.name === undefined ? [] : [[one.name, valueOf(one)]])))
}

/** Gives a copy of a definition, or of a list of them, that holds `data` as its values. A list grows or shrinks to fit. */
export function mergeDataIntoInputDefinition(data: unknown, definition: InputDefinition): InputDefinition
export function mergeDataIntoInputDefinition(data: unknown, definition: readonly InputDefinition[]): InputDefinition[]
export function mergeDataIntoInputDefinition(
  data: unknown,
  definition: InputDefinition | readonly InputDefinition[],
): InputDefinition | InputDefinition[] {
  if (!('type' in definition)) return withMembers(data, definition)
  const { name = '', definitions = [] } = definition
  const isProps = isObject(data) && Object.hasOwn(data, name) && !definitions.some((member) => member.name === name)
  return withValue(isProps ? data[name] : data, definition)
}

/** Gives props in which the values of `html` inputs are marked, so that placeholders leave them as they are. */
export function markHtml(props: ObjectLiteral, definitions: readonly InputDefinition[] = []): ObjectLiteral {
  const marked = definitions.flatMap((one) =>
    one.name === undefined ? [] : [[one.name, mark(own(props, one.name), one)]],
  )
  return { ...props, ...Object.fromEntries(marked) }
}

function valueOf({ type, value, definitions }: InputDefinition): unknown {
  if (type === 'options') return { value, options: (definitions ?? []).map(valueOf) }
  if (type === 'group') return definitions ? inputDefinitionsToObject(definitions) : (structuredClone(value) ?? {})
  if (type === 'list') return definitions ? definitions.map(valueOf) : (structuredClone(value) ?? [])
  return value
}

function withMembers(data: unknown, definitions: readonly InputDefinition[]): InputDefinition[] {
  return definitions.map((one) =>
    withValue(isObject(data) && one.name !== undefined ? own(data, one.name) : undefined, one),
  )
}

function withValue(data: unknown, definition: InputDefinition): InputDefinition {
  const { type, definitions = [] } = definition
  if (data === undefined || (type === 'list' && !Array.isArray(data))) return structuredClone(definition)
  if (type === 'group') return { ...definition, definitions: withMembers(data, definitions) }
  if (type === 'list' && Array.isArray(data)) {
    const items = data.map((item, index) =>
      withValue(item, definitions[index] ?? definitions[0] ?? definitionFor(item)),
    )
    return { ...definition, definitions: items }
  }
  return { ...structuredClone(definition), value: type === 'options' && isObject(data) ? data.value : data }
}

function definitionFor(value: unknown): InputDefinition {
  if (Array.isArray(value)) return { type: 'list' }
  if (!isObject(value))
    return { type: typeof value === 'number' ? 'number' : typeof value === 'boolean' ? 'boolean' : 'text' }
  return {
    type: 'group',
    definitions: Object.entries(value).map(([name, member]) => ({ name, ...definitionFor(member) })),
  }
}

function mark(value: unknown, definition: InputDefinition | undefined): unknown {
  const members = definition?.definitions ?? []
  if (definition?.type === 'html' && typeof value === 'string') return new Markup(value)
  if (definition?.type === 'group' && isObject(value)) return markHtml(value, members)
  if (definition?.type === 'list' && Array.isArray(value))
    return value.map((item, index) => mark(item, members[index] ?? members[0]))
  return value
}
