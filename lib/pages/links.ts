import path from 'node:path'
import { unescape } from 'node:querystring'
import type { BaseContext } from '../contracts/context.js'
import type { ContentState, Page } from '../contracts/page.js'
import { urlOf } from '../base/route.js'
import { rewriteUrls } from '../html/urls.js'
import { composeAccents, isPageFile } from '../read/names.js'

/** Gives the URL at which a path in the project is published, if it is. */
export type SourceLookup = (file: string) => string | undefined

const LOOKUP = 'source file'
const NOT_RELATIVE = /^(?:[a-z][a-z\d+.-]*:|[/\\#?]|$)/i
const NO_RELATIVE_URL =
  /(?<!srcset\s*|style\s*|ping\s*)=(?:["'](?:[a-z][a-z\d+.-]*:|[/#])|(?<!(?:href|src|poster|data|action|cite)\s*=))/iy
const INDEXES = ['index.md', '_index.md', 'index.html', 'README.md', 'readme.md']

/** Lets relative links reach the files that `lookup` knows. Those added before are asked first. */
export function addLinkTargets({ lookups }: BaseContext, lookup: SourceLookup): void {
  const earlier = lookups[LOOKUP]
  lookups[LOOKUP] = earlier ? (file) => earlier(file) ?? lookup(file) : lookup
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

  private find(file: string, content: Record<string, Page>): Page | undefined {
    const pages = (this.pages ??= byFile(content))
    const folder = file === '.' || file === './' ? '' : file.replace(/\/?$/, '/')
    const names = [file, `${file}.md`, ...INDEXES.map((index) => folder + index)]
    return names.map((name) => pages.get(name)).find(Boolean)
  }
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
export function resolveLinks(html: string, page: Page, context: BaseContext): string {
  const file = mayHaveRelativeUrl(html) ? page.file : undefined
  if (file === undefined) return html
  const isEntry = page.text !== undefined
  return rewriteUrls(html, (url) => resolveLink(url, file, context, isEntry), { local: true })
}

/** Where a URL in `file` leads on the site, if it is a relative one to a source that is published. */
export function resolveLink(url: string, file: string, context: BaseContext, isEntry = false): string | undefined {
  if (NOT_RELATIVE.test(url)) return undefined
  const end = url.search(/[?#]|$/)
  const relative = unescape(url.slice(0, end)).replaceAll('\\', '/')
  const source = composeAccents(path.posix.join(file, '..', relative))
  const target = context.lookup(LOOKUP, source) ?? (isEntry ? urlOfEntry(source) : undefined)
  return target === undefined ? undefined : target + url.slice(end)
}

/** Other threads don't have a program's entries, so an extension has to tell a file beside one from a route. */
function urlOfEntry(file: string): string | undefined {
  return /[^/.]\.[a-z]\w*$/i.test(file) && !file.startsWith('../') && !isPageFile(file) ? urlOf(file) : undefined
}
