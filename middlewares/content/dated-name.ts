import { parseDate } from '../../lib/plugin.js'

const DATED_NAME = /^\d{4}([-_.])\d\d\1\d\d(?!\d)/

function dayAtStart(name: string): string | undefined {
  const day = DATED_NAME.exec(name)?.[0].replaceAll('_', '-')
  if (day === undefined) return undefined
  try {
    parseDate(day)
    return day
  } catch {
    // A name such as 1234-56-78 is some other number.
    return undefined
  }
}

/** The day with which a file's name starts, or else its folder's, as in `2024-03-05-oslo.md`. */
export function dayInName(name: string): string | undefined {
  if (!/\d{4}\D/.test(name)) return undefined
  const [file = '', folder = ''] = name.split('/').reverse()
  return dayAtStart(file) ?? dayAtStart(folder)
}
