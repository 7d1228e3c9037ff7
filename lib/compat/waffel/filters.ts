import { isRecord } from '../../read/data.js'
import { formatDate } from './dates.js'
import { excerptOf } from './markdown.js'
import type { Options } from './options.js'
import { fieldOf, localise, matches, membersOf } from './values.js'

/** Waffel's filters, with those that it took from lodash 3. `language` gives that of the page being rendered. */
export function createFilters(options: Options, language: () => string): Options['filters'] {
  const where = (items: unknown, pattern: unknown = {}): unknown[] =>
    membersOf(items).filter((item) => matches(item, withoutMarker(pattern)))
  return {
    limit: (items: unknown, count = 10) => (typeof items === 'string' ? items : membersOf(items)).slice(0, count),
    format: (date: unknown, pattern?: string, locale?: string) =>
      formatDate(date, pattern ?? options.dateFormat, locale ?? options.defaultLanguage),
    // Both spellings mean the same in JSON, and these two would end a script element.
    toJSON: (value: unknown) => JSON.stringify(value)?.replace(/<(?=\/script|!--)/gi, '\\u003c'),
    inspect(value: unknown) {
      console.log(value)
      return value
    },
    loc: (value: unknown, wanted?: string) => localise(value, wanted ?? language(), options.fallbackLanguage),
    excerpt: excerptOf,
    top,
    toArray: membersOf,
    pluck: (items: unknown, field: string) => membersOf(items).map((item) => fieldOf(item, field)),
    flatten: (items: unknown, deep = false) => membersOf(items).flat(deep ? Infinity : 1),
    uniq,
    where,
    findWhere: (items: unknown, pattern: unknown) => where(items, pattern)[0],
    compact: (items: unknown) => membersOf(items).filter(Boolean),
  }
}

/** Nunjucks marks the object that it makes of `name=value` arguments. */
function withoutMarker(pattern: unknown): unknown {
  if (!isRecord(pattern) || !pattern.__keywords) return pattern
  return Object.fromEntries(Object.entries(pattern).filter(([key]) => key !== '__keywords'))
}

function top(lists: unknown, count = 3): unknown[] {
  const counts = new Map<unknown, number>()
  for (const value of membersOf(lists).flat()) {
    if (value !== undefined && value !== null) counts.set(value, (counts.get(value) ?? 0) + 1)
  }
  return [...counts]
    .sort(([, left], [, right]) => right - left)
    .slice(0, count)
    .map(([value]) => value)
}

/** lodash takes the field to compare by after an optional flag. */
function uniq(items: unknown, ...more: unknown[]): unknown[] {
  const field = more.find((value) => typeof value === 'string')
  const firsts = new Map<unknown, unknown>()
  for (const item of membersOf(items)) {
    const key = field === undefined ? item : fieldOf(item, field)
    if (!firsts.has(key)) firsts.set(key, item)
  }
  return [...firsts.values()]
}
