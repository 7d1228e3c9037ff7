import { withOffset } from '../base/offset.js'
import { PenstockError, type Place } from '../contracts/error.js'
import { offsetInZone } from './time-zone.js'

const MONTHS = 'January February March April May June July August September October November December'.split(' ')
const LONGEST = 100
const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z)?$/
const WEEKDAY = /^(?:sun|mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?)(?:day)?\.?,? /
const DAYS = [
  /^(?<year>\d{4})([-/.])(?<month>\d\d?)\2(?<day>\d\d?)/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)/,
  /^(?<year>\d{4})[- /](?<month>[a-z]{3,9})[- /](?<day>\d\d?)/,
  /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?(?:, ?| )(?<year>\d{4})/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?(?: of |[- /])(?<month>[a-z]{3,9})\.?,?[- /](?<year>\d{4})/,
  /^(?<first>\d\d?)([-/.])(?<second>\d\d?)\2(?<year>\d{4})/,
]
const TIME = /^(?:t|,? (?:(?:at|[-–@]) )?)(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?|(?= ?[ap]))(?: ?([ap])\.?m\.?)?/
const OFFSET = /^(?:utc?|gmt)?([+-])(\d\d?)(?::?([0-5]\d))?(?: [a-z]{3,5}| \([a-z ]+\))?$/
/** The names that RFC 5322 fixes, in hours. Others, such as IST, mean different zones in different countries. */
const ZONES = new Map(
  Object.entries({
    '': 0,
    z: 0,
    ut: 0,
    utc: 0,
    gmt: 0,
    edt: -4,
    est: -5,
    cdt: -5,
    cst: -6,
    mdt: -6,
    mst: -7,
    pdt: -7,
    pst: -8,
  }),
)
const MINUTE = 60_000
const HOW = 'Write it as 2024-03-05, or as 2024-03-05 14:30 +01:00.'

/** Throws for a date that cannot be used. `complaint` continues the sentence "The date …". */
type Refuse = (complaint: string, code?: string) => never

function monthOf(text: string): number {
  return /^\d/.test(text) ? Number(text) : MONTHS.findIndex((name) => name.toLowerCase().startsWith(text)) + 1
}

function midnight(year: number, month: number, day: number): number | undefined {
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : undefined
}

function readDay(parts: Record<string, string>, refuse: Refuse): number {
  const { year, first, second } = parts
  let [month, day] = [monthOf(parts.month ?? ''), Number(parts.day)]
  if (first !== undefined && second !== undefined) {
    const [a, b] = [Number(first), Number(second)]
    if (a !== b && MONTHS[a - 1] && MONTHS[b - 1]) {
      const [aa, bb] = [first.padStart(2, '0'), second.padStart(2, '0')]
      const cure = `Write it as ${year}-${bb}-${aa} or ${year}-${aa}-${bb}.`
      refuse(`could be ${a} ${MONTHS[b - 1]} or ${MONTHS[a - 1]} ${b}. ${cure}`, 'AMBIGUOUS_DATE')
    }
    month = Math.min(a, b)
    day = Math.max(a, b)
  }
  return midnight(Number(year), month, day) ?? refuse(`is not in the calendar. ${HOW}`)
}

function readTime(
  [, hours, minutes = '0', seconds = '0', fraction = '', half]: RegExpExecArray,
  refuse: Refuse,
): number {
  const hour = Number(hours)
  if ((half ? hour < 1 || hour > 12 : hour > 23) || Number(minutes) > 59 || Number(seconds) > 60) {
    refuse(`has a time that is not on the clock. ${HOW}`)
  }
  const sinceMidnight = (half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour) * 60 + Number(minutes)
  return sinceMidnight * MINUTE + Number(seconds) * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3))
}

/** The offset in minutes. */
function readZone(text: string, refuse: Refuse): number {
  const named = ZONES.get(text)
  if (named !== undefined) return named * 60
  const [, sign, hours, minutes = '0'] = OFFSET.exec(text) ?? []
  if (!(Number(hours) <= 14)) refuse(`has a time or a zone that cannot be read. ${HOW}`)
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes))
}

function readWritten(written: string, refuse: Refuse, timeZone: string | undefined): Date {
  const text = written.trim().toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '')
  const day = DAYS.map((pattern) => pattern.exec(text)).find(Boolean)
  const rest = text.slice(day?.[0].length)
  if (!day?.groups || /^[\d+-]/.test(rest)) return refuse(`cannot be read. ${HOW}`)
  const time = TIME.exec(rest)
  const zone = rest.slice(time?.[0].length).trim()
  const clock = readDay(day.groups, refuse) + (time ? readTime(time, refuse) : 0)
  const offset = zone === '' && timeZone !== undefined ? offsetInZone(clock, timeZone) : readZone(zone, refuse)
  return withOffset(new Date(clock - offset * MINUTE), offset)
}

/**
 * Reads a date as people write it in English or in numbers. One without a zone is in `timeZone`, or else in UTC, whatever
 * the machine's zone. The result remembers its offset, so that it is shown as the day on which it was written.
 * `place` may be a function, which is called only for an error.
 */
export function parseDate(value: unknown, place: Place | (() => Place) = {}, timeZone?: string): Date {
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value
  const written = typeof value === 'object' && !(value instanceof Date) ? JSON.stringify(value) : String(value)
  const iso = timeZone === undefined ? ISO.exec(written) : null
  if (iso) {
    const date = new Date(written)
    if (date.getUTCDate() === Number(iso[3])) return date
  }
  const refuse: Refuse = (complaint, code = 'BAD_DATE') => {
    const reason = `The date "${written.slice(0, LONGEST)}" ${complaint}`
    throw new PenstockError(code, reason, typeof place === 'function' ? place() : place)
  }
  return written.length > LONGEST ? refuse(`cannot be read. ${HOW}`) : readWritten(written, refuse, timeZone)
}
