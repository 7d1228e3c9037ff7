import { addGeneratedReader, type ContentState, type Context, type Middleware, signed } from '../lib/plugin.js'
import { addIndexes, type IndexOptions } from './navigation/indexes.js'
import { addMenus, navigationOf } from './navigation/menus.js'
import { foldersOf } from './navigation/tree.js'

/** What to make of the site's folders. */
export interface NavigationOptions {
  /** The folder that the pages were read from. */
  source: string
  /** `false` leaves folders without an index. */
  indexes: Omit<IndexOptions, 'hasNavigation'> | false
  /** Whether to make the menus, and link pages to their parents and neighbours. */
  menus: boolean
}

/** Gives each folder an index, and templates the helper `navigation`. It is a part of `site`. */
export function navigation({ source, indexes, menus }: NavigationOptions): Middleware<ContentState> {
  const run = (context: Context<ContentState>): void => {
    if (!indexes && !menus) return
    for (const root of foldersOf(context, source === '.' ? '' : `${source}/`)) {
      if (indexes) addIndexes(context, root, { ...indexes, hasNavigation: menus })
      if (menus) addMenus(context.state, root)
    }
  }
  const setup = (context: Context): void => {
    addGeneratedReader(context)
    context.helpers.navigation = signed(navigationOf, 'navigation')
  }
  return Object.assign(run, { setup })
}
