import {
  allPages,
  type CollectionsState,
  type Context,
  editionOf,
  fileWithoutLanguage,
  isIndexFile,
  isListed,
  isRecord,
  type Middleware,
  newestFirst,
  type Page,
  withoutOrderPrefixes,
} from '../../lib/plugin.js'
import { collections } from '../collections.js'

type Folders = Map<string, Page[]>

/** The top folder that a page is in. A folder's own page is not in it. */
function folderOf(page: Page, prefix: string): string | undefined {
  const file = page.file === undefined ? '' : (fileWithoutLanguage(page) ?? '')
  const slash = file.startsWith(prefix) ? file.indexOf('/', prefix.length) : -1
  if (slash === -1 || (!file.includes('/', slash + 1) && isIndexFile(file))) return undefined
  return file.slice(prefix.length, slash)
}

/** The listed pages by language, and then by top folder. */
function groupPages(state: CollectionsState, content: string): Map<string | undefined, Folders> {
  const languages = new Map<string | undefined, Folders>()
  const prefix = content === '.' ? '' : `${content}/`
  for (const page of allPages(state)) {
    const folder = folderOf(page, prefix)
    if (folder === undefined || !isListed(page)) continue
    const name = state.site?.stripPrefixes ? withoutOrderPrefixes(folder) : folder
    const code = state.site?.languages && editionOf(state.site, page).code
    const folders: Folders = languages.get(code) ?? new Map()
    const pages = folders.get(name) ?? []
    pages.push(page)
    folders.set(name, pages)
    languages.set(code, folders)
  }
  return languages
}

/** Makes each top folder of `content` a collection, newest first, unless one has its name. It changes no page. */
export function folderCollections(content: string): Middleware<CollectionsState> {
  const run = ({ state }: Context<CollectionsState>) => {
    const defined = state.collections ?? {}
    if (!isRecord(defined)) return
    for (const [code, folders] of groupPages(state, content)) {
      const free = [...folders].filter(([name]) => !Object.hasOwn(defined, name))
      const added = Object.fromEntries(free.map(([name, pages]) => [name.normalize(), newestFirst(pages)]))
      if (code === undefined || code === state.site?.language) state.collections = { ...defined, ...added }
      if (code === undefined) continue
      state.collectionsByLanguage ??= {}
      state.collectionsByLanguage[code] = { ...state.collectionsByLanguage[code], ...added }
    }
  }
  // That gives templates the helper `collection`.
  return Object.assign(run, { setup: collections({}).setup })
}
