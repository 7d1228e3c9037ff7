import { allPages, type CollectionsState, type Context, type Page } from '../../lib/plugin.js'

/**
 * Arranges collections now, so that later middlewares see their lists and neighbours, and again if one of those removes
 * a member from the site, so that nothing links to it. `arrange` gets a test for the members to keep.
 */
export function rearrangeIfThinned(
  context: Context<CollectionsState>,
  members: readonly Page[],
  arrange: (isKept: (page: Page) => boolean) => void,
): void {
  const { state } = context
  const listed = (): Page[] => allPages(state).filter((page) => page.pagination !== undefined)
  const earlier = new Set(listed())
  arrange(() => true)
  const lists = listed().filter((page) => !earlier.has(page))

  context.afterMiddlewares(() => {
    const isKept = (page: Page): boolean => page.route === '' || state.content[page.route] !== undefined
    if (members.every(isKept)) return
    const removedLists = lists.filter((list) => !isKept(list))
    const own = new Set(lists)
    for (const list of lists) delete list.pagination
    for (const member of members) {
      delete member.previous
      delete member.next
      for (const [field, terms] of Object.entries(member.terms ?? {})) {
        if (terms.some((term) => own.has(term))) delete member.terms?.[field]
      }
    }
    arrange(isKept)
    const emptied = lists.filter((list) => list.generated !== undefined && list.file === undefined && !list.pagination)
    for (const { route } of new Set([...emptied, ...removedLists])) delete state.content[route]
  })
}
