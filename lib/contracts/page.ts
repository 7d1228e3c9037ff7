/** A heading in a table of contents. */
export interface Heading {
  level: number
  id: string
  text: string
  children: Heading[]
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
  /** The name of the page's entry in `context.readers`. Without one, `text` is HTML. */
  reader?: string | undefined
  /** The digest of the source file, as `context.remember` gave it. */
  digest?: string | undefined
  /** The body, for a page that has no file to read it from. */
  text?: string | undefined
}

/** What `context.addPage` takes. */
export interface NewPage {
  /** Its place in the site, such as `/about/`. */
  route: string
  /** The default is `data.title`. */
  title?: string | undefined
  /** Markdown. */
  body?: string | undefined
  /** What a file would have as front matter, such as `tags`, `date`, `layout` and `draft`. */
  data?: Record<string, unknown> | undefined
  /** The default is `data.date`. */
  date?: Date | string | undefined
  /** The default is `data.layout`. */
  layout?: string | undefined
}

/**
 * An entry of `state.content`. Its fields are plain data, which can go to other threads and be compared between
 * builds. `body`, `content`, `excerpt` and `toc` read the source each time, so that no body stays in memory.
 */
export interface Page {
  route: string
  title: string
  /** The front matter. */
  data: Record<string, unknown>
  date: Date | undefined
  /** The template that the page asks for. */
  layout: string | undefined
  /** The source file, relative to the project, with forward slashes. */
  file: string | undefined
  /** The name of the page's entry in `context.readers`. Without one, `text` is HTML. */
  reader?: string | undefined
  /** The digest of the source file, as `context.remember` gave it. */
  digest?: string | undefined
  /** The body, for a page that has no file to read it from. */
  text?: string
  /** The kind of a page that no author wrote, such as `index` or `404`. It gives way to any other at its path. */
  generated?: string
  /** The page's language, on a site that has languages. */
  language?: string
  /** The same page in each language, this one included. */
  translations?: Page[]
  /** The language of the text, on a page that stands in for a missing translation. */
  contentLanguage?: string
  /** The page of the folder that this one is in, in the default site. */
  parent?: Page
  /** The lists of the groups that this page is in, by field: `terms.tags` has a page for each of its tags. */
  terms?: Record<string, Page[]>
  /** The key of the part of the navigation that this page is in. */
  menu?: string
  /** The page before this one in its collection. */
  previous?: Page
  /** The page after this one in its collection. */
  next?: Page
  /** The part of a list that this page shows. */
  pagination?: Pagination
  /** The value that the items of this list share, such as a tag. */
  group?: string
  /** The route as a root-relative, percent-encoded URL, without the base path. */
  readonly url: string
  /** The source text after the front matter. */
  readonly body: string
  /** The body as HTML. A middleware may assign it. */
  content: string
  /** A short summary, as plain text. */
  readonly excerpt: string
  /** The headings, nested by level. */
  readonly toc: Heading[]
  /** The metadata, without the body and without links to other pages, which would form cycles. */
  toJSON(): object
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
  /** The zone of dates that have none, such as `Europe/Oslo`. */
  timeZone?: string
  /** Whether a page whose date has not come is published. */
  future?: boolean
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
