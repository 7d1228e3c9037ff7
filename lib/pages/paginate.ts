import { PenstockError } from '../contracts/error.js'
import type { Pagination } from '../contracts/page.js'
import { urlOf } from '../base/route.js'

/** How a list is cut into pages. */
export interface PaginateOptions {
  /** Items on each page. `Infinity` puts them all on one. */
  size: number
  /** The route of a page by its number, from 1. */
  routeOf(page: number): string
  /** The most pages to make. Items past them are left out. */
  limit?: number | undefined
}

/** Cuts a list into pages. An empty list gives one empty page. */
export function paginate<Item>(
  items: readonly Item[],
  { size, routeOf, limit = Infinity }: PaginateOptions,
): { route: string; pagination: Pagination<Item> }[] {
  if (!(size >= 1) || Math.floor(size) !== size) {
    const reason = `A page of the list at ${routeOf(1)} cannot hold ${String(size)} items. Give a whole number from 1 up.`
    throw new PenstockError('BAD_OPTION', reason)
  }
  const step = Math.min(size, items.length || 1)
  const pages = Math.max(1, Math.min(Math.ceil(items.length / step), limit))
  const total = Math.min(items.length, pages * step)
  const routes = Array.from({ length: pages }, (_, index) => routeOf(index + 1))
  const urls = routes.map(urlOf)
  return routes.map((route, index) => ({
    route,
    pagination: {
      items: items.slice(index * step, (index + 1) * step),
      page: index + 1,
      pages,
      total,
      first: urls[0] as string,
      last: urls[pages - 1] as string,
      previous: urls[index - 1],
      next: urls[index + 1],
    },
  }))
}

/** The usual routes of a list: `/blog/`, then `/blog/page/2/`. `/blog.html` is followed by `/blog/page/2/` too. */
export function numberedRoute(first: string, page: number): string {
  return page === 1 ? first : `${first.replace(/(\/index)?\.html$|\/$/, '')}/page/${page}/`
}
