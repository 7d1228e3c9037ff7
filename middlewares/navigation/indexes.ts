import {
  addList,
  type ContentState,
  type Context,
  ensurePage,
  flagOf,
  type GeneratedPageFields,
  newestFirst,
  type Page,
  pageAt,
  translate,
  translatedSiteField,
} from '../../lib/plugin.js'
import { type Node, pagesOf } from './outline.js'
import { type Folder, isFolder, titleOfFolder } from './tree.js'

/** How folders' indexes are made. */
export interface IndexOptions {
  size: number | undefined
  /** Whether a layout would show a list under an index that an author wrote. */
  showsList(layout: string | undefined): boolean
  /** Whether pages that no list shows can be reached through the navigation. */
  hasNavigation: boolean
}

function wantsList(page: Page, folder: Folder, { showsList }: IndexOptions): boolean {
  const chosen = flagOf(page.data.list)
  if (chosen !== undefined) return chosen
  return folder.children.length > 0 && showsList(page.layout) && (folder.dated || page.body.trim() === '')
}

function fieldsOf(state: ContentState, { route, edition, parent }: Folder): GeneratedPageFields {
  const homeTitle = (): string =>
    translatedSiteField(state, edition, 'title') ?? translate(state, edition.code, 'theme.home')
  return { kind: 'index', edition, route, title: parent ? titleOfFolder(route) : homeTitle() }
}

/** Gives an edition that has no home page one that lists the first page of each entry of the navigation. */
export function addHome(context: Context<ContentState>, root: Folder, nodes: Node[], size: number | undefined): void {
  if (pageAt(context.state, root.route)) return
  const firsts = nodes.flatMap((node) => pagesOf([node])[0] ?? [])
  root.page = addList(context, firsts, { ...fieldsOf(context.state, root), size })
}

/** Gives a folder, and each one below it, a paginated index. Returns the dated pages in them. */
export function addIndexes(context: Context<ContentState>, folder: Folder, options: IndexOptions): Page[] {
  const { state } = context
  const fields = fieldsOf(state, folder)
  const existing = folder.page ?? pageAt(state, folder.route)
  const index = existing ?? ensurePage(context, fields)
  // Under an unlisted index the folder is a heading in the navigation, as one with no index is.
  if (folder.parent === undefined || !flagOf(index.data.unlisted)) folder.page = index

  const below: Page[][] = []
  const others: Page[] = []
  for (const child of folder.children) {
    const isBlog = isFolder(child) && child.dated
    if (isFolder(child)) below.push(addIndexes(context, child, options))
    const page = isFolder(child) ? child.page : child
    if (page === undefined) continue
    // A blog's list holds its posts. Its subfolders of posts, and the site's other pages, are in the navigation.
    const isElsewhere = folder.dated && options.hasNavigation && (isBlog || folder.parent === undefined)
    if (!folder.dated || (page.date === undefined && !isElsewhere)) others.push(page)
  }
  const posts = below.length === 0 ? folder.posts : newestFirst([folder.posts, ...below].flat())
  if (existing === undefined || wantsList(existing, folder, options)) {
    const items = folder.dated ? posts.concat(others) : others
    addList(context, items, {
      ...fields,
      route: index.route,
      size: options.size,
      layout: existing?.layout || undefined,
    })
  }
  return posts
}
