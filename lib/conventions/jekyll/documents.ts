// Gives each page what Jekyll gives it: its collection, defaults, date, categories and URL.
import path from 'node:path'
import { escapeHtml } from '../../base/escape.js'
import { withOffset } from '../../base/offset.js'
import type { Context } from '../../contracts/context.js'
import type { ContentState, Page, Pagination } from '../../contracts/page.js'
import { flagOf, isDraft } from '../../pages/drafts.js'
import { placeInPage } from '../../pages/fields.js'
import { scheduleOf } from '../../pages/schedule.js'
import { slugOf } from '../../pages/slug.js'
import { isRecord } from '../../read/data.js'
import { parseDate } from '../../read/date.js'
import { globMatcher } from '../../read/glob.js'
import { isMarkdown } from '../../read/names.js'
import { offsetInZone } from '../../read/time-zone.js'
import { isUntitled } from '../file-tree.js'
import { dateIfAny, asItIs } from '../pages.js'
import { type Fields, fieldsAt, listOf, nameIn, textOf, textsOf, withoutExtension } from '../settings.js'
import { barePath, type Config, isOutput } from './config.js'
import { hasFrontMatter } from './files.js'
import { collectionPattern, datePlaceholders, fillPattern, hyphenate, pagePattern, routeOfUrl } from './permalinks.js'

/** What a Jekyll project adds to the state. */
export interface JekyllState extends ContentState {
  /** The documents of collections that have no pages. */
  unwritten?: Page[]
  /** Each collection's documents in Jekyll's order. Posts are newest first. */
  documents?: Record<string, Page[]>
  /** The part of the posts that each route shows through Liquid's `paginator`. */
  postPages?: Record<string, Pagination>
  data?: Fields
}

/** Where in a collection a file is. */
export interface Membership {
  label: string
  /** Its path inside the collection's folder. */
  inside: string
  /** The folders above `_posts`, which are categories. */
  above: string[]
  isDraft: boolean
}

interface Default {
  matches(name: string, type: string): boolean
  values: Fields
}

const DATED_NAME = /^(\d{4}-\d\d?-\d\d?)-(.+)$/
/** YAML takes a time with seconds and no zone to be in UTC. */
const YAML_TIME = /^\d{4}-\d\d?-\d\d?[T ]+\d\d?:\d\d:\d\d(?:\.\d+)?$/i
const MINUTE = 60_000

/** The collection that a file of the source is in, if any. */
export function membershipOf(name: string, { collections, collectionsDir }: Config): Membership | undefined {
  if (!name.startsWith(collectionsDir)) return undefined
  const parts = name.slice(collectionsDir.length).split('/')
  const at = parts.findIndex((part) => part === '_posts' || part === '_drafts')
  const label = at === -1 ? /^_(.+)/.exec(parts[0] as string)?.[1] : 'posts'
  if (label === undefined || parts.length === 1 || !Object.hasOwn(collections, label)) return undefined
  const inside = parts.slice(Math.max(at, 0) + 1).join('/')
  return { label, inside, above: parts.slice(0, Math.max(at, 0)), isDraft: parts[at] === '_drafts' }
}

/** The config's `defaults`, the strongest first: a longer path, then one with a type, then a later one. */
function defaultsOf({ fields, collectionsDir }: Config): Default[] {
  const scopes = listOf(fields.defaults).map((entry) => {
    const scope = fieldsAt(entry, 'scope')
    const type = textOf(scope.type)?.replace(/^(page|post|draft)$/, '$1s')
    return { folder: barePath(scope.path), type, values: fieldsAt(entry, 'values') }
  })
  scopes.reverse().sort((a, b) => b.folder.length - a.folder.length || Number(!a.type) - Number(!b.type))
  return scopes.map(({ folder, type, values }) => {
    const isIn = folder.includes('*')
      ? globMatcher([folder, `${folder}/**`])
      : (name: string) => name.startsWith(folder)
    const isUnder = (name: string): boolean => isIn(name) || isIn(name.replace(collectionsDir, ''))
    return { values, matches: (name, own) => (type === undefined || type === own) && isUnder(name) }
  })
}

