import { clockOf, offsetOf, zoneOf } from '../base/offset.js'
import { PenstockError } from '../contracts/error.js'
import { parseDate } from '../read/date.js'

/** A style such as `long`, `iso`, a pattern such as `YYYY-MM-DD`, or the options of `Intl.DateTimeFormat`. */
export type DateFormat = string | Intl.DateTimeFormatOptions

const MONTHS = 'January February March April May June July August September October November December'.split(' ')
const STYLES = new Set(['full', 'long', 'medium', 'short'])
const TOKENS = /\[([^\]]*)\]|([A-Za-z])\2*/g
const formatters = new Map<string, Intl.DateTimeFormat>()

function intl(date: Date, language: string, options: Intl.DateTimeFormatOptions): string {
  const key = `${language} ${JSON.stringify(options)}`
  let formatter = formatters.get(key)
  if (!formatter) {
    // Without a second choice, a language that Intl lacks would fall back to the machine's locale.
    formatter = new Intl.DateTimeFormat([language.replaceAll('_', '-'), 'en'], { timeZone: 'UTC', ...options })
    formatters.set(key, formatter)
  }
  return formatter.format(date)
}

/** Writes a date by the clock that it was written by, unless the options name a zone. */
function intlAsWritten(date: Date, language: string, options: Intl.DateTimeFormatOptions): string {
  const hours = offsetOf(date) / 60
  if (hours === 0 || options.timeZone !== undefined) return intl(date, language, options)
  const showsZone = options.timeZoneName !== undefined || options.timeStyle === 'long' || options.timeStyle === 'full'
  if (!showsZone) return intl(clockOf(date), language, options)
  // Node 20 knows only zones of whole hours, whose names have the opposite sign. Any other is shown, truly, as UTC.
  const isNamed = Number.isInteger(hours) && hours >= -12
  const timeZone = isNamed ? `Etc/GMT${hours > 0 ? '-' : '+'}${Math.abs(hours)}` : 'UTC'
  return intl(date, language, { ...options, timeZone })
}

function partOf(date: Date, token: string, language: string): string | undefined {
  const number = (value: number): string => String(value).padStart(token.length, '0')
  if (token === 'YYYY' || token === 'yyyy') return number(date.getUTCFullYear())
  if (token === 'YY') return number(date.getUTCFullYear() % 100)
  if (token === 'MMMM' || token === 'MMM') return intl(date, language, { month: token === 'MMM' ? 'short' : 'long' })
  if (token === 'dddd' || token === 'ddd') return intl(date, language, { weekday: token === 'ddd' ? 'short' : 'long' })
  if (/^MM?$/.test(token)) return number(date.getUTCMonth() + 1)
  if (/^(DD?|dd?)$/.test(token)) return number(date.getUTCDate())
  if (/^HH?$/.test(token)) return number(date.getUTCHours())
  if (token === 'mm') return number(date.getUTCMinutes())
  if (token === 'ss') return number(date.getUTCSeconds())
  return token === 'T' ? token : undefined
}

/**
 * Writes a date in a language, the same on every machine: by the clock that it was written by, unless the format names
 * a `timeZone`. The last argument is the zone of a text that has none.
 */
export function formatDate(value: unknown, format: DateFormat, language: string, timeZone?: string): string {
  if (value === undefined || value === null || value === '') return ''
  const date =
    value instanceof Date ? value : parseDate(typeof value === 'object' ? String(value) : value, {}, timeZone)
  if (typeof format !== 'string') return intlAsWritten(date, language, format)
  if (format === 'iso') return date.toISOString()
  const clock = clockOf(date)
  // Intl takes tens of milliseconds to start, which the commonest case need not pay.
  if (format === 'long' && language === 'en') {
    return `${MONTHS[clock.getUTCMonth()]} ${clock.getUTCDate()}, ${clock.getUTCFullYear()}`
  }
  if (STYLES.has(format)) return intl(clock, language, { dateStyle: format as 'long' })
  return format.replace(TOKENS, (token, literal: string | undefined) => {
    const part = literal ?? (token === 'Z' ? zoneOf(date) : partOf(clock, token, language))
    if (part !== undefined) return part
    const cure =
      'Use full, long, medium, short, iso or a pattern such as "D MMMM YYYY", with other words in [brackets].'
    throw new PenstockError('TEMPLATE_ERROR', `The date format "${format}" has an unknown part "${token}". ${cure}`)
  })
}
