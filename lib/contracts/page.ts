import { type BaseContext, CONTEXT } from './context.js'
import { urlOf } from './route.js'

/** A heading in a table of contents. */
export interface Heading {
  level: number
  id: string
  text: string
  children: Heading[]
}

/** Makes the parts of a page that come from its body. It reads the site only through `page` and `context`. */
export interface BodyReader {
  body(page: Page, context: BaseContext): string
  content(page: Page, context: BaseContext): string
  excerpt(page: Page, context: BaseContext): string
  toc(page: Page, context: BaseContext): Heading[]
}

/** One page of a list. Links are root-relative URLs. */
export interface Pagination<Item = Page> {
  items: Item[]
  /** This page's number, from 1. */
  page: number
  /** The number of pages. */
  pages: number
  /** The number of items on all pages. */
  total: number
  first: string
  last: string
  previous: string | undefined
  next: string | undefined
}

/** What a page is made from. */
export interface PageFields {
  route: string
  title: string
  /** The front matter. */
  data?: Record<string, unknown> | undefined
  date?: Date | undefined
  /** The template that the page asks for. */
  layout?: string | undefined
  /** The source file, relative to the project, with forward slashes. */
  file?: string | undefined
  /** @internal The name of the page's `BodyReader`. Without one, `text` is HTML. */
  reader?: string | undefined
  /** @internal The digest of the source file. */
  digest?: string | undefined
  /** The body, for a page that has no file to read it from. */
  text?: string | undefined
}

const IS_PAGE = Symbol.for('penstock.page')
const inline: BodyReader = { body: textOf, content: textOf, excerpt: () => '', toc: () => [] }

function textOf(page: Page): string {
  return page.text ?? ''
}

function readerOf(page: Page): BodyReader {
  return page.reader === undefined ? inline : (page[CONTEXT].readers[page.reader] as BodyReader)
}

/**
 * An entry of `state.content`. Its fields are plain data, which can go to other threads and be compared between
 * builds. `body`, `content`, `excerpt` and `toc` read the source each time, so that no body stays in memory.
 */
export class Page {
  route: string
  title: string
  /** The front matter. */
  data: Record<string, unknown>
  date: Date | undefined
  /** The template that the page asks for. */
  layout: string | undefined
  /** The source file, relative to the project, with forward slashes. */
  file: string | undefined
  /** @internal */
  reader: string | undefined
  /** @internal */
  digest: string | undefined
  /** The body, for a page that has no file to read it from. */
  declare text?: string
  /** The kind of a page that no author wrote, such as `index` or `404`. It gives way to any other at its path. */
  declare generated?: string
  /** The page's language, on a site that has languages. */
  declare language?: string
  /** The same page in each language, this one included. */
  declare translations?: Page[]
  /** The language of the text, on a page that stands in for a missing translation. */
  declare contentLanguage?: string
  /** The page of the folder that this one is in, in the default site. */
  declare parent?: Page
  /** The lists of the groups that this page is in, by field: `terms.tags` has a page for each of its tags. */
  declare terms?: Record<string, Page[]>
  /** @internal The key of the part of the navigation that this page is in. */
  declare menu?: string
  /** The page before this one in its collection. */
  declare previous?: Page
  /** The page after this one in its collection. */
  declare next?: Page
  /** The part of a list that this page shows. */
  declare pagination?: Pagination
  /** The value that the items of this list share, such as a tag. */
  declare group?: string;
  /** @internal */
  declare [CONTEXT]: BaseContext

  constructor(context: BaseContext<object>, fields: PageFields) {
    this.route = fields.route
    this.title = fields.title
    this.data = fields.data ?? {}
    this.date = fields.date
    this.layout = fields.layout
    this.file = fields.file
    this.reader = fields.reader
    this.digest = fields.digest
    if (fields.text !== undefined) this.text = fields.text
    this[CONTEXT] = context as BaseContext
  }

  /** The route as a root-relative, percent-encoded URL, without the base path. */
  get url(): string {
    return urlOf(this.route)
  }

  /** The source text after the front matter. */
  get body(): string {
    return readerOf(this).body(this, this[CONTEXT])
  }

  /** The body as HTML. A middleware may assign it. */
  get content(): string {
    return readerOf(this).content(this, this[CONTEXT])
  }

  set content(value: string) {
    Object.defineProperty(this, 'content', { value, writable: true, enumerable: true, configurable: true })
  }

  /** A short summary, as plain text. */
  get excerpt(): string {
    return readerOf(this).excerpt(this, this[CONTEXT])
  }

  /** The headings, nested by level. */
  get toc(): Heading[] {
    return readerOf(this).toc(this, this[CONTEXT])
  }

  /** The metadata, without the body and without links to other pages, which would form cycles. */
  toJSON(): object {
    const { route, url, title, date, language, data } = this
    return { route, url, title, date, language, data }
  }

  /** @internal */
  get [IS_PAGE](): true {
    return true
  }
}

/** Whether a value is a page, from this copy of the package or another. */
export function isPage(value: unknown): value is Page {
  return typeof value === 'object' && value !== null && IS_PAGE in value
}

/** One of a site's languages. */
export interface Language {
  code: string
  /** Its name in itself, such as "Deutsch". */
  name: string
  dir: 'ltr' | 'rtl'
  /** What its routes start with: `/de`, or nothing for the default language. */
  prefix: string
}

/** What `state.site` holds. Templates see it as `site`, with whatever else you put there. */
export interface SiteData {
  title?: string
  description?: string
  /** The public address, with its base path and a slash at the end. */
  url?: string
  /** The default language. */
  language?: string
  /** The site's languages, as `languages` describes them. */
  languages?: Language[]
  /** The feeds that `feed` writes, with root-relative URLs. */
  feeds?: { url: string; type: string; language: string | undefined }[]
  [key: string]: unknown
}

/** The state that `content()` adds. */
export interface ContentState {
  /** Route to page, in reading order. */
  content: Record<string, Page>
  site?: SiteData
}
