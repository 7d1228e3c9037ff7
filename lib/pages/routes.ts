import { PenstockError } from '../contracts/error.js'
import type { Page } from '../contracts/page.js'
import { destinationOf } from '../base/route.js'
import { placeInPage, typedFieldOf, valueAsText } from './fields.js'
import { withoutOrderPrefixes } from './prefixes.js'
import { slugOf } from './slug.js'
import { urlPattern } from './url-pattern.js'

/** A pattern or a route with a slash at the start and, unless it names a file, at the end. */
export function normalizeRoute(route: string): string {
  const rooted = route.startsWith('/') ? route : `/${route}`
  return rooted.endsWith('/') || destinationOf(rooted) === rooted ? rooted : `${rooted}/`
}

/** The slug of a field's value. Throws, naming the page and the line, if nothing is left of it. */
export function requireSlug(text: string, page: Page, field: string): string {
  const slug = slugOf(text)
  if (slug !== '') return slug
  const whose = page.file === undefined ? ` of the item "${page.title}"` : ''
  const reason = `The ${field} "${text}"${whose} gives an empty slug. Put a letter or a digit in it.`
  throw new PenstockError('EMPTY_SLUG', reason, placeInPage(page, field))
}

function nameOf(page: Page, stripPrefixes: boolean): unknown {
  if (page.data.slug != null || page.file === undefined) return typedFieldOf(page, 'slug') ?? (page.title || undefined)
  const name = /([^/]+?)(?:\/(?:_?index|readme))?\.\w+$/i.exec(page.file)?.[1] ?? page.title
  return stripPrefixes ? withoutOrderPrefixes(name) : name
}

/** Gives a function from a page to its route by a pattern such as `/blog/:year/:slug`: a collection's, or a permalink. */
export function routeByPattern(pattern: string, collection?: string, stripPrefixes = false): (page: Page) => string {
  const { fill } = urlPattern(normalizeRoute(pattern))
  return (page) =>
    fill((field) => {
      const value = field === 'slug' ? nameOf(page, stripPrefixes) : typedFieldOf(page, field)
      const first: unknown = Array.isArray(value) ? value[0] : value
      if (first != null) return requireSlug(valueAsText(first), page, field)
      const who = page.file === undefined ? `the item "${page.title}"` : 'this page'
      const needed = ['year', 'month', 'day'].includes(field) ? 'date' : field
      const whose = collection === undefined ? '' : ` of the collection "${collection}"`
      const place = collection === undefined ? placeInPage(page, 'permalink') : { file: page.file }
      const reason =
        `The URL pattern "${pattern}"${whose} uses :${field}, and ${who} has no ${needed}. ` +
        'Add the field, or correct the pattern.'
      throw new PenstockError('UNKNOWN_FIELD', reason, place)
    })
}
