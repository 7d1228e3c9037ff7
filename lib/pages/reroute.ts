import { PenstockError } from '../contracts/error.js'
import type { ContentState, Page } from '../contracts/page.js'
import { tryEach } from './fields.js'
import { allPages } from './lists.js'

function nameOf(page: Page): string {
  return page.file ?? `the item "${page.title}"`
}

/**
 * Files each page of `state.content` under the route that it now has, in the same order, and then the `added` pages.
 * A generated page gives way to any other at its route; two others are an error that names both.
 */
export function reindexPages(state: ContentState, added: readonly Page[] = []): void {
  const content: ContentState['content'] = Object.create(Object.getPrototypeOf(state.content))
  tryEach(allPages(state).concat(added), 'ROUTE_CLASH', (page) => {
    const other = content[page.route]
    if (other === undefined || (other.generated !== undefined && page.generated === undefined))
      content[page.route] = page
    else if (page.generated === undefined) {
      const reason = `Both ${nameOf(other)} and ${nameOf(page)} would be at ${page.route}. Give one of them another slug.`
      throw new PenstockError('ROUTE_CLASH', reason, { file: page.file })
    }
  })
  state.content = content
}
