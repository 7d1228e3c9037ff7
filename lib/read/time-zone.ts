import { PenstockError } from '../contracts/error.js'

const MINUTE = 60_000
const DAY = 24 * 60 * MINUTE
const formatters = new Map<string, Intl.DateTimeFormat>()

function formatterFor(timeZone: string): Intl.DateTimeFormat {
  let formatter = formatters.get(timeZone)
  try {
    formatter ??= new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' })
  } catch (cause) {
    const reason = `The timeZone "${timeZone}" is unknown. Use a name such as Europe/Oslo or America/New_York.`
    throw new PenstockError('BAD_OPTION', reason, { cause })
  }
  formatters.set(timeZone, formatter)
  return formatter
}

/** Throws for a name that is not a time zone's. */
export function checkTimeZone(timeZone: string | undefined): void {
  if (timeZone !== undefined) formatterFor(timeZone)
}

function offsetAt(time: number, timeZone: string): number {
  const [, sign, hours = 0, minutes = 0] = /GMT([+−-])(\d\d):(\d\d)/.exec(formatterFor(timeZone).format(time)) ?? []
  const size = Number(hours) * 60 + Number(minutes)
  return sign === '+' ? size : 0 - size
}

/**
 * A zone's offset, in minutes, when its clocks show `clock`, which is given as if it were UTC. A time that a change of
 * the clocks skips or repeats takes the offset from before the change.
 */
export function offsetInZone(clock: number, timeZone: string): number {
  const before = offsetAt(clock - DAY, timeZone)
  const after = offsetAt(clock + DAY, timeZone)
  if (before === after) return before
  const fits = (offset: number): boolean => offsetAt(clock - offset * MINUTE, timeZone) === offset
  return !fits(before) && fits(after) ? after : before
}