function fillIn(data: Fields, values: Fields): Fields {
  for (const [key, value] of Object.entries(values)) {
    const own = data[key]
    if (own === undefined) data[key] = value
    else if (isRecord(own) && isRecord(value)) data[key] = fillIn({ ...own }, value)
  }
  return data
}

/** An instant on the site's clock, from which Jekyll takes the day in a URL. */
export function onSiteClock(date: Date, timeZone: string | undefined): Date {
  const time = date.getTime()
  const offset = timeZone ? offsetInZone(time + offsetInZone(time, timeZone) * MINUTE, timeZone) : 0
  return withOffset(new Date(time), offset)
}

function dateOf(page: Page, inName: string | undefined, timeZone: string | undefined): Date | undefined {
  const written = page.data.date || inName
  if (written === undefined) return undefined
  // Ruby passes over a year that is repeated after the time, as the `date` command prints it.
  const value = typeof written === 'string' ? written.replace(/^(\d{4})(-.*:\d\d) \1\b/, '$1$2') : written
  const zone = YAML_TIME.test(String(value)) ? undefined : timeZone
  return onSiteClock(
    parseDate(value, () => placeInPage(page, 'date'), zone),
    timeZone,
  )
}

/** The plural field may be words with spaces between them. The singular one is taken whole. */
function namesIn(data: Fields, singular: string, plural: string): string[] {
  const many = data[plural]
  return [...(typeof many === 'string' ? textsOf(many.split(/\s+/)) : textsOf(many)), ...textsOf(data[singular])]
}

function placeDocument(page: Page, member: Membership, config: Config, context: Context<JekyllState>): boolean {
  const { data } = page
  const { label, inside } = member
  const basename = path.posix.basename(withoutExtension(inside))
  const [, day, stem = basename] = DATED_NAME.exec(basename) ?? []
  if (label === 'posts' && !member.isDraft && day === undefined) {
    const message = 'This is not published, since the name of a post starts with its date, as in 2024-03-05-name.md.'
    context.notice({ code: 'UNDATED_POST', message, file: page.file })
    return false
  }
  const timeZone = context.state.site?.timeZone
  const isFree = label !== 'posts' && dateIfAny(data.date) === undefined
  const date = isFree && data.date ? undefined : dateOf(page, day, timeZone)
  const dateInUrl = date ?? onSiteClock(new Date(context._buildId ?? Date.now()), timeZone)
  page.date = label === 'posts' ? dateInUrl : date
  if (member.isDraft || scheduleOf(context, { date }, { file: page.file }).isHeldBack) data.draft = true
  const slug = textOf(data.slug) ?? stem
  const categories = [...new Set([...member.above, ...namesIn(data, 'category', 'categories')])]
  // A tag of signs alone could have no address.
  const tags = namesIn(data, 'tag', 'tags').filter(slugOf)
  Object.assign(data, { collection: label, slug, categories, tags })
  if (isUntitled(page)) page.title = stem.replace(/(^|-)(.)/gu, (_, gap, first) => (gap && ' ') + first.toUpperCase())
  const lowered = [...new Set(categories.map((category) => category.toLowerCase()))]
  const pattern = textOf(data.permalink) ?? collectionPattern(config, label)
  const dated = datePlaceholders(dateInUrl)
  const showsDate = label === 'posts' || Object.keys(dated).some((name) => pattern.includes(`:${name}`))
  if (date === undefined && showsDate) context.untracked('a page with no date has that of the build')
  const url = fillPattern(pattern, dated, {
    collection: label,
    path: withoutExtension(inside),
    name: hyphenate(basename).toLowerCase(),
    title: hyphenate(slug, 'pretty'),
    slug: hyphenate(slug).toLowerCase(),
    categories: lowered.join('/'),
    slugified_categories: lowered.map((category) => hyphenate(category)).join('/'),
    output_ext: '.html',
  })
  page.route = routeOfUrl(url, data.permalink)
  return true
}

function placePage(page: Page, name: string, config: Config): void {
  const { dir, name: basename } = path.posix.parse(name)
  const pattern = textOf(page.data.permalink) ?? pagePattern(config, basename)
  page.route = routeOfUrl(fillPattern(pattern, { path: dir, basename, output_ext: '.html' }), page.data.permalink)
  if (page.route === '/' && isUntitled(page)) page.title = textOf(config.fields.title) ?? page.title
}

