// The order of each collection, and the list of posts that a theme's layout would show.
import { createPage } from '../../base/page.js'
import type { Context } from '../../contracts/context.js'
import type { Page } from '../../contracts/page.js'
import { editionOf } from '../../pages/language.js'
import { allPages, ensurePage, isListed } from '../../pages/lists.js'
import { numberedRoute, paginate } from '../../pages/paginate.js'
import { fieldsAt, textOf, textsOf } from '../settings.js'
import type { Config } from './config.js'
import type { JekyllState } from './documents.js'
import { fillPattern, routeOfUrl } from './permalinks.js'

const LIST_LAYOUT = /^(?:home|blog|posts|archives?)$/

function compare(left: unknown, right: unknown): number {
  if (left == null || right == null) return Number(left == null) - Number(right == null)
  if (typeof left === 'number' && typeof right === 'number') return left - right
  return Number(String(left) > String(right)) - Number(String(left) < String(right))
}

/** By `order` or `sort_by`, and then by date and path. */
function sorted(pages: Page[], label: string, { collections }: Config): Page[] {
  const order = textsOf(collections[label]?.order)
  const field = textOf(collections[label]?.sort_by)
  function keyOf({ file = '', data }: Page): unknown {
    const place = order.findIndex((name) => file.endsWith(`_${label}/${name}`))
    return place === -1 ? field && data[field] : place
  }
  pages.sort(
    (a, b) => compare(keyOf(a), keyOf(b)) || compare(a.date?.getTime(), b.date?.getTime()) || compare(a.file, b.file),
  )
  return label === 'posts' ? pages.reverse() : pages
}

/** The page that shows the posts: one that is written or laid out for that, or else a new one. */
function blogPage(context: Context<JekyllState>, config: Config): Page {
  const { state } = context
  const pages = allPages(state).filter((page) => isListed(page) && page.data.collection === undefined)
  const home = state.content['/']
  const found =
    pages.find(({ body }) => body.includes('paginator.')) ??
    [home, ...pages].find((page) => page && LIST_LAYOUT.test(String(page.data.layout))) ??
    [home].find((page) => page && (page.body.trim() === '' || page.body.includes('site.posts')))
  if (found) return found
  const isBlog = home === undefined && Object.keys(config.collections).length === 1
  const title = isBlog ? (state.site?.title ?? 'Posts') : 'Posts'
  return ensurePage(context, {
    kind: 'list',
    edition: editionOf(state.site, undefined),
    route: isBlog ? '/' : '/posts/',
    title,
  })
}

function listPosts(context: Context<JekyllState>, posts: Page[], config: Config): void {
  const { state } = context
  const { fields } = config
  const first = blogPage(context, config)
  const body = first.generated ? '' : first.body
  const hasPaginator = body.includes('paginator.')
  if (!hasPaginator && body.includes('site.posts')) return
  const size = Number(fields.paginate ?? fieldsAt(fields, 'pagination').per_page) || undefined
  const folder = first.route.replace(/\.html$/, '/')
  const pattern = textOf(fields.paginate_path) ?? (fields.paginate ? '/page:num' : undefined)
  function routeOf(number: number): string {
    if (number === 1) return first.route
    if (pattern === undefined) return numberedRoute(folder, number)
    return routeOfUrl(fillPattern(`${pattern}/`, { num: String(number) }))
  }
  for (const { route, pagination } of paginate(posts, { size: size ?? Infinity, routeOf })) {
    if (hasPaginator) {
      const copy = createPage(context, { ...first, route, data: { title: first.data.title, unlisted: true } })
      state.content[route] ??= Object.assign(copy, { generated: 'list' })
      state.postPages = Object.assign(state.postPages ?? {}, { [route]: pagination })
    } else {
      const edition = editionOf(state.site, first)
      ensurePage(context, { kind: 'list', edition, route, title: first.title }).pagination = pagination
    }
  }
}

/** Sorts each collection for Liquid, and lists the posts. */
export function addLists(context: Context<JekyllState>, config: Config): void {
  const { state } = context
  const pages = [...allPages(state), ...(state.unwritten ?? [])]
  const documentsOf = (label: string): Page[] => pages.filter(({ data }) => data.collection === label)
  const labels = Object.keys(config.collections)
  state.documents = Object.fromEntries(labels.map((label) => [label, sorted(documentsOf(label), label, config)]))
  delete state.unwritten
  const posts = (state.documents.posts ?? []).filter((post) => isListed(post) && post.data.hidden !== true)
  if (posts.length > 0) listPosts(context, posts, config)
}
