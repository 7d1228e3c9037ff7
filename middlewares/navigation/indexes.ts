import type { Context } from '../../lib/contracts/context.js'
import type { ContentState, Page } from '../../lib/contracts/page.js'
import { addList, ensurePage, type GeneratedFields, newestFirst, pageAt } from '../collections/lists.js'
import { siteText, translate } from '../languages/translate.js'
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

  const dated: Page[] = []
  const undated: Page[] = []
  for (const child of folder.children) {
    if (isFolder(child)) {
      for (const page of addIndexes(context, child, options)) dated.push(page)
      const page = child.page as Page
      if (page.date !== undefined) dated.push(page)
      // A blog's list holds posts: its subfolders of posts, and the site's other pages, are in the navigation.
      else if (!folder.dated || !options.hasNavigation || (folder.parent && !child.dated)) undated.push(page)
    } else if (child.date !== undefined) dated.push(child)
    else if (!folder.dated || folder.parent || !options.hasNavigation) undated.push(child)
  }
  const posts = newestFirst(dated)
  if (existing === undefined || wantsList(existing, folder, options)) {
    const items = folder.dated ? posts.concat(undated) : undated
    addList(context, items, {
      ...fields,
      route: folder.page.route,
      size: options.size,
      layout: existing?.layout || undefined,
    })
  }
  return posts
}
