import { type ContentState, type Context, type Middleware, projectPath, signed } from '../lib/plugin.js'
import { addHome, addIndexes } from './navigation/indexes.js'
import { type NavigationList, resolveList } from './navigation/list.js'
import { addMenus, navigationOf } from './navigation/menus.js'
import { nodesIn } from './navigation/outline.js'
import { foldersOf } from './navigation/tree.js'

/** The options of `navigation`. */
export interface NavigationOptions {
  /** The folder that the pages were read from. The default is `content`. */
  content?: string | undefined
  /** The entries, written out. By default they follow the folders. `false` makes none, and links no neighbours. */
  entries?: NavigationList | boolean | undefined
  /** `false` leaves folders without a paginated index. With `'home'` only a site that has no home page gets one. */
  indexes?: boolean | 'home' | undefined
  /** The items on each page of an index. The default is 20. */
  pageSize?: number | undefined
  /** Whether a layout shows `page.pagination`. If not, an index that an author wrote gets no list. By default all do. */
  showsList?: ((layout: string | undefined) => boolean) | undefined
}

/**
 * Gives each folder an index, each page its `parent`, `previous` and `next`, and templates the helper `navigation`. Use
 * it after whatever adds pages.
 */
export function navigation(options: NavigationOptions = {}): Middleware<ContentState> {
  const { entries = true, indexes = true, pageSize: size, showsList = () => true } = options
  const run = (context: Context<ContentState>): void => {
    if (!indexes && !entries) return
    context.state.content ??= {}
    const source = projectPath(options.content ?? 'content')
    for (const root of foldersOf(context, source === '.' ? '' : `${source}/`)) {
      if (indexes === true) addIndexes(context, root, { size, showsList, hasNavigation: entries !== false })
      const isList = typeof entries !== 'boolean'
      const nodes = isList ? resolveList(context, entries, root, source) : nodesIn(root)
      if (indexes === 'home') addHome(context, root, nodes, size)
      if (entries) addMenus(context.state, root, nodes, isList ? 'list' : 'folders')
    }
  }
  const setup = (context: Context): void => {
    context.helpers.navigation = signed(navigationOf, 'navigation')
  }
  return signed(Object.assign(run, { setup }), 'navigation', options)
}
