import { clockOf, zoneOf } from '../../base/offset.js'
import { isPage } from '../../base/page.js'
import { nunjucks, type Runtime } from './internals.js'

/** Marks HTML so that templates print it as it is. The empty string stays itself, and so stays false in an `if`. */
export function safeHtml(html: string): unknown {
  return html === '' ? html : new (nunjucks().runtime.SafeString)(html)
}

/** A date as it was written, in ISO 8601, without a time of midnight, since JavaScript's own text depends on the time zone. */
export function printable(value: unknown): unknown {
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return value
  const clock = clockOf(value)
    .toISOString()
    .replace(/(\.000)?Z$/, '')
  return clock.endsWith('T00:00:00') ? clock.slice(0, -'T00:00:00'.length) : clock + zoneOf(value)
}

/** Nunjucks's own reads each member twice, which would render a page's body twice. */
function memberLookup(object: unknown, key: string): unknown {
  if (object === undefined || object === null) return undefined
  const value = (object as Record<string, unknown>)[key]
  if (typeof value === 'function') return value.bind(object)
  return key === 'content' && isPage(object) ? safeHtml(value as string) : value
}

/** @internal Nunjucks's runtime, with our rules for dates, pages and faults. `print` prepares each value for output. */
export function createRuntime(print: typeof printable = printable): Runtime {
  const original = nunjucks().runtime
  const changes = {
    printable: print,
    memberLookup,
    handleError: (error: unknown): unknown => error,
    suppressValue: (value: unknown, autoescape: boolean): unknown => original.suppressValue(print(value), autoescape),
  }
  return { ...original, ...changes }
}
