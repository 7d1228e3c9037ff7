import type { BaseContext, BodyReader } from '../contracts/context.js'
import type { Heading, Page, PageFields } from '../contracts/page.js'
import { noteBodyRead } from './body-reads.js'
import { urlOf } from './route.js'

/**
 * The key under which a page, and the state given to a renderer, hold their context. Read through a page that is being
 * rendered, it gives that page's context.
 */
export const CONTEXT: unique symbol = Symbol.for('penstock.context')

const IS_PAGE = Symbol.for('penstock.page')
const inline: BodyReader = { body: textOf, content: textOf, excerpt: () => '', toc: () => [] }

function textOf(page: Page): string {
  return page.text ?? ''
}

function readerOf(page: LazyPage): BodyReader {
  const { reader, [CONTEXT]: context } = page
  if (reader === undefined) return inline
  noteBodyRead(context, page)
  return context.readers[reader] as BodyReader
}

/** The one class of pages. What its members mean is told at `Page`. */
export class LazyPage implements Page {
  route: string
  title: string
  data: Record<string, unknown>
  date: Date | undefined
  layout: string | undefined
  file: string | undefined
  reader: string | undefined
  digest: string | undefined
  declare text?: string
  declare language?: string;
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

  get url(): string {
    return urlOf(this.route)
  }

  get body(): string {
    return readerOf(this).body(this, this[CONTEXT])
  }

  get content(): string {
    return readerOf(this).content(this, this[CONTEXT])
  }

  set content(value: string) {
    Object.defineProperty(this, 'content', { value, writable: true, enumerable: true, configurable: true })
  }

  get excerpt(): string {
    return readerOf(this).excerpt(this, this[CONTEXT])
  }

  get toc(): Heading[] {
    return readerOf(this).toc(this, this[CONTEXT])
  }

  toJSON(): object {
    const { route, url, title, date, language, data } = this
    return { route, url, title, date, language, data }
  }

  get [IS_PAGE](): true {
    return true
  }
}

/** Whether a value is a page, from this copy of the package or another. */
export function isPage(value: unknown): value is Page {
  return typeof value === 'object' && value !== null && IS_PAGE in value
}

/** Makes a page that is not yet in the site. To make one and add it, use `context.addPage`. */
export function createPage(context: BaseContext<object>, fields: PageFields): Page {
  return new LazyPage(context, fields)
}
