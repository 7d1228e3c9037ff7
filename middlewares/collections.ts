import {
  addGroups,
  addList,
  checkOptions,
  collectionIn,
  type CollectionsState,
  type Context,
  currentPage,
  editionOf,
  editionsOf,
  type GroupOptions,
  isListed,
  linkNeighbours,
  type Middleware,
  normalizeRoute,
  type OptionNames,
  type Page,
  type PageContext,
  reindexPages,
  routeByPattern,
  signed,
  translate,
  tryEach,
} from '../lib/plugin.js'
import { inEveryLanguage, isPatterns, pagesIn, pagesOf, type Source } from './collections/members.js'
import { rearrangeIfThinned } from './collections/removals.js'
import { type Schema, validate } from './collections/schema.js'
import { type Sort, sortPages } from './collections/sort.js'

/** The paginated list of a collection. */
export interface ListOptions {
  /** The route of its first page. The others add `page/2/` and so on. */
  url: string
  /** Its title, or a key for `t()`. The default is the collection's name. */
  title?: string | undefined
  /** Items on each page. The default is 20. */
  size?: number | undefined
  /** The most pages to make. */
  limit?: number | undefined
  /** Its template. */
  layout?: string | undefined
}

/** One named set of pages. */
export interface CollectionOptions {
  /** Where the items come from. The default is the folder with the collection's name. */
  from?: Source | undefined
  /** Checks each item's data. */
  schema?: Schema | undefined
  /** Return `false` to leave an item out. A page from a file stays in the site. */
  filter?: ((page: Page) => unknown) | undefined
  /** The default is newest first, and then reading order. */
  sort?: Sort | undefined
  /**
   * The route of each item, such as `/blog/:year/:slug`. By default pages stay where they are, and records go to
   * `/<name>/:slug`. With `false`, records get no pages.
   */
  url?: string | false | undefined
  /** The template of items that name none. */
  layout?: string | undefined
  /** Adds a paginated list. A string is its `url`. */
  list?: string | ListOptions | undefined
  /** Adds a paginated list for each value of a field, by the field's name. A string is the `url`. */
  groups?: Record<string, string | GroupOptions> | undefined
}

const COLLECTION_OPTIONS: OptionNames<CollectionOptions> = {
  from: 'unchecked',
  schema: 'unchecked',
  filter: true,
  sort: true,
  url: true,
  layout: true,
  list: { url: true, title: true, size: true, limit: true, layout: true },
  groups: { '*': { url: true, index: true, title: true, size: true, limit: true, layout: true } },
}

async function gather(context: Context<CollectionsState>, name: string, options: CollectionOptions): Promise<Page[]> {
  const { from = name, schema, filter } = options
  const pages = isPatterns(from)
    ? pagesIn(context, from, name)
    : await pagesOf(context, from as Source, name, options.url !== false)
  if (schema) await validate(pages, schema, name, context.state.site?.timeZone)
  const wanted = filter ? pages.filter((page) => filter(page)) : pages
  return wanted.flatMap((page) => (page.route === '' ? inEveryLanguage(context, page) : page))
}

function place({ state }: Context<CollectionsState>, pages: Page[], name: string, options: CollectionOptions): void {
  const { url, layout } = options
  if (layout !== undefined) for (const page of pages) page.layout ??= layout
  if (url === false) return
  const records = pages.filter((page) => page.route === '')
  const moving = url === undefined ? records : pages.filter((page) => page.route === '' || !page.data.permalink)
  if (moving.length === 0) return
  const routeOf = routeByPattern(url ?? `/${name}/:slug`, name, state.site?.stripPrefixes === true)
  tryEach(moving, 'BAD_ROUTE', (page) => (page.route = editionOf(state.site, page).prefix + routeOf(page)))
  reindexPages(state, records)
}

function arrange(context: Context<CollectionsState>, pages: Page[], name: string, options: CollectionOptions): void {
  const { state } = context
  const list = typeof options.list === 'string' ? { url: options.list } : options.list
  for (const edition of editionsOf(state.site)) {
    const own = pages.filter((page) => isListed(page) && editionOf(state.site, page).code === edition.code)
    const items = sortPages(own, options.sort)
    if (edition.code === undefined || edition.code === state.site?.language) state.collections[name] = items
    if (edition.code !== undefined) ((state.collectionsByLanguage ??= {})[edition.code] ??= {})[name] = items
    linkNeighbours(items.filter((page) => page.route !== ''))
    if (list) {
      const title = translate(state, edition.code, list.title ?? name.charAt(0).toUpperCase() + name.slice(1))
      addList(context, items, {
        ...list,
        kind: 'list',
        edition,
        route: edition.prefix + normalizeRoute(list.url),
        title,
      })
    }
    for (const [field, group] of Object.entries(options.groups ?? {})) {
      addGroups(context, items, field, edition, typeof group === 'string' ? { url: group } : group)
    }
  }
}

function collection(context: PageContext, name: string): Page[] {
  return collectionIn(context.state, name, currentPage(context)?.language) ?? []
}

/**
 * Makes named, sorted sets of pages, with their routes, neighbours, lists and groups. A definition that is a string is
 * its `from`. Use it after `content` and `languages`.
 */
export function collections<Name extends string>(
  definitions: Record<Name, string | CollectionOptions>,
): Middleware<CollectionsState<Name>> {
  const run = async (context: Context<CollectionsState>): Promise<void> => {
    checkOptions<Record<string, string | CollectionOptions>>(context, 'collections()', definitions, {
      '*': COLLECTION_OPTIONS,
    })
    context.state.content ??= {}
    context.state.collections = { ...context.state.collections }
    const gathered: [Page[], string, CollectionOptions][] = []
    for (const [name, definition] of Object.entries<string | CollectionOptions>(definitions)) {
      const options = typeof definition === 'string' ? { from: definition } : definition
      const pages = await gather(context, name, options)
      place(context, pages, name, options)
      context.state.collections[name] = pages
      gathered.push([pages, name, options])
    }
    // Lists come last, since a later collection may move a page onto or off a list's route.
    const arrangeAll = (isKept: (page: Page) => boolean): void => {
      for (const [pages, name, options] of gathered) arrange(context, pages.filter(isKept), name, options)
    }
    rearrangeIfThinned(
      context,
      gathered.flatMap(([pages]) => pages),
      arrangeAll,
    )
  }
  const setup = (context: Context): void => {
    context.helpers.collection = signed(collection, 'collection')
  }
  return signed(Object.assign(run, { setup }), 'collections', definitions) as Middleware<CollectionsState<Name>>
}
