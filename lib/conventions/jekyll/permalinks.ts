import path from 'node:path'
import { unescape } from 'node:querystring'
import { clockOf } from '../../base/offset.js'
import { textOf } from '../settings.js'
import type { Config } from './config.js'

const STYLES: Record<string, string> = {
  date: '/:categories/:year/:month/:day/:title:output_ext',
  pretty: '/:categories/:year/:month/:day/:title/',
  ordinal: '/:categories/:year/:y_day/:title:output_ext',
  weekdate: '/:categories/:year/W:week/:short_day/:title:output_ext',
  none: '/:categories/:title:output_ext',
}
const SEPARATORS: Record<string, RegExp> = {
  raw: /\s+/g,
  default: /[^\p{M}\p{L}\p{Nd}]+/gu,
  pretty: /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]+/gu,
  ascii: /[^a-z\d]+/gi,
  latin: /[^a-z\d]+/gi,
}
const DAY = 86_400_000

/** Joins the words of a text with hyphens, in one of the modes of the `slugify` filter. It keeps their case. */
export function hyphenate(text: string, mode = 'default'): string {
  const plain = mode === 'latin' ? text.normalize('NFD').replace(/\p{M}/gu, '') : text
  const separator = SEPARATORS[mode]
  return separator ? plain.replace(separator, '-').replace(/^-|-$/g, '') : text
}

function siteStyle({ fields }: Config): string {
  const given = textOf(fields.permalink) ?? 'date'
  return STYLES[given] ?? given
}

/** Pages and collections end as the site's posts do: with a slash, or with their extension. */
function endingOf(config: Config): string {
  return siteStyle(config).endsWith('/') ? '/' : ':output_ext'
}

/** The pattern for a collection's documents. */
export function collectionPattern(config: Config, label: string): string {
  const own = textOf(config.collections[label]?.permalink)
  if (own !== undefined) return STYLES[own] ?? own
  return label === 'posts' ? siteStyle(config) : `/:collection/:path${endingOf(config)}`
}

/** The pattern for a page that is in no collection. */
export function pagePattern(config: Config, basename: string): string {
  return basename === 'index' ? '/:path/' : `/:path/:basename${endingOf(config)}`
}

/** The placeholders that come from a date. */
export function datePlaceholders(date: Date): Record<string, string> {
  const clock = clockOf(date)
  const [year = '', month = '', day = '', hour = '', minute = '', second = ''] = clock.toISOString().split(/\D/)
  const dayOfYear = (of: Date): number => Math.floor((of.getTime() - Date.UTC(of.getUTCFullYear(), 0)) / DAY) + 1
  const weekday = clock.getUTCDay() || 7
  const thursday = new Date(clock.getTime() + (4 - weekday) * DAY)
  const [, shortDay = '', shortMonth = ''] = /^(\w+), \d+ (\w+)/.exec(clock.toUTCString()) ?? []
  const named = (options: Intl.DateTimeFormatOptions): string =>
    clock.toLocaleDateString('en-US', { ...options, timeZone: 'UTC' })
  return {
    year,
    month,
    day,
    hour,
    minute,
    second,
    short_year: year.slice(2),
    i_month: String(Number(month)),
    i_day: String(Number(day)),
    y_day: String(dayOfYear(clock)).padStart(3, '0'),
    w_year: String(thursday.getUTCFullYear()),
    week: String(Math.ceil(dayOfYear(thursday) / 7)).padStart(2, '0'),
    w_day: String(weekday),
    short_day: shortDay,
    short_month: shortMonth,
    get long_day() {
      return named({ weekday: 'long' })
    },
    get long_month() {
      return named({ month: 'long' })
    },
  }
}

/** Fills a pattern from the first of the tables that has each placeholder. The path cannot lead out of the site. */
export function fillPattern(pattern: string, ...tables: Record<string, string>[]): string {
  const filled = unescape(pattern).replace(/:([a-z_]*[a-z])/g, (whole, key: string) => {
    return tables.find((table) => Object.hasOwn(table, key))?.[key] ?? whole
  })
  return path.posix.join('/', filled)
}

/** The route of the file that Jekyll writes for a URL. A page's own `permalink` may give it another extension. */
export function routeOfUrl(url: string, permalink?: unknown): string {
  const hasExtension = /[^/]\.[a-z][a-z\d]*$/i.test(textOf(permalink) ?? '')
  const file = hasExtension || /(?:\/|\.html?)$/.test(url) ? url : `${url}.html`
  return file.replace(/\/index\.html$/, '/')
}
