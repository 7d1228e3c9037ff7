import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import {
  checkOptions,
  type ContentState,
  type Context,
  currentPage,
  editHtml,
  editionOf,
  editionsOf,
  type FinishedSite,
  flagOf,
  isDraft,
  isListed,
  isPage,
  isRecord,
  type Middleware,
  type OptionNames,
  type Page,
  type PageContext,
  PenstockError,
  signed,
} from '../lib/plugin.js'
import { indexNameOf, searchBox } from './search/box.js'
import { ORIGIN } from './search/files.js'
import { FOLDER } from './search/format.js'
import { indexPage, type PageEntry } from './search/index-page.js'
import { type IndexedPage, writeIndex } from './search/write-index.js'

/** The options of `search`. */
export interface SearchOptions {
  /** Routes to leave out of the index: those that start with a string or match a pattern. */
  ignore?: readonly (string | RegExp)[] | undefined
}

const SEARCH_OPTIONS: OptionNames<SearchOptions> = { ignore: true }

type Ignored = (string | RegExp)[]
type SiteContext = Context<Partial<ContentState>>

const NOTE = 'search'
const SCRIPTS = { 'box.js': 'box/browser/main.js', 'dialog.js': 'browser/main.js' }

/** Besides `search: false`, front matter may say it as for Material for MkDocs or for Starlight. */
function optsOut({ search: field, pagefind }: Page['data']): boolean {
  return flagOf(field) === false || flagOf(pagefind) === false || (isRecord(field) && flagOf(field.exclude) === true)
}

function isSearched(page: Page, ignored: Ignored): boolean {
  if (page.generated !== undefined || !isListed(page) || optsOut(page.data)) return false
  if (isDraft(page.data, () => ({ file: page.file }))) return false
  return !ignored.some((rule) =>
    typeof rule === 'string' ? page.route.startsWith(rule) : page.route.search(rule) !== -1,
  )
}

function notePage(html: string, context: PageContext, ignored: Ignored): string {
  const page = currentPage(context)
  if (isPage(page) && isSearched(page, ignored)) context.note(NOTE, indexPage(page, context))
  return html
}

function writeIndexes(site: FinishedSite, context: SiteContext): void {
  const { site: settings, content } = context.state
  const editions = new Map(editionsOf(settings).map(({ code }) => [code, [] as IndexedPage[]]))
  for (const { route, value } of site.notes<PageEntry>(NOTE)) {
    editions.get(editionOf(settings, content?.[route]).code)?.push([route, value])
  }
  for (const [code, pages] of editions) writeIndex(indexNameOf(code), pages, context)
}

function emitScripts(context: SiteContext): void {
  const manifest = createRequire(import.meta.url).resolve('penstock/package.json')
  const folder = path.join(path.dirname(manifest), 'dist/middlewares/search')
  for (const [name, file] of Object.entries(SCRIPTS)) {
    const contents = fs.readFileSync(path.join(folder, file))
    context.emit({ destination: `/${FOLDER}/${name}`, contents, origin: ORIGIN })
  }
}

function readIgnored({ ignore = [] }: SearchOptions): Ignored {
  const rules = [ignore].flat()
  if (rules.every((rule) => rule instanceof RegExp || (typeof rule === 'string' && rule.startsWith('/')))) return rules
  const message = `The option "ignore" of search() is a list of patterns and of routes that start with a slash, such as ['/archive/'].`
  throw new PenstockError('BAD_OPTION', message)
}

/**
 * Writes an index of the pages' text as static files, one index for each language, and gives templates `searchBox()`.
 * Drafts, unlisted pages, generated lists and pages with `search: false` are left out.
 */
export function search(options: SearchOptions = {}): Middleware {
  function setup(context: Context): void {
    // Used again, as after `site()`, it adds to the one index's list.
    const ignored = context.once('routes not to search', () => {
      const all: Ignored = []
      context.helpers.searchBox = signed(searchBox, 'searchBox')
      context.transform(editHtml(signed(notePage, 'search'), { stage: 'inspect' }), all)
      return all
    })
    ignored.push(...readIgnored(options))
  }

  function run(context: SiteContext): void {
    checkOptions(context, 'search()', options, SEARCH_OPTIONS)
    context.once('search', () => {
      emitScripts(context)
      context.afterPages((_routes, site) => writeIndexes(site, context))
      return true
    })
  }

  return signed(Object.assign(run, { setup }), 'search')
}
