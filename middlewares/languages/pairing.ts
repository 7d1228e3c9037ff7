import {
  allPages,
  type ContentState,
  type Context,
  copyPage,
  destinationOf,
  editionOf,
  fileWithoutLanguage,
  flagOf,
  groupBy,
  type Language,
  type Page,
  PenstockError,
  reindexPages,
  sortForReading,
  withoutFolder,
} from '../../lib/plugin.js'
import { standIn } from './stand-in.js'

/** A page's file without its language and extension. A folder's page, which a README beside an index is not, is the folder. */
function pathOf(page: Page, indexed: ReadonlySet<string>): string {
  const isBesideIndex = indexed.has(folderOf(page))
  return fileWithoutLanguage(page).replace(isBesideIndex ? /((^|\/)_?index)?\.\w+$/i : /((^|\/)readme)?\.\w+$/i, '')
}

function folderOf({ file = '' }: Page): string {
  return file.slice(0, file.lastIndexOf('/') + 1)
}

/** Gives each page its language and route, and returns the sets of translations, in reading order. */
function pair({ state }: Context<ContentState>, languages: readonly Language[]): Page[][] {
  const byFolder = new Map(languages.map((language) => [language.code.toLowerCase(), language]))
  const sets = new Map<string, Page[]>()
  const standard = editionOf(state.site, undefined) as Language
  const pages = allPages(state)
  const indexed = new Set(pages.filter(({ file = '' }) => /(^|\/)_?index\.\w+$/i.test(file)).map(folderOf))
  for (const page of pages) {
    const folders = (page.file ?? page.route).toLowerCase().split('/').slice(0, -1)
    // A page that has been given its language has its route too.
    const given = byFolder.get(page.language?.toLowerCase() ?? '')
    const own = given ?? byFolder.get(folders.find((folder) => byFolder.has(folder)) ?? '')
    const { code, prefix } = own ?? standard
    const bare = own ? withoutFolder(page.route, code) : page.route
    page.language = code
    if (!given && !page.data.permalink) page.route = prefix + bare
    const path = page.file === undefined ? bare : pathOf(page, indexed)
    const key = String(page.data.translationKey ?? path.normalize('NFC'))
    const set = sets.get(key) ?? []
    const twin = set.find((other) => other.language === code)
    if (twin) {
      const reason = `This page and ${twin.file} are the same page in "${code}". Remove one, or give it a translationKey of its own.`
      throw new PenstockError('TRANSLATION_CLASH', reason, { file: page.file })
    }
    sets.set(key, [...set, page])
  }
  return [...sets.values()]
}

/** Moves each page to its language's routes, stands in for missing translations, and links the translations. */
export function translatePages(context: Context<ContentState>, fallback: string | false): void {
  const { state } = context
  const languages = state.site?.languages as Language[]
  const sets = pair(context, languages).map((set) => {
    const original = set.find((page) => page.language === fallback) ?? (set[0] as Page)
    const { prefix } = editionOf(state.site, original)
    const bare = original.route.startsWith(`${prefix}/`) ? original.route.slice(prefix.length) : original.route
    return languages.flatMap((language) => {
      const page = set.find((candidate) => candidate.language === language.code)
      if (page || fallback === false || original.language !== fallback || !isHtmlRoute(bare)) return page ?? []
      return standIn(copyPage(context, original, language.code, language.prefix + bare), context, fallback)
    })
  })
  state.content = {}
  reindexPages(
    state,
    inReadingOrder(sets.map((pages) => ({ parts: fileWithoutLanguage(pages[0] as Page).split('/'), pages }))),
  )
  for (const set of sets) linkTranslations(set.filter((page) => state.content[page.route] === page))
  context.afterMiddlewares(() => {
    for (const set of sets) followChanges(state, set)
  })
}

/** A listed page does not lead to an unlisted translation. */
function linkTranslations(pages: Page[]): void {
  const listed = pages.filter((page) => !flagOf(page.data.unlisted))
  for (const page of pages) page.translations = listed.includes(page) ? listed : pages
}

/** A later middleware may have removed or unlisted a page. Its stand-ins go with it, since they hold its text. */
function followChanges({ content }: ContentState, set: readonly Page[]): void {
  const isGone = (page: Page): boolean => content[page.route] === undefined
  for (const page of set) {
    const original = set.find(({ language }) => language === page.contentLanguage)
    if (original && isGone(original) && content[page.route] === page) delete content[page.route]
  }
  const isHidden = (page: Page): boolean => isGone(page) || flagOf(page.data.unlisted) === true
  if (!set.some(isHidden)) return
  linkTranslations(set.filter((page) => !isGone(page) && page.translations !== undefined))
}

function isHtmlRoute(route: string): boolean {
  return route.endsWith('/') || destinationOf(route).endsWith('.html')
}

/** The walk meets one language's folder after another's, which would put a page that the first lacks after all others. */
function inReadingOrder(sets: { parts: string[]; pages: Page[] }[], depth = 0): Page[] {
  if (sets.length === 1) return (sets[0] as (typeof sets)[0]).pages
  const branches = groupBy(sets, ({ parts }) => [parts[depth] ?? '']).map(({ key, items }) => ({ name: key, items }))
  return sortForReading(branches).flatMap(({ name, items }) =>
    name === '' ? items.flatMap(({ pages }) => pages) : inReadingOrder(items, depth + 1),
  )
}