/** `redirect_to` makes a page lead elsewhere. */
function redirect(page: Page, target: string, { base }: Config): void {
  const href = escapeHtml(/^\/(?!\/)/.test(target) ? base + target : target)
  const head = `<meta charset="utf-8"><title>Redirecting</title><meta name="robots" content="noindex">`
  page.text = `<!doctype html>\n<html lang="en">${head}<meta http-equiv="refresh" content="0; url=${href}"><p>This page has moved to <a href="${escapeHtml(target)}">${href}</a>.</p></html>\n`
  page.reader = undefined
  page.layout = ''
  page.data.unlisted = true
}

/** Jekyll writes pages that share a URL over each other, so the last one stays. Documents come after other pages. */
function withoutOverwritten(pages: Page[], context: Context<JekyllState>): Page[] {
  const shown = pages.filter((page) => !isDraft(page.data, (key) => placeInPage(page, key)))
  const rank = ({ data }: Page): number => Number(data.collection !== undefined)
  const byRoute = new Map<string, Page>()
  const overwritten = new Set<Page>()
  for (const page of shown.sort((a, b) => rank(a) - rank(b) || (String(a.file) < String(b.file) ? -1 : 1))) {
    const earlier = byRoute.get(page.route)
    byRoute.set(page.route, page)
    if (earlier === undefined) continue
    overwritten.add(earlier)
    const message = `This is not published, since ${page.file} is at ${page.route} too. Remove one, or give it another permalink.`
    context.warn({ code: 'OVERWRITTEN_PAGE', message, file: earlier.file })
  }
  return pages.filter((page) => !overwritten.has(page))
}

/** Makes the `arrange` of a Jekyll project. */
export function arranger(config: Config): (pages: Page[], context: Context<JekyllState>) => Page[] {
  return (pages, context) => {
    const defaults = defaultsOf(config)
    const stems = new Set(pages.map(({ file = '' }) => withoutExtension(file)))
    const unwritten: Page[] = []

    /** As on GitHub Pages, Markdown needs no front matter, and a README stands in for its folder's index. */
    function placeBare(page: Page, name: string): void {
      const hasIndex = stems.has(path.posix.join(page.file as string, '../index'))
      const asIndex = name.replace(/(?<=^|\/)readme(?=\.\w+$)/i, 'index')
      placePage(page, hasIndex ? name : asIndex, config)
      if (/(^|\/)(readme|licen[cs]e|copying)\.\w+$/i.test(hasIndex ? name : asIndex)) page.data.unlisted = true
    }

    function place(page: Page): boolean {
      const { data, file = '' } = page
      const name = nameIn(config.source, file)
      const member = membershipOf(name, config)
      const isBare = member?.label !== 'posts' && Object.keys(data).length === 0 && !hasFrontMatter(file)
      if (isBare && !isMarkdown(name)) {
        asItIs(page, member ? `${member.label}/${member.inside}` : name)
        return member === undefined || isOutput(config, member.label)
      }
      const types = member?.isDraft ? ['drafts', 'posts'] : [member?.label ?? 'pages']
      for (const each of defaults) if (types.some((type) => each.matches(name, type))) fillIn(data, each.values)
      if (flagOf(config.fields.unpublished)) delete data.published
      if (typeof data.title === 'number' || textOf(data.title)) page.title = String(data.title)
      const hasNoLayout = data.layout === null || data.layout === 'none'
      page.layout ??= hasNoLayout ? '' : textOf(data.layout)
      if (member && !placeDocument(page, member, config, context)) return false
      if (!member && isBare) placeBare(page, name)
      else if (!member) placePage(page, name, config)
      const [target] = textsOf(data.redirect_to)
      if (target !== undefined && /^(?:https?:|\/)/i.test(target)) redirect(page, target, config)
      if (member === undefined || isOutput(config, member.label)) return true
      if (context.settings.drafts || !isDraft(data, (key) => placeInPage(page, key))) unwritten.push(page)
      return false
    }

    context.state.unwritten = unwritten
    return withoutOverwritten(pages.filter(place), context)
  }
}
