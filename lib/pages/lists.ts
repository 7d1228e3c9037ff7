import type { Context } from '../contracts/context.js'
import { type ContentState, type Page } from '../contracts/page.js'
import { createPage } from '../base/page.js'
import { flagOf } from './drafts.js'
import { type Edition, editionsOf } from './language.js'
import { GENERATED_READER } from './list-html.js'
import { numberedRoute, paginate } from './paginate.js'

/** How many items a page of a list holds, unless an option says otherwise. */
const PAGE_SIZE = 20

/** A page that no author wrote. */
export interface GeneratedPageFields {
  /** What goes in `page.generated`. */
  kind: string
  edition: Edition
  /** With the edition's prefix. */
  route: string
  title: string
  layout?: string | undefined
}

/** A list to be cut into pages. */
export interface ListFields extends GeneratedPageFields {
  size?: number | undefined
  limit?: number | undefined
  group?: string | undefined
}

/** The page at a folder's route, however its author spelled the route. */
export function pageAt({ content }: ContentState, route: string): Page | undefined {
  if (!route.endsWith('/')) return content[route]
  return content[route] ?? content[route.slice(0, -1)] ?? content[`${route}index.html`]
}

/** For each `state.content`, its routes that have capitals, by their lower case. */
const capitalized = new WeakMap<object, Map<string, string>>()

function capitalizedIn({ content }: ContentState): Map<string, string> {
  let routes = capitalized.get(content)
  if (routes === undefined) {
    const withCapitals = Object.keys(content).filter((route) => route !== route.toLowerCase())
    routes = new Map(withCapitals.map((route) => [route.toLowerCase(), route]))
    capitalized.set(content, routes)
  }
  return routes
}

/** Routes that differ only in case cannot both be written, so a page made beside such a twin would be a dead link. */
function pageInAnyCase(state: ContentState, route: string): Page | undefined {
  const lower = route.toLowerCase()
  return pageAt(state, route) ?? pageAt(state, capitalizedIn(state).get(lower) ?? lower)
}

/** Gives the page at a route, and makes one if there is none. Made pages at one route in each language are paired. */
export function ensurePage(context: Context<ContentState>, fields: GeneratedPageFields): Page {
  const { state } = context
  const { kind, edition, route, title, layout } = fields
  const existing = pageInAnyCase(state, route)
  if (existing) return existing
  const page = createPage(context, { route, title, layout, reader: GENERATED_READER })
  page.generated = kind
  state.content[route] = page
  if (route !== route.toLowerCase()) capitalizedIn(state).set(route.toLowerCase(), route)
  if (edition.code !== undefined) {
    page.language = edition.code
    const translations = editionsOf(state.site)
      .flatMap(({ prefix }) => state.content[prefix + route.slice(edition.prefix.length)] ?? [])
      .filter((other) => other.generated === kind)
    for (const translation of translations) translation.translations = translations
  }
  return page
}

/**
 * Adds the pages of a list and gives the first. A page that an author wrote at one of its routes stays, and gains the
 * `pagination`. A list that is there already is left alone.
 */
export function addList(context: Context<ContentState>, items: readonly Page[], fields: ListFields): Page {
  const first = ensurePage(context, fields)
  if (first.pagination) return first
  const { size = PAGE_SIZE, limit, group, layout } = fields
  const routeOf = (number: number): string => (number === 1 ? first.route : numberedRoute(fields.route, number))
  for (const { route, pagination } of paginate(items, { size, limit, routeOf })) {
    const page = ensurePage(context, { ...fields, route, title: first.title })
    page.pagination = pagination
    page.layout ??= layout
    if (group !== undefined) page.group = group
  }
  return first
}

/** Sets `previous` and `next` on pages that have neither yet. */
export function linkNeighbours(pages: readonly Page[]): void {
  const free = pages.filter((page) => page.previous === undefined && page.next === undefined)
  for (let index = 1; index < free.length; index++) {
    const [before, after] = [free[index - 1] as Page, free[index] as Page]
    before.next = after
    after.previous = before
  }
}

/** The dated pages, newest first, and then the others. Pages of one date keep their order. */
export function newestFirst(pages: readonly Page[]): Page[] {
  // Comparing numbers in one array is several times quicker than reaching each page's date at each comparison.
  const times = new Float64Array(pages.map((page) => page.date?.getTime() ?? -Number.MAX_VALUE))
  const order = pages.map((_, index) => index)
  order.sort((left, right) => (times[right] as number) - (times[left] as number))
  return order.map((index) => pages[index] as Page)
}

/** The site's pages in reading order. On an object this large, `Object.values` takes twice as long. */
export function allPages({ content = {} }: Partial<ContentState>): Page[] {
  return Object.keys(content).map((route) => content[route] as Page)
}

/** Whether a page belongs in lists, feeds and navigation: an author wrote it, and didn't say `unlisted: true`. */
export function isListed(page: Page): boolean {
  return page.reader !== GENERATED_READER && !flagOf(page.data.unlisted) && !page.route.endsWith('/404.html')
}

/** Whether a file is named as its folder's page. */
export function isIndexFile(file: string): boolean {
  return /(^|\/)(_?index|readme)\.\w+$/i.test(file)
}
