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
  return token === 'T' || token === 'Z' ? token : undefined
}

/** Writes a date in a language, the same on every machine: in UTC, unless the format names a `timeZone`. */
export function formatDate(value: unknown, format: DateFormat, language: string): string {
  if (value === undefined || value === null || value === '') return ''
  const date = value instanceof Date ? value : parseDate(typeof value === 'object' ? String(value) : value, {})
  if (typeof format !== 'string') return intl(date, language, format)
  if (format === 'iso') return date.toISOString()
  // Intl takes tens of milliseconds to start, which the commonest case need not pay.
  if (format === 'long' && language === 'en') {
    return `${MONTHS[date.getUTCMonth()]} ${date.getUTCDate()}, ${date.getUTCFullYear()}`
  }
  if (STYLES.has(format)) return intl(date, language, { dateStyle: format as 'long' })
  return format.replace(TOKENS, (token, literal: string | undefined) => {
    const part = literal ?? partOf(date, token, language)
    if (part !== undefined) return part
    const cure =
      'Use full, long, medium, short, iso or a pattern such as "D MMMM YYYY", with other words in [brackets].'
    throw new PenstockError('TEMPLATE_ERROR', `The date format "${format}" has an unknown part "${token}". ${cure}`)
  })
}
