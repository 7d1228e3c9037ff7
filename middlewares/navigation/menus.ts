import {
  type ContentState,
  currentPage,
  editionOf,
  linkNeighbours,
  type Page,
  type PageContext,
  translate,
} from '../../lib/plugin.js'
import { type Node, pagesOf } from './outline.js'
import { type Folder, foldersIn, isFolder } from './tree.js'

/** An entry of the site's navigation. */
export interface NavigationEntry {
  title: string
  /** The heading of a group has none. */
  url?: string | undefined
  /** Whether it leads to the page that is being rendered. */
  current?: boolean
  /** Whether it leads off the site. */
  external?: boolean | undefined
  children: NavigationEntry[]
}

/**
 * The menus by key, each as JSON. A page thus depends on a string or two, which many pages share, and not on the title
 * and route of every page that its menu shows.
 */
export interface MenusState extends ContentState {
  menus?: Record<string, string>
}

interface Menu {
  entries: NavigationEntry[]
  /** The key of the menu that holds this one's entry, and the entry's position there. */
  above?: { key: string; at: number; isGroup: boolean } | undefined
}

/** Up to this many pages, every page shows them all. A list that an author arranged is worth more room. */
const WHOLE = { folders: 200, list: 400 }
/** Past that, a page shows its own branch, and at each level of it the run of this many entries that it is in. */
const RUN = { folders: 20, list: 100 }

function wholeTree(nodes: readonly Node[]): NavigationEntry[] {
  return nodes.map(({ title, url, external, children }) => ({ title, url, external, children: wholeTree(children) }))
}

/** A group whose entries are not shown leads to its first page, which shows them. */
function closed(node: Node): NavigationEntry {
  const { title, url = pagesOf(node.children)[0]?.url, external } = node
  return { title, url, external, children: [] }
}

function addRuns(menus: Record<string, string>, nodes: Node[], key: string, size: number, more: string): void {
  const moreAt = (level: Node[], index: number): NavigationEntry[] =>
    level[index] ? [{ ...closed(level[index]), title: more }] : []

  function add(level: Node[], levelKey: string, above: Menu['above']): void {
    for (let start = 0; start === 0 || start < level.length; start += size) {
      const runKey = start === 0 ? levelKey : `${levelKey} ${start}`
      const run = level.slice(start, start + size)
      const before = moreAt(level, start - 1)
      const entries = [...before, ...run.map(closed), ...moreAt(level, start + size)]
      menus[runKey] = JSON.stringify({ entries, above } satisfies Menu)
      for (const [index, { url, page, children }] of run.entries()) {
        const ownKey = children.length === 0 ? runKey : `${runKey}>${index}`
        if (page) page.menu = ownKey
        if (children.length > 0)
          add(children, ownKey, { key: runKey, at: before.length + index, isGroup: url === undefined })
      }
    }
  }
  add(nodes, key, undefined)
}

/** Makes an edition's menus, and links each page to its folder's page and to its neighbours. */
export function addMenus(state: MenusState, root: Folder, nodes: Node[], kind: 'folders' | 'list'): void {
  const ordered = pagesOf(nodes)
  const menus = (state.menus ??= {})
  if (ordered.length <= WHOLE[kind]) menus[root.route] = JSON.stringify({ entries: wholeTree(nodes) } satisfies Menu)
  else addRuns(menus, nodes, root.route, RUN[kind], translate(state, root.edition.code, 'theme.more'))

  if (kind === 'list')
    linkNeighbours([...new Set(ordered)].filter((page) => page.pagination?.items[0]?.date === undefined))
  const apart = new Set<Page | undefined>()
  for (const folder of foldersIn(root)) {
    const pages = folder.children.flatMap((child) => (isFolder(child) ? (child.page ?? []) : child))
    if (folder.page) for (const page of pages) page.parent = folder.page
    if (!folder.dated) continue
    linkNeighbours(folder.posts)
    // A blog's index, and the likes of "About" beside its posts, are not chapters to be read in turn.
    apart.add(folder.page)
    for (const child of folder.children) if (!isFolder(child) && child.date === undefined) apart.add(child)
  }
  if (kind === 'list') return
  linkNeighbours((root.page ? [root.page, ...ordered] : ordered).filter((page) => !apart.has(page)))
}

/** The key of the menu that a page shows. */
export function menuKeyOf(page: Page | undefined, site: ContentState['site']): string {
  return page?.menu ?? `${editionOf(site, page).prefix}/`
}

/** The navigation as all pages of one menu show it. */
export function entriesOfMenu({ menus }: Partial<MenusState>, key: string): NavigationEntry[] {
  const read = (name: string): Menu => JSON.parse(menus?.[name] ?? '{"entries":[]}') as Menu
  let menu = read(key)
  while (menu.above) {
    const { entries, above } = menu
    menu = read(above.key)
    const opened = menu.entries[above.at] as NavigationEntry
    opened.children = entries
    if (above.isGroup) delete opened.url
  }
  return menu.entries
}

/** The navigation as the page that is being rendered shows it. */
export function navigationOf(context: PageContext): NavigationEntry[] {
  const state = context.state as Partial<MenusState>
  const page = currentPage(context)
  const entries = entriesOfMenu(state, menuKeyOf(page, state.site))
  markCurrent(entries, page?.pagination?.first ?? page?.url)
  return entries
}

function markCurrent(entries: NavigationEntry[], url: string | undefined): void {
  for (const entry of entries) {
    if (url !== undefined && entry.url === url) entry.current = true
    markCurrent(entry.children, url)
  }
}
