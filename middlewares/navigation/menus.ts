import {
  type ContentState,
  currentPage,
  editionOf,
  linkNeighbours,
  type Page,
  type PageContext,
  translate,
} from '../../lib/plugin.js'
import { type Folder, foldersIn, isFolder } from './tree.js'

/** A link in the site's navigation. */
export interface NavigationEntry {
  title: string
  url: string
  /** Whether it leads to the page that is being rendered. */
  current?: boolean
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
  /** The key of the menu that holds this one's folder, and that folder's URL. */
  above?: { key: string; url: string }
}

/** Up to this many entries, every page shows them all. */
const WHOLE = 100
/** Past that, a page shows its own branch, and at each level of it the run of this many entries that it is in. */
const RUN = 20

/** Posts, and the folders of posts inside a blog, such as its years, are reached through its index instead. */
function entriesOf(folder: Folder): (Page | Folder)[] {
  const entries: (Page | Folder)[] = []
  for (const child of folder.children) {
    if (!isFolder(child)) {
      if (child.date === undefined) entries.push(child)
    } else if (!(folder.dated && child.dated && folder.parent)) {
      for (const entry of child.page ? [child] : entriesOf(child)) entries.push(entry)
    }
  }
  return entries
}

function pageOf(entry: Page | Folder): Page {
  return isFolder(entry) ? (entry.page as Page) : entry
}

function linkOf(entry: Page | Folder, children: NavigationEntry[] = []): NavigationEntry {
  const { title, url } = pageOf(entry)
  return { title, url, children }
}

function wholeTree(folder: Folder): NavigationEntry[] {
  return entriesOf(folder).map((entry) => linkOf(entry, isFolder(entry) ? wholeTree(entry) : []))
}

function readingOrder(folder: Folder, pages: Page[] = []): Page[] {
  for (const entry of entriesOf(folder)) {
    pages.push(pageOf(entry))
    if (isFolder(entry)) readingOrder(entry, pages)
  }
  return pages
}

function addRuns(state: MenusState, folder: Folder, key: string, above?: Menu['above']): void {
  const entries = entriesOf(folder)
  const more = translate(state, folder.edition.code, 'theme.more')
  const moreAt = (index: number): NavigationEntry[] =>
    entries[index] ? [{ ...linkOf(entries[index]), title: more }] : []
  for (let start = 0; start === 0 || start < entries.length; start += RUN) {
    const runKey = start === 0 ? key : `${key} ${start}`
    const run = entries.slice(start, start + RUN)
    const links = [...moreAt(start - 1), ...run.map((entry) => linkOf(entry)), ...moreAt(start + RUN)]
    ;(state.menus ??= {})[runKey] = JSON.stringify({ entries: links, above } satisfies Menu)
    for (const entry of run) {
      const page = pageOf(entry)
      page.menu = isFolder(entry) ? entry.route : runKey
      if (isFolder(entry)) addRuns(state, entry, entry.route, { key: runKey, url: page.url })
    }
  }
}

/** Makes an edition's menus, and links each page to its folder's page and to its neighbours. */
export function addMenus(state: MenusState, root: Folder): void {
  const ordered = readingOrder(root)
  if (ordered.length > WHOLE) addRuns(state, root, root.route)
  else (state.menus ??= {})[root.route] = JSON.stringify({ entries: wholeTree(root) } satisfies Menu)

  const apart = new Set<Page | undefined>()
  for (const folder of foldersIn(root)) {
    const pages = folder.children.map(pageOf).filter((page) => page !== undefined)
    if (folder.page) for (const page of pages) page.parent = folder.page
    if (!folder.dated) continue
    linkNeighbours(folder.posts)
    // A blog's index, and the likes of "About" beside its posts, are not chapters to be read in turn.
    apart.add(folder.page)
    for (const child of folder.children) if (!isFolder(child) && child.date === undefined) apart.add(child)
  }
  linkNeighbours((root.page ? [root.page, ...ordered] : ordered).filter((page) => !apart.has(page)))
}

/** The navigation as the page that is being rendered shows it. */
export function navigationOf(context: PageContext): NavigationEntry[] {
  const { menus, site } = context.state as Partial<MenusState>
  const page = currentPage(context)
  const read = (key: string): Menu => JSON.parse(menus?.[key] ?? '{"entries":[]}') as Menu
  let menu = read(page?.menu ?? `${editionOf(site, page).prefix}/`)
  while (menu.above) {
    const { entries, above } = menu
    menu = read(above.key)
    ;(menu.entries.find((entry) => entry.url === above.url) as NavigationEntry).children = entries
  }
  markCurrent(menu.entries, page?.pagination?.first ?? page?.url)
  return menu.entries
}

function markCurrent(entries: NavigationEntry[], url: string | undefined): void {
  for (const entry of entries) {
    if (entry.url === url) entry.current = true
    markCurrent(entry.children, url)
  }
}
