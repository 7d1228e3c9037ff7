import type moment from 'moment'
import { requirePeer } from '../../base/package.js'

let library: typeof moment | undefined

/** Formats a date by a pattern of moment's. It uses UTC, so that every machine builds the same site. */
export function formatDate(value: unknown, pattern: string, locale = 'en'): string {
  library ??= requirePeer<typeof moment>('moment', "Waffel's date format")
  return library
    .utc(value as moment.MomentInput)
    .locale(locale)
    .format(pattern)
}
