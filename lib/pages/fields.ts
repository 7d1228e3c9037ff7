import { dayOf } from '../base/offset.js'
import { joinErrors, PenstockError, type Place, toPenstockError } from '../contracts/error.js'
import type { Page } from '../contracts/page.js'
import { isRecord } from '../read/data.js'
import { parseDate } from '../read/date.js'
import { readText } from '../read/decode.js'
import { placeOfField } from '../read/front-matter.js'
import { typedField } from '../read/spelling.js'
import fs from 'node:fs'

const DATE_PARTS = new Map([
  ['year', [0, 4]],
  ['month', [5, 7]],
  ['day', [8, 10]],
])
const UPDATED = ['updated', 'lastmod', 'date.updated']
/** In other fields a comma is part of the value, as in "Oslo, Norway". */
const COMMA_LISTS = new Set(['tags', 'categories', 'keywords'])

/** A page's `title`, `date`, `year`, `month` or `day`, or a field of its data by a dotted name such as `author.name`. */
export function fieldOf(page: Page, field: string): unknown {
  return findField(page, field, Reflect.get)
}

/** Like `fieldOf`, but a number such as `1.10` is the text that its author typed. */
export function typedFieldOf(page: Page, field: string): unknown {
  return findField(page, field, typedField)
}

function findField(page: Page, field: string, read: typeof typedField): unknown {
  if (field === 'title' || field === 'date') return page[field]
  if (Object.hasOwn(page.data, field)) return read(page.data, field)
  const part = DATE_PARTS.get(field)
  if (part) return page.date && dayOf(page.date).slice(...part)
  if (!field.includes('.')) return undefined
  const step = (value: unknown, key: string): unknown =>
    isRecord(value) && Object.hasOwn(value, key) ? read(value, key) : undefined
  return field.split('.').reduce(step, page.data)
}

/** One value as text: a date as its day, and a record such as an author by its `name` or `title`. */
export function valueAsText(value: unknown): string {
  if (typeof value === 'string') return value.trim()
  if (value instanceof Date) return dayOf(value)
  if (isRecord(value)) return valueAsText(typedField(value, value.name == null ? 'title' : 'name'))
  return String(value ?? '')
}

/** The values of a field that may hold one or a list, as text, without the empty ones. */
export function fieldValues(page: Page, field: string): string[] {
  const value = typedFieldOf(page, field)
  if (value === undefined) return []
  const listed = typeof value === 'string' && COMMA_LISTS.has(field) ? value.split(',') : value
  const values: unknown[] = Array.isArray(listed) ? listed : [listed]
  return values.map(valueAsText).filter((text) => text !== '')
}

/** Where a page's field is written. It reads the file, so call it only for an error. */
export function placeInPage(page: Page, field: string | readonly PropertyKey[]): Place {
  const { file, route } = page
  if (file === undefined) return route === '' ? {} : { route }
  if (!fs.existsSync(file)) return { file }
  return { file, ...placeOfField(readText(file), typeof field === 'string' ? field.split('.') : field) }
}

/** When a page last changed, by its front matter. The file's own time would differ between checkouts. */
export function updatedOf(page: Page, timeZone?: string): Date | undefined {
  const field = UPDATED.find((name) => fieldOf(page, name) != null)
  return field === undefined ? page.date : parseDate(fieldOf(page, field), () => placeInPage(page, field), timeZone)
}

/** Throws the faults as one error, each once, if there are any. */
export function throwFaults(faults: readonly PenstockError[]): void {
  if (faults.length > 0) throw joinErrors([...new Map(faults.map((fault) => [fault.message, fault])).values()])
}

/** Visits every item, even after one has failed, so that one run reports them all. */
export function tryEach<Item>(items: Iterable<Item>, code: string, visit: (item: Item) => void): void {
  const faults: PenstockError[] = []
  for (const item of items) {
    try {
      visit(item)
    } catch (error) {
      faults.push(toPenstockError(error, code))
    }
  }
  throwFaults(faults)
}
