const OFFSET = Symbol.for('penstock.offset')
const MINUTE = 60_000

/** How many minutes ahead of UTC the clock was by which a date was written. It is 0 for any other date. */
export function offsetOf(date: Date): number {
  return (date as { [OFFSET]?: number })[OFFSET] ?? 0
}

/** Makes a date remember the offset in which it was written. It stays the same instant, and an ordinary `Date`. */
export function withOffset(date: Date, minutes: number | undefined): Date {
  return minutes ? Object.defineProperty(date, OFFSET, { value: minutes }) : date
}

/** A copy of a date, with its offset. */
export function copyDate(date: Date): Date {
  return withOffset(new Date(date), offsetOf(date))
}

/** A date whose UTC fields show the day and the time that were written. */
export function clockOf(date: Date): Date {
  const offset = offsetOf(date)
  return offset === 0 ? date : new Date(date.getTime() + offset * MINUTE)
}

/** The day on which a date was written, as `2024-03-05`. */
export function dayOf(date: Date): string {
  return clockOf(date).toISOString().slice(0, 10)
}

/** A date's offset as ISO 8601 has it: `Z` or `-08:00`. */
export function zoneOf(date: Date): string {
  const offset = offsetOf(date)
  if (offset === 0) return 'Z'
  return (offset < 0 ? '-' : '+') + new Date(Math.abs(offset) * MINUTE).toISOString().slice(11, 16)
}
