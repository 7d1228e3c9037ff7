import type { BaseContext } from '../contracts/context.js'

/** Holds the first time, in milliseconds since the epoch, at which the clock alone changes what this build has made. */
export function nextDate(context: Pick<BaseContext, 'once'>): { time: number } {
  return context.once('next date', () => ({ time: Infinity }))
}
