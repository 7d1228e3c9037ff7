import fs from 'node:fs'

const LOCALE_VARIABLES = ['LC_ALL', 'LC_MESSAGES', 'LANG']

/**
 * Text that changes with the machine's time zone and locale, which any `Date` or number in a template can show. `Intl`
 * would name them, but takes tens of milliseconds to start.
 */
export function zoneAndLocale(): string {
  const systemZone = fs.existsSync('/etc/localtime') ? fs.realpathSync('/etc/localtime') : undefined
  const offsets = [1970, 1990, 2010, 2025].flatMap((year) => [0, 6].map((month) => new Date(year, month).getTime()))
  return JSON.stringify([process.env.TZ ?? systemZone, offsets, LOCALE_VARIABLES.map((name) => process.env[name])])
}
