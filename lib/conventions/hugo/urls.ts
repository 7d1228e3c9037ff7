import path from 'node:path'
import { clockOf } from '../../base/offset.js'
import { PenstockError } from '../../contracts/error.js'
import { flagOf } from '../../pages/drafts.js'
import { isRecord } from '../../read/data.js'
import { fieldsAt, textOf } from '../settings.js'
import type { Language } from './config.js'
import { isTarget, type Node } from './node.js'

const TOKEN = /:(\w+)(?:\[([^\]]*)\])?/g
const NO_DATE = new Date('0001-01-01T00:00:00Z')
const DAY = 86_400_000

/** Makes text fit for a path as Hugo does: hyphens for spaces, few signs, and lower case. */
export function urlize(text: string, { settings }: Language): string {
  const plain = flagOf(settings.removepathaccents) ? text.normalize('NFD').replace(/\p{Mn}/gu, '') : text
  const kept = plain.normalize('NFC').replace(/[^\p{L}\p{M}\p{Nd}\s./_#+~@-]/gu, '')
  const joined = kept.trim().replace(/\s+/g, (gap, at: number, all: string) => {
    return all[at - 1] === '-' || all[at + gap.length] === '-' ? '' : '-'
  })
  return flagOf(settings.disablepathtolower) ? joined : joined.toLowerCase()
}

/** The tokens of a date, by their names and as the parts of Go's layouts. */
function datePart(token: string, date: Date): string | number | undefined {
  const clock = clockOf(date)
  const [year = '', month = '', day = ''] = clock.toISOString().split(/\D/)
  const named = (options: Intl.DateTimeFormatOptions): string =>
    clock.toLocaleDateString('en-US', { ...options, timeZone: 'UTC' })
  const parts: Record<string, () => string | number> = {
    year: () => Number(year),
    month: () => month,
    day: () => day,
    monthname: () => named({ month: 'long' }),
    weekday: () => clock.getUTCDay(),
    weekdayname: () => named({ weekday: 'long' }),
    yearday: () => Math.floor((clock.getTime() - Date.parse(`${year}-01-01`)) / DAY) + 1,
    '2006': () => year,
    '06': () => year.slice(2),
    '01': () => month,
    '1': () => Number(month),
    '02': () => day,
    '2': () => Number(day),
    Jan: () => named({ month: 'short' }),
    January: () => named({ month: 'long' }),
    Mon: () => named({ weekday: 'short' }),
    Monday: () => named({ weekday: 'long' }),
  }
  return Object.hasOwn(parts, token) ? parts[token]?.() : undefined
}

function slice(names: string[], range: string | undefined): string {
  if (range === undefined) return names.join('/')
  const indexOf = (text: string): number => (text === 'last' ? names.length - 1 : Number(text))
  const [from = '', to] = range.split(':')
  if (to === undefined) return names[indexOf(from)] ?? ''
  return names.slice(indexOf(from), to === '' ? undefined : indexOf(to)).join('/')
}

function valueOf(token: string, range: string | undefined, node: Node): string | number | undefined {
  const slug = textOf(node.fields.slug)
  const name = path.posix.basename(node.path)
  const title = node.kind === 'page' ? (textOf(node.fields.title) ?? name) : node.title
  const names = node.sections.map((section) => path.posix.basename(section.path))
  const slugs = node.sections.map((section) => textOf(section.fields.slug) ?? section.title)
  const values: Record<string, string> = {
    title,
    slug: slug ?? title,
    filename: name,
    contentbasename: name,
    slugorfilename: slug ?? name,
    slugorcontentbasename: slug ?? name,
    section: names[0] ?? '',
    sections: slice(names, range),
    sectionslug: slugs[0] ?? '',
    sectionslugs: slice(slugs, range),
  }
  return Object.hasOwn(values, token) ? values[token] : datePart(token, node.date ?? NO_DATE)
}

function fill(pattern: string, node: Node, isStrict: boolean): string {
  return pattern.replace(TOKEN, (whole, token: string, range: string | undefined) => {
    const value = valueOf(token, range, node)
    if (value !== undefined) return urlize(String(value), node.language)
    if (!isStrict) return whole
    const reason = `The permalink pattern "${pattern}" has the token ${whole}, which Hugo does not have. Correct it in the config.`
    throw new PenstockError('BAD_PERMALINK', reason, { file: node.page?.file })
  })
}

function patternOf(node: Node): string | undefined {
  const { permalinks } = node.language.settings
  if (node.kind === 'home') return undefined
  if (Array.isArray(permalinks)) {
    return textOf(fieldsAt(permalinks.find((entry) => isTarget(fieldsAt(entry, 'target'), node))).pattern)
  }
  const section = node.sections[0]?.path.toLowerCase() ?? '/'
  const forAnyKind = node.kind === 'page' || node.kind === 'term' ? fieldsAt(permalinks)[section] : undefined
  return textOf(fieldsAt(permalinks, node.kind)[section] ?? forAnyKind)
}

function isUgly({ language, sections, kind }: Node): boolean {
  const { uglyurls } = language.settings
  return kind !== 'home' && flagOf(isRecord(uglyurls) ? uglyurls[sections[0]?.path ?? ''] : uglyurls) === true
}

function tidy(...parts: string[]): string {
  return path.posix.join('/', ...parts).replace(/\/index\.html$/, '/')
}

/** The route of a node: from its `url`, a pattern of `permalinks`, or its path and `slug`. */
export function routeOf(node: Node): string {
  const { language, fields } = node
  const url = textOf(fields.url)
  if (url !== undefined) {
    const own = fill(url.replace(/^https?:\/\/[^/]*/, ''), node, false).replaceAll('\\:', ':')
    return tidy(own.startsWith('/') ? '' : language.prefix, own, /\.[a-z]\w*$/i.test(own) ? '' : '/')
  }
  const pattern = patternOf(node)
  const slug = node.kind === 'page' ? textOf(fields.slug) : undefined
  const usual = slug === undefined ? node.path : path.posix.join(node.path, '..', slug)
  const place = urlize(pattern === undefined ? usual : fill(pattern, node, true).replaceAll('+', ' '), language)
  if (pattern?.endsWith('.html')) return tidy(language.prefix, place)
  return isUgly(node) ? tidy(language.prefix, `${place.replace(/\/$/, '')}.html`) : tidy(language.prefix, place, '/')
}

/** An alias that does not start with a slash lies beside its page. */
export function aliasOf(alias: string, route: string, node: Node): string {
  const given = alias.replace(/^https?:\/\/[^/]*/, '')
  const own = isUgly(node) && !/(?:\/|\.html)$/.test(given) ? `${given}.html` : given
  return tidy(own.startsWith('/') ? '' : path.posix.dirname(route), own, own.endsWith('.html') ? '' : '/')
}
