import { fieldOf, newestFirst, type Page, valueAsText } from '../../lib/plugin.js'

/** A field, with `-` before it for the greatest first; several, for ties; or a function that compares two pages. */
export type Sort = string | readonly string[] | ((left: Page, right: Page) => number)

type Key = number | string | undefined

let collator: Intl.Collator | undefined

function keyOf(value: unknown): Key {
  if (value === undefined || value === null) return undefined
  return typeof value === 'number' || value instanceof Date ? Number(value) : valueAsText(value)
}

function compare(left: Key, right: Key, sign: number): number {
  if (left === right) return 0
  if (left === undefined || right === undefined) return left === undefined ? 1 : -1
  if (typeof left === 'number' && typeof right === 'number') return sign * (left - right)
  collator ??= new Intl.Collator('en', { numeric: true })
  return sign * collator.compare(String(left), String(right))
}

/** Sorts a copy. Pages that lack the field come last, and ties keep their order. The default is newest first. */
export function sortPages(pages: readonly Page[], sort: Sort | undefined): Page[] {
  if (sort === undefined) return newestFirst(pages)
  if (typeof sort === 'function') return pages.toSorted(sort)
  const signs = [sort].flat().map((field) => (field.startsWith('-') ? -1 : 1))
  const fields = [sort].flat().map((field) => field.replace(/^-/, ''))
  return pages
    .map((page) => ({ page, keys: fields.map((field) => keyOf(fieldOf(page, field))) }))
    .sort((left, right) => signs.reduce((order, sign, at) => order || compare(left.keys[at], right.keys[at], sign), 0))
    .map(({ page }) => page)
}
