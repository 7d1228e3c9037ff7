import { nextDate } from '../base/next-date.js'
import type { BaseContext, Context } from '../contracts/context.js'
import { type Diagnostic, isPenstockError, type Place } from '../contracts/error.js'
import type { ContentState } from '../contracts/page.js'
import { isRecord } from '../read/data.js'
import { parseDate } from '../read/date.js'

/** A page's dates as its fields have them. Each can be parsed. */
export interface WrittenDates {
  date?: unknown
  publishDate?: unknown
  expiryDate?: unknown
}

/** How dates are read, and what becomes of pages whose date has not come. */
export interface ScheduleOptions {
  /** The zone of dates that have none, such as `Europe/Oslo`. The default is UTC. */
  timeZone?: string | undefined
  /** `false` holds back a page whose `date` has not come, and `true` publishes it. The default does so with a notice. */
  future?: boolean | undefined
}

const OTHER_DATE = /^(?:pub|publish|expiry)_?date$/i

function isGiven(value: unknown): boolean {
  return (value ?? '') !== ''
}

/**
 * Finds and checks the dates among a page's fields. A bad `date` throws. The other fields may mean something else to
 * their author, so a bad one is a notice.
 */
export function datesIn(
  data: Record<string, unknown>,
  placeOf: (key: string) => Place,
  notice: (notice: Diagnostic) => void,
): WrittenDates {
  const others: Record<string, unknown> = {}
  for (const key in data) {
    if (!OTHER_DATE.test(key) || !isGiven(data[key])) continue
    try {
      parseDate(data[key])
      others[key.toLowerCase().replace('_', '')] = data[key]
    } catch (error) {
      if (!isPenstockError(error)) throw error
      notice({ code: 'UNREAD_DATE', message: `The ${key} has no effect. ${error.reason}`, ...placeOf(key) })
    }
  }
  const own = isRecord(data.date) && 'created' in data.date ? data.date.created : data.date
  if (isGiven(own)) parseDate(own, () => placeOf('date'))
  const date = isGiven(own) ? own : (others.pubdate ?? others.publishdate)
  return { date, publishDate: others.publishdate, expiryDate: others.expirydate }
}

/** Whether a date is after `now`. A watch then runs the middlewares again at the first edit after that date. */
export function isYetToCome(date: Date, context: BaseContext<object>, now: number = Date.now()): boolean {
  if (date.getTime() <= now) return false
  const next = nextDate(context)
  next.time = Math.min(next.time, date.getTime())
  return true
}

/**
 * Gives a page's date, and whether it is held back: before its `publishDate`, from its `expiryDate` on, or by
 * `future: false`. Options that are not given are those in `state.site`. `place` is for the notice of a later date.
 */
export function scheduleOf(
  context: Context<object>,
  written: WrittenDates,
  place: Place,
  options: ScheduleOptions = {},
): { date: Date | undefined; isHeldBack: boolean } {
  const { site } = context.state as Partial<ContentState>
  const { timeZone = site?.timeZone, future = site?.future } = options
  const read = (value: unknown): Date | undefined =>
    value === undefined ? undefined : parseDate(value, place, timeZone)
  const isLater = (date: Date | undefined): boolean | undefined =>
    date && isYetToCome(date, context, context._buildId ?? Date.now())
  const date = read(written.date)
  const isOutOfTime = isLater(read(written.publishDate)) === true || isLater(read(written.expiryDate)) === false
  if (isOutOfTime || !isLater(date)) return { date, isHeldBack: isOutOfTime }
  if (future === undefined) {
    const cure = 'To hold it back, give it a publishDate or set future: false. If it is meant, set future: true.'
    context.notice({ code: 'FUTURE_DATE', message: `This page is published before its date. ${cure}`, ...place })
  }
  return { date, isHeldBack: future === false }
}
