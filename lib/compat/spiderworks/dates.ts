import type moment from 'moment'
import { requirePeer } from '../../base/package.js'

let library: typeof moment | undefined

/** UTC, so that every machine builds the same site. A moment from an earlier filter keeps its zone and locale. */
function momentOf(value: unknown): moment.Moment {
  library ??= requirePeer<typeof moment>('moment', "Each of Spiderworks's date filters")
  return library.isMoment(value) ? value.clone() : library.utc(value as moment.MomentInput)
}

/** The filters that every template has. */
export const DATE_FILTERS = {
  date: (value: unknown, format = 'YYYY-MM-DD HH:mm Z'): string => momentOf(value).format(format),
  fromNow: (value: unknown): string => momentOf(value).fromNow(),
  moment(value: unknown, name = '', ...values: unknown[]): unknown {
    const date = momentOf(value)
    const method: unknown = date[name as keyof moment.Moment]
    return typeof method === 'function' ? method.apply(date, values) : value
  },
}

/** Spells a date as JavaScript does on a machine that is set to UTC. Other values stay as they are. */
export function printDate(value: unknown): unknown {
  if (!(value instanceof Date)) return value
  return value.toUTCString().replace(/, (\d+) (\w+)(.*)/, ' $2 $1$3+0000 (Coordinated Universal Time)')
}
