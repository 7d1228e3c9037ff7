import { isRecord } from '../read/data.js'
import type { Field } from './protocol.js'
import { readDate } from './values.js'

const SHAPES: Partial<Record<Field['type'], [RegExp, string]>> = {
  email: [/^[^\s@]+@[^\s@.]+(?:\.[^\s@.]+)+$/, 'Write an email address, such as name@example.org.'],
  slug: [
    /^[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]+(?:[-_.][\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]+)*$/u,
    'Use small letters, digits and hyphens, such as my-first-post.',
  ],
}

function faultOfType(value: unknown, { type, choices }: Field): string | undefined {
  const shape = SHAPES[type]
  if (shape && !shape[0].test(String(value))) return shape[1]
  if (
    type === 'url' &&
    !(
      /^(?:(?:https?:\/\/|mailto:|tel:)\S+|\/\S*)$/i.test(String(value)) &&
      URL.canParse(String(value), 'http://localhost')
    )
  ) {
    return 'Write a web address, such as https://example.org/.'
  }
  if (type === 'number' && typeof value !== 'number') return 'Write a number.'
  const date = type === 'date' ? readDate(value) : undefined
  if (typeof date === 'string') return date
  const isChoice = (item: unknown): boolean => choices?.some((choice) => String(choice.value) === String(item)) ?? true
  return [value].flat().every(isChoice) ? undefined : 'Choose from the list.'
}

function faultOfSize(value: unknown, { min = -Infinity, max = Infinity }: Field): string | undefined {
  const [size, unit] =
    typeof value === 'number'
      ? [value, '']
      : Array.isArray(value)
        ? [value.length, ' items']
        : [[...String(value)].length, ' characters']
  if (size < min) return `This needs at least ${min}${unit}.`
  return size > max ? `This takes at most ${max}${unit}.` : undefined
}

function faultOf(value: unknown, field: Field): string | undefined {
  if (String(value ?? '').trim() === '') return field.required ? `${field.label} is required.` : undefined
  if (field.pattern !== undefined && !new RegExp(field.pattern).test(String(value))) {
    return field.message ?? `This must match the pattern ${field.pattern}.`
  }
  return faultOfType(value, field) ?? faultOfSize(value, field)
}

function faultsIn(value: unknown, field: Field, path: string): [string, string | undefined][] {
  const { fields, type, label, required } = field
  if (fields === undefined) return [[path, faultOf(value, field)]]
  const inside = (item: unknown, place: string): [string, string | undefined][] =>
    isRecord(item) ? fields.flatMap((inner) => faultsIn(item[inner.name], inner, `${place}.${inner.name}`)) : []
  if (Object.keys(value ?? {}).length === 0) return [[path, required ? `${label} is required.` : undefined]]
  if (type === 'object' || !Array.isArray(value)) return inside(value, path)
  return [[path, faultOfSize(value, field)], ...value.flatMap((item, index) => inside(item, `${path}.${index}`))]
}

/** What is wrong with each of these fields and of those inside them, by its path. */
export function validate(values: Record<string, unknown>, fields: Field[]): Record<string, string> {
  const faults = fields.flatMap((field) => faultsIn(values[field.name], field, field.name))
  return Object.fromEntries(faults.filter((pair): pair is [string, string] => pair[1] !== undefined))
}
