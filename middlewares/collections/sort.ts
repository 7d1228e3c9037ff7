import { fieldOf, newestFirst, type Page, valueAsText } from '../../lib/plugin.js'

/** A field, with `-` before it for the greatest first; several, for ties; or a function that compares two pages. */
export type Sort = string | readonly string[] | ((left: Page, right: Page) => number)

type Key = number | string | undefined

let collator: Intl.Collator | undefined

function keyOf(value: unknown): Key {
  if (value === undefined || value === null) return undefined
  return typeof value === 'number' || value instanceof Date ? Number(value) : valueAsText(value)
}

function compare(left: number | string, right: number | string): number {
  if (left === right) return 0
  if (typeof left === 'number' && typeof right === 'number') return left - right
  collator ??= new Intl.Collator('en', { numeric: true })
  return collator.compare(String(left), String(right))
}

/** One thing to sort by. */
interface Criterion<Item, Value> {
  keyOf(item: Item): Value | undefined
  compare(left: Value, right: Value): number
}

/** Sorts a copy by the first criterion that tells two items apart. Items with no key come last; ties keep their order. */
export function sortByKeys<Item, Value>(items: readonly Item[], criteria: readonly Criterion<Item, Value>[]): Item[] {
  const compareRows = (left: (Value | undefined)[], right: (Value | undefined)[]): number => {
    for (let at = 0; at < criteria.length; at++) {
      const order = compareKeys(left[at], right[at], criteria[at] as Criterion<Item, Value>)
      if (order) return order
    }
    return 0
  }
  return items
    .map((item) => ({ item, keys: criteria.map((criterion) => criterion.keyOf(item)) }))
    .sort((left, right) => compareRows(left.keys, right.keys))
    .map(({ item }) => item)
}

function compareKeys<Value>(left: Value | undefined, right: Value | undefined, by: Criterion<never, Value>): number {
  if (left === undefined || right === undefined) return Number(left === undefined) - Number(right === undefined)
  return by.compare(left, right)
}

function criterionOf(field: string): Criterion<Page, number | string> {
  const sign = field.startsWith('-') ? -1 : 1
  const name = field.replace(/^-/, '')
  return { keyOf: (page) => keyOf(fieldOf(page, name)), compare: (left, right) => sign * compare(left, right) }
}

/** Sorts a copy. Pages that lack the field come last, and ties keep their order. The default is newest first. */
export function sortPages(pages: readonly Page[], sort: Sort | undefined): Page[] {
  if (sort === undefined) return newestFirst(pages)
  if (typeof sort === 'function') return pages.toSorted(sort)
  return sortByKeys(pages, [sort].flat().map(criterionOf))
}
