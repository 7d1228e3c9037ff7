import { isPenstockError } from '../contracts/error.js'
import { isRecord } from '../read/data.js'
import { parseDate } from '../read/date.js'
import type { Field, Value } from './protocol.js'

/** A date as the form's control reads and writes it. */
export const ISO_DATE = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d.*)?$/

/** Whether one control can hold a value. */
export function isSimple(value: unknown): value is string | number | boolean | (string | number)[] | null {
  const isItem = (item: unknown): boolean => typeof item === 'string' || typeof item === 'number'
  return value === null || typeof value === 'boolean' || [value].flat().every(isItem)
}

/** Whether a value has fields of its own, or is a list of such values. */
export function isNested(value: unknown): boolean {
  return isRecord(value) || (Array.isArray(value) && value.length > 0 && value.every(isRecord))
}

/** JSON has no infinite numbers, so a form would send them back as something else. */
function survivesJson(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value)
  return typeof value !== 'object' || value === null || Object.values(value).every(survivesJson)
}

/** Whether a form can show a value and set it. */
export function fitsForm(value: unknown): value is Value {
  return isSimple(value) || (isNested(value) && survivesJson(value))
}

/** Reads a date as a build would, or says why it cannot. */
export function readDate(value: unknown): Date | string {
  try {
    return parseDate(value)
  } catch (error) {
    if (isPenstockError(error)) return error.reason
    throw error
  }
}

function forControl(value: Value, field: Field | undefined): Value {
  if (typeof value !== 'string') return value
  if (field?.type === 'boolean') return /^(?:true|yes|on)$/i.test(value)
  const date = field?.type === 'date' && !ISO_DATE.test(value) && readDate(value)
  return date instanceof Date ? date.toISOString().replace('T00:00:00.000Z', '').replace('.000', '') : value
}

/** The simple values of a document, with dates and switches in the one spelling that the page knows. */
export function forControls(values: Record<string, unknown>, fields: Field[]): Record<string, Value> {
  const simple = Object.entries(values).filter((pair) => isSimple(pair[1])) as [string, Value][]
  return Object.fromEntries(
    simple.map(([name, value]) => [
      name,
      forControl(
        value,
        fields.find((field) => field.name === name),
      ),
    ]),
  )
}
