import {
  addGroups,
  allPages,
  type ContentState,
  type Context,
  editionOf,
  editionsOf,
  fieldOf,
  type GroupOptions,
  isListed,
  type Middleware,
  newestFirst,
  normalizeRoute,
  signed,
} from '../lib/plugin.js'

/** The state that `taxonomies` adds. */
export interface TaxonomiesState extends ContentState {
  /** The route of each taxonomy's index, without a language's prefix. */
  taxonomyIndexes?: string[]
}

/** The options of `taxonomies`. */
export interface TaxonomiesOptions {
  /** The items on each page of a list, unless its field has a `size` of its own. The default is 20. */
  pageSize?: number | undefined
}

/**
 * Groups all of the site's pages by some fields: `tags` gives `/tags/` and `/tags/<tag>/`. Use it after whatever adds
 * pages.
 */
export function taxonomies(
  fields: readonly string[] | Record<string, Partial<GroupOptions>> = ['tags'],
  { pageSize: size }: TaxonomiesOptions = {},
): Middleware<TaxonomiesState> {
  const entries: [string, Partial<GroupOptions>][] = Array.isArray(fields)
    ? fields.map((field) => [field, {}])
    : Object.entries(fields)
  const run = (context: Context<TaxonomiesState>): void => {
    const { state } = context
    const all = allPages(state)
    for (const [field, options] of entries) {
      // A collection that groups its pages by this field has given them lists already.
      const pages = all.filter((page) => fieldOf(page, field) != null && !page.terms?.[field] && isListed(page))
      if (pages.length === 0) continue
      const { url = `/${field}/:value/`, index = `/${field}/` } = options
      ;(state.taxonomyIndexes ??= []).push(normalizeRoute(index))
      for (const edition of editionsOf(state.site)) {
        const own = pages.filter((page) => editionOf(state.site, page).code === edition.code)
        addGroups(context, newestFirst(own), field, edition, { size, ...options, url, index })
      }
    }
  }
  return signed(run, 'taxonomies', fields)
}
