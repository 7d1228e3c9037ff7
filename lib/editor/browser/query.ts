import type { Collection, Field, Row } from '../protocol.js'
import { collator, itemsOf, textOf, titleOf } from './labels.js'
import { collectionOf } from './store.js'

/** How the writer has narrowed and ordered a list. */
export interface Query {
  search: string
  /** Field to the value that it must hold. */
  filters: Map<string, string>
  /** The field `''` is the entry's label. */
  sort: { field: string; descending: boolean }
  language: string | undefined
  view: 'table' | 'grid'
  page: number
}

/** The values by which a row can be filtered on a field: a date gives its year. */
export function facetsOf(row: Row, field: Field): string[] {
  const value = row.values[field.name]
  if (field.type === 'boolean') return [textOf(value === true, field)]
  return itemsOf(value).map((item) => (field.type === 'date' ? String(item).slice(0, 4) : textOf(item, field)))
}

function sortKey(row: Row, field: Field | undefined): string | number {
  if (field === undefined) return titleOf(row, collectionOf(row.collection) as Collection)
  const value = row.values[field.name]
  if (typeof value === 'number' || field.type === 'boolean') return Number(value ?? 0)
  if (field.type !== 'date') return textOf(value, field)
  const time = Date.parse(String(value).replace(/[T ]([\d:.]+)$/, 'T$1Z'))
  return Number.isNaN(time) ? '' : time
}

/** The rows that pass the filters, in order. Rows without the sorted value come last either way. */
export function arrange(rows: Row[], fields: Field[], { filters, sort }: Query): Row[] {
  const active = fields.filter(({ name }) => filters.get(name))
  const sorted = fields.find(({ name }) => name === sort.field)
  return rows
    .filter((row) => active.every((field) => facetsOf(row, field).includes(filters.get(field.name) as string)))
    .map((row) => ({ row, key: sortKey(row, sorted) }))
    .sort(({ key: a }, { key: b }) => {
      if (a === '' || b === '') return Number(a === '') - Number(b === '')
      const order = typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b))
      return sort.descending ? -order : order
    })
    .map(({ row }) => row)
}
