import {
  allPages,
  type ContentState,
  type Context,
  type Edition,
  editionOf,
  editionsOf,
  fileWithoutLanguage,
  isIndexFile,
  isListed,
  newestFirst,
  type Page,
  pageAt,
  withoutOrderPrefixes,
} from '../../lib/plugin.js'
import { byPosition, positionOf } from './order.js'

/** A folder of the site, by its route. */
export interface Folder {
  route: string
  edition: Edition
  parent: Folder | undefined
  /** The page at its route. */
  page: Page | undefined
  /** Its pages and folders, in reading order. */
  children: (Page | Folder)[]
  /** Whether it reads like a blog: it holds a dated page, or most pages below it are dated. */
  dated: boolean
  /** Its own dated pages, newest first. */
  posts: Page[]
}

/** Tells a folder from a page. */
export function isFolder(entry: Page | Folder): entry is Folder {
  return (entry as Partial<Folder>).edition !== undefined
}

/** `02-getting-started` is "Getting started". */
export function titleOfFolder(route: string): string {
  const name = route.slice(route.lastIndexOf('/', route.length - 2) + 1, -1)
  const words = name.replace(/^\d{1,3}[-_. ]+(?=\p{L})/u, '').replace(/(?<=\p{L})[-_]+|[-_]+(?=\p{L})/gu, ' ')
  return words.trim().replace(/^./u, (first) => first.toUpperCase()) || name
}

function parentRoute(route: string): string {
  return route.slice(0, route.lastIndexOf('/', route.length - 2) + 1) || '/'
}

function asFolderRoute(route: string): string {
  if (route.endsWith('/')) return route
  return route.endsWith('/index.html') ? route.slice(0, -'index.html'.length) : `${route}/`
}

/** Where the pages were read from. */
interface Source {
  /** The content's folder and a slash. */
  start: string
  stripsPrefixes: boolean
}

/** The route of the folder that a page's file is in. */
function fileFolderOf(page: Page, { prefix }: Edition, source: Source): string | undefined {
  const file = fileWithoutLanguage(page)
  if (file === '' || !file.startsWith(source.start)) return undefined
  const folder = file.slice(source.start.length, file.lastIndexOf('/') + 1).normalize('NFC')
  return `${prefix}/${source.stripsPrefixes ? withoutOrderPrefixes(folder) : folder}`
}

/** The route of the folder that lists a page. One with a `permalink` stays with its file. */
function homeOf(page: Page, edition: Edition, source: Source): string {
  const folder = page.data.permalink === undefined ? undefined : fileFolderOf(page, edition, source)
  if (folder === undefined) return parentRoute(asFolderRoute(page.route))
  return isIndexFile(page.file as string) ? parentRoute(folder) : folder
}

function findPosts(folder: Folder): { pages: number; dated: number } {
  const count = { pages: 0, dated: 0 }
  const posts: Page[] = []
  for (const child of folder.children) {
    if (isFolder(child)) {
      const below = findPosts(child)
      count.pages += below.pages
      count.dated += below.dated
      if (child.page?.date) posts.push(child.page)
    } else {
      count.pages++
      if (child.date === undefined) continue
      count.dated++
      folder.dated = true
      posts.push(child)
    }
  }
  if (count.dated * 2 > count.pages) folder.dated = true
  folder.posts = newestFirst(posts)
  return count
}

/** Arranges the listed pages in folders, and gives each edition's root. `start` is the content's folder and a slash. */
export function foldersOf({ state }: Context<ContentState>, start: string): Folder[] {
  const source = { start, stripsPrefixes: state.site?.stripPrefixes === true }
  // By their routes in lower case, since two that differ only in case cannot both be written.
  const folders = new Map<string, Folder>()
  const find = (route: string): Folder | undefined => folders.get(route.toLowerCase())
  const placed = new Set<Folder>()
  const create = (route: string, edition: Edition, parent?: Folder): Folder => {
    const folder = { route, edition, parent, page: undefined, children: [], dated: false, posts: [] }
    folders.set(route.toLowerCase(), folder)
    return folder
  }
  const folderAt = (route: string, edition: Edition): Folder =>
    find(route) ?? create(route, edition, route === '/' ? undefined : folderAt(parentRoute(route), edition))
  const place = (folder: Folder): void => {
    if (folder.parent === undefined || placed.has(folder)) return
    placed.add(folder)
    place(folder.parent)
    folder.parent.children.push(folder)
  }

  const roots = editionsOf(state.site).map((edition) => create(`${edition.prefix}/`, edition))
  const pages = allPages(state).filter(
    (page) => isListed(page) || (page.generated === 'list' && page.pagination?.page === 1),
  )
  const homes = pages.map((page) => {
    const edition = editionOf(state.site, page)
    const home = homeOf(page, edition, source)
    return folderAt(home.startsWith(`${edition.prefix}/`) ? home : `${edition.prefix}/`, edition)
  })
  // An index with a slug or a permalink is still the page of its folder.
  const leftBehind = (page: Page): Folder | undefined => {
    if ((page.data.permalink ?? page.data.slug) === undefined || !isIndexFile(page.file ?? '')) return undefined
    const folder = find(fileFolderOf(page, editionOf(state.site, page), source) ?? '')
    return folder?.parent && !pageAt(state, folder.route) ? folder : undefined
  }
  for (const [index, page] of pages.entries()) {
    const own = leftBehind(page) ?? find(asFolderRoute(page.route))
    const home = homes[index] as Folder
    place(own ?? home)
    if (own) own.page = page
    else home.children.push(page)
  }
  for (const folder of folders.values()) {
    folder.children = byPosition(folder.children, (child) => positionOf(isFolder(child) ? child.page : child))
  }
  for (const root of roots) findPosts(root)
  return roots
}

/** A folder and all folders below it, each before those that it holds. */
export function foldersIn(folder: Folder, found: Folder[] = []): Folder[] {
  found.push(folder)
  for (const child of folder.children) if (isFolder(child)) foldersIn(child, found)
  return found
}
