import {
  addList,
  type ContentState,
  type Context,
  ensurePage,
  type GeneratedFields,
  newestFirst,
  type Page,
  pageAt,
  siteText,
  translate,
} from '../../lib/plugin.js'
import { type Folder, isFolder } from './tree.js'

/** How folders' indexes are made. */
export interface IndexOptions {
  size: number | undefined
  /** Whether a layout would show a list under an index that an author wrote. */
  showsList(layout: string | undefined): boolean
  /** Whether pages that no list shows can be reached through the navigation. */
  hasNavigation: boolean
}

/** `02-getting-started` is "Getting started". */
function titleOf(route: string): string {
  const name = route.slice(route.lastIndexOf('/', route.length - 2) + 1, -1)
  const words = name.replace(/^\d{1,3}[-_. ]+(?=\p{L})/u, '').replace(/(?<=\p{L})[-_]+|[-_]+(?=\p{L})/gu, ' ')
  return words.trim().replace(/^./u, (first) => first.toUpperCase()) || name
}

function wantsList(page: Page, folder: Folder, { showsList }: IndexOptions): boolean {
  if (typeof page.data.list === 'boolean') return page.data.list
  return folder.children.length > 0 && showsList(page.layout) && (folder.dated || page.body.trim() === '')
}

/** Gives a folder, and each one below it, a paginated index. Returns the dated pages in them. */
export function addIndexes(context: Context<ContentState>, folder: Folder, options: IndexOptions): Page[] {
  const { state } = context
  const { route, edition } = folder
  const title = folder.parent
    ? titleOf(route)
    : (siteText(state, edition, 'title') ?? translate(state, edition.code, 'theme.home'))
  const fields: GeneratedFields = { kind: 'index', edition, route, title }
  const existing = folder.page ?? pageAt(state, route)
  folder.page = existing ?? ensurePage(context, fields)

  const below: Page[][] = []
  const others: Page[] = []
  for (const child of folder.children) {
    const isBlog = isFolder(child) && child.dated
    if (isFolder(child)) below.push(addIndexes(context, child, options))
    const page = isFolder(child) ? (child.page as Page) : child
    // A blog's list holds its posts. Its subfolders of posts, and the site's other pages, are in the navigation.
    const isElsewhere = folder.dated && options.hasNavigation && (isBlog || folder.parent === undefined)
    if (!folder.dated || (page.date === undefined && !isElsewhere)) others.push(page)
  }
  const posts = below.length === 0 ? folder.posts : newestFirst([folder.posts, ...below].flat())
  if (existing === undefined || wantsList(existing, folder, options)) {
    const items = folder.dated ? posts.concat(others) : others
    addList(context, items, {
      ...fields,
      route: folder.page.route,
      size: options.size,
      layout: existing?.layout || undefined,
    })
  }
  return posts
}
