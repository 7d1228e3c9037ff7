import path from 'node:path'
import { unescape } from 'node:querystring'
import type { BaseContext } from '../contracts/context.js'
import type { ContentState, Page } from '../contracts/page.js'
import { urlOf } from '../base/route.js'
import { rewriteUrls } from '../html/urls.js'
import { composeAccents, isPageFile } from '../read/names.js'
import { CONTENT_FOLDER, findByName } from '../render/markdown/lookups.js'
import type { MarkdownOptions } from '../render/markdown/options.js'

/** Gives the URL at which a path in the project is published, if it is. */
export type SourceLookup = (file: string) => string | undefined

const LOOKUP = 'source file'
const TAKEN = 'address in use'
const PAGE_NAME = /\.(?:md|mdx|markdown|html?)$/i
const NOT_RELATIVE = /^(?:[a-z][a-z\d+.-]*:|[/\\#?]|$)/i
const NO_RELATIVE_URL =
  /(?<!srcset\s*|style\s*|ping\s*)=(?:["'](?:[a-z][a-z\d+.-]*:|#|\/(?![^"'#?\s]*\.(?:md|mdx|markdown|html?)["'#?]))|(?<!(?:href|src|poster|data|action|cite)\s*=))/iy
const INDEXES = ['index.md', '_index.md', 'index.html', 'README.md', 'readme.md', 'index.mdx', 'README.mdx']
const EXTENSIONS = ['.md', '.mdx', '.markdown']

/** Adds to the answers of a lookup. Those added before are asked first. */
export function addAnswers({ lookups }: BaseContext, name: string, lookup: SourceLookup): void {
  const earlier = lookups[name]
  lookups[name] = earlier ? (question) => earlier(question) ?? lookup(question) : lookup
}

/**
 * Lets relative links reach the files that `lookup` knows. `isAt` says whether one of them is published at a path such
 * as `/guide/x.html`, so that a link to it is not taken for a link to the page `guide/x.md`.
 */
export function addLinkTargets(context: BaseContext, lookup: SourceLookup, isAt?: (path: string) => boolean): void {
  addAnswers(context, LOOKUP, lookup)
  addAnswers(context, TAKEN, (address) => (isAt?.(address) ? address : undefined))
}

/** Finds pages by their files. It looks at the state only when asked, since later middlewares may move pages. */
export class PageIndex {
  private pages: Map<string, Page> | undefined

  constructor(private readonly context: BaseContext) {}

  /** Call it when pages have been added. */
  forget(): void {
    this.pages = undefined
  }

  /** The URL of the page made from a file, from a path without `.md`, or from a folder's index. */
  urlOf(file: string): string | undefined {
    const content = (this.context.state as Partial<ContentState>).content ?? {}
    const known = this.find(file, content)
    if (!known || content[known.route] === known) return known && urlOf(known.route)
    this.forget()
    const moved = this.find(file, content)
    return moved && urlOf(moved.route)
  }

  /** Whether a page has this route. */
  hasRoute(route: string): boolean {
    return Object.hasOwn((this.context.state as Partial<ContentState>).content ?? {}, route)
  }

  /** The pages by their files. It is the same map until pages are added or moved. */
  all(): ReadonlyMap<string, Page> {
    return (this.pages ??= byFile((this.context.state as Partial<ContentState>).content ?? {}))
  }

  private find(file: string, content: Record<string, Page>): Page | undefined {
    const pages = (this.pages ??= byFile(content))
    const folder = file === '.' || file === './' ? '' : file.replace(/\/?$/, '/')
    const names = [file, ...EXTENSIONS.map((extension) => file + extension), ...INDEXES.map((index) => folder + index)]
    return names.map((name) => pages.get(name)).find(Boolean)
  }
}

/** Makes a function that gives the URL of the page made from a file, from a path without `.md`, or from a folder's index. */
export function pageUrlFinder(context: BaseContext): SourceLookup {
  const index = new PageIndex(context)
  return (file) => index.urlOf(file)
}

function byFile(content: Record<string, Page>): Map<string, Page> {
  const pages = new Map<string, Page>()
  for (const page of Object.values(content)) {
    const key = page.file === undefined || page.generated ? undefined : composeAccents(page.file)
    if (key !== undefined && !pages.has(key)) pages.set(key, page)
  }
  return pages
}

/** Few pages have one, and looking only at each equals sign costs a fraction of reading the tags. */
function mayHaveRelativeUrl(html: string): boolean {
  for (let at = html.indexOf('='); at !== -1; at = html.indexOf('=', at + 1)) {
    NO_RELATIVE_URL.lastIndex = at
    if (!NO_RELATIVE_URL.test(html)) return true
  }
  return false
}

/**
 * Points each URL that leads from a page's file to another source file at where that is published. The result is
 * root-relative, so it also works where a list or a feed shows the page. Any other URL stays as typed.
 */
export function resolveLinks(html: string, page: Page, context: BaseContext, options: MarkdownOptions = {}): string {
  const file = options.links === 'all' || mayHaveRelativeUrl(html) ? page.file : undefined
  if (file === undefined) return html
  const isEntry = page.text !== undefined
  const resolve = (url: string): string | undefined =>
    resolveLink(url, file, context, isEntry) ?? resolveOtherForms(url, file, context, options)
  return rewriteUrls(html, resolve, { local: true })
}

/** Where a URL in `file` leads on the site, if it is a relative one to a source that is published. */
export function resolveLink(url: string, file: string, context: BaseContext, isEntry = false): string | undefined {
  if (NOT_RELATIVE.test(url)) return undefined
  const { name, rest } = splitUrl(url)
  const source = path.posix.join(composeAccents(file), '..', name)
  const target = context.lookup(LOOKUP, source) ?? (isEntry ? urlOfEntry(source) : undefined)
  return target === undefined ? undefined : target + rest
}

function splitUrl(url: string): { name: string; rest: string } {
  const end = url.search(/[?#]|$/)
  return { name: composeAccents(unescape(url.slice(0, end)).replaceAll('\\', '/')), rest: url.slice(end) }
}

/** The forms that other tools have: from the root, with `.html` for `.md`, and by name alone. */
function resolveOtherForms(
  url: string,
  file: string,
  context: BaseContext,
  options: MarkdownOptions,
): string | undefined {
  const { links = true, wikilinks } = options
  const isFromRoot = /^\/(?![/\\])/.test(url)
  if (!links || (!isFromRoot && NOT_RELATIVE.test(url))) return undefined
  const { name, rest } = splitUrl(url)
  const isSource = PAGE_NAME.test(name)
  let target: string | undefined
  if (isFromRoot && (!(isSource || links === 'all') || context.lookup(TAKEN, name) !== undefined)) return undefined
  if (!isFromRoot && isSource) target = urlOfPage(path.posix.join(composeAccents(file), '..', name), context)
  if (isFromRoot || (links === 'all' && isSource && !name.startsWith('.'))) {
    const folder = context.lookup(CONTENT_FOLDER, file) ?? '.'
    target ??= urlOfPage(path.posix.join(folder, path.posix.join('/', name)), context)
    // On GitHub the root is that of the repository.
    if (isSource && folder !== '.') target ??= urlOfPage(path.posix.join('.', path.posix.join('/', name)), context)
  }
  if (wikilinks === 'all' && !isFromRoot) target ??= findByName(name, file, context)?.url
  return target === undefined ? undefined : target + rest
}

/** `x.html` is the page of `x.md`, and `index.html` is that of its folder. */
function urlOfPage(source: string, context: BaseContext): string | undefined {
  const stem = source.replace(/(?<=^|\/)index\.html?$|\.(?:html?|md)$/i, '') || '.'
  const names = new Set([source, stem, stem.replace(/\/$/, '')])
  for (const name of names) {
    const url = context.lookup(LOOKUP, name)
    if (url !== undefined) return url
  }
  return undefined
}

/** Other threads don't have a program's entries, so an extension has to tell a file beside one from a route. */
function urlOfEntry(file: string): string | undefined {
  return /[^/.]\.[a-z]\w*$/i.test(file) && !file.startsWith('../') && !isPageFile(file) ? urlOf(file) : undefined
}
