import path from 'node:path'
import { slugOf } from '../../pages/slug.js'
import { urlPattern } from '../../pages/url-pattern.js'
import { formatDate } from './dates.js'
import type { Options } from './options.js'

/** What turns a page's `url` into one path. */
export interface PathParts {
  /** The value of a `:name` segment. */
  valueOf(field: string): unknown
  /** The language to put first. */
  prefix?: string | undefined
  /** The number of a list's page. */
  number?: number | undefined
}

/** A field's value as text, with a date in the site's format. */
export function textOf(value: unknown, { dateFormat }: Options): string {
  return value instanceof Date ? formatDate(value, dateFormat) : String(value ?? '')
}

/** A value as a segment of a path. Waffel keeps only ASCII; where that leaves no word, the engine's slug stands in. */
export function segmentOf(value: unknown, options: Options): string {
  const text = textOf(value, options)
  const ascii = text
    .toLowerCase()
    .replace(/\s+/g, '-')
    .replace(/[^\w-]/g, '')
  return /\w/.test(ascii) ? ascii : slugOf(text) || ascii
}

/** A page's path, with no slash at either end. */
export function pagePath(url: string, { valueOf, prefix, number = 1 }: PathParts, options: Options): string {
  const filled = urlPattern(url, { wholeSegments: true }).fill((field) => segmentOf(valueOf(field), options))
  return joinParts(prefix, ...filled.split('/'), number > 1 ? `page/${number}` : '')
}

/** The file that a page's path is written to. */
export function fileOf(page: string, { uglyUrls, outputExt }: Options): string {
  if (path.posix.extname(page) !== '') return page
  return uglyUrls && page !== '' ? page + outputExt : joinParts(page, `index${outputExt}`)
}

/** Joins the parts that are not empty with slashes. */
export function joinParts(...parts: unknown[]): string {
  return parts.filter(Boolean).join('/')
}
