import { currentRoute } from '../base/current-route.js'
import type { BaseContext } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'
import { Document } from '../render/markdown/document.js'
import { excerptOf } from '../render/markdown/excerpt.js'
import type { MarkdownExtension } from '../render/markdown/extension.js'
import { withOwnFootnoteIds } from '../render/markdown/footnotes.js'
import { addHeadingIds } from '../render/markdown/headings.js'
import { highlightCode } from '../render/markdown/highlight.js'
import type { MarkdownOptions } from '../render/markdown/options.js'
import { type Body, renderWithShortcodes, type Shortcode, withoutShortcodes } from '../render/markdown/shortcodes.js'
import { builtInExtensions } from '../render/markdown/syntax.js'
import { resolveLinks } from './links.js'

/** How `content` turns bodies into HTML. */
export interface WritingOptions {
  /** The code page of files that are not UTF-8 or UTF-16, such as `windows-1251`. */
  encoding?: string | undefined
  /** `false` shows raw HTML in Markdown as text, and drops `javascript:` URLs. */
  html?: boolean | undefined
  /** Mark up fenced code with classes for colours. */
  highlight?: boolean | undefined
  /** Functions for `{{< name >}}` tags, by name. Without this option such tags are text. */
  shortcodes?: Record<string, Shortcode> | undefined
  /** Which syntax Markdown has, extensions of your own, and plugins for the parser. */
  markdown?: MarkdownOptions | undefined
}

const CHARSET = /(<meta\s(?:[^<>]*?content\s*=\s*["']?text\/html;\s*)?charset\s*=\s*["']?)([\w-]+)/i

/** The extensions that middlewares have added in this build. */
export function addedExtensions(context: Pick<BaseContext, 'once'>): MarkdownExtension[] {
  return context.once('Markdown extensions', () => [])
}

/** Adds syntax to the Markdown of every `content` in the build. Call it in a middleware's `setup`. */
export function addMarkdownExtension(context: Pick<BaseContext, 'once'>, extension: MarkdownExtension): void {
  addedExtensions(context).push(extension)
}

/** Pages are written as UTF-8, so one that still named the encoding of its source would be garbled in a browser. */
function declareUtf8(html: string): string {
  const declared = CHARSET.exec(html)
  if (!declared || /^utf-?8$/i.test(declared[2] as string)) return html
  return /[^\p{ASCII}]/u.test(html) || /^utf-16/i.test(declared[2] as string) ? html.replace(CHARSET, '$1utf-8') : html
}

/** What a page notes of its body must not count again when it shows its own excerpt. */
function withoutNotes(page: Page, context: BaseContext): BaseContext {
  const isOwn = 'route' in context && context.route === page.route
  return isOwn ? Object.assign(Object.create(context) as BaseContext, { note: () => undefined }) : context
}

/** Turns the Markdown and HTML bodies of one build into HTML and excerpts. */
export class BodyRenderer {
  private extensions: MarkdownExtension[] | undefined
  /** The pages whose excerpts are being made from all of their text, in which a list may ask for them again. */
  private readonly summarizing = new Set<string>()

  constructor(
    private readonly options: WritingOptions,
    private readonly added: readonly MarkdownExtension[],
  ) {}

  html(body: Body, page: Page, context: BaseContext): string {
    const doc = this.open(body, page, context, false)
    const text = doc.expand()
    const linked = resolveLinks(this.toHtml({ ...body, text }, doc), page, context, this.options.markdown)
    if (!body.isMarkdown) return declareUtf8(doc.finish(linked))
    const isFenced = this.options.highlight && (text.includes('```') || text.includes('~~~'))
    const html = doc.finish(addHeadingIds(isFenced ? highlightCode(linked) : linked))
    if (!text.includes('[^')) return html
    const shownAt = 'route' in context ? context.route : currentRoute(context).route
    return shownAt === undefined || shownAt === page.route ? html : withOwnFootnoteIds(html, page.route)
  }

  /** `isPlain` says that the excerpt follows from the body alone, as no extension had a part in it. */
  excerpt(body: Body, page: Page, context: BaseContext): { text: string; isPlain: boolean } {
    const doc = this.open(body, page, withoutNotes(page, context), true)
    if (!doc.hasSourceHook) return { text: this.excerptOfStart(body, doc), isPlain: !doc.isExtended }
    if (this.summarizing.has(page.route)) return { text: '', isPlain: false }
    this.summarizing.add(page.route)
    try {
      const text = doc.expand()
      if (text === body.text) return { text: this.excerptOfStart(body, doc), isPlain: false }
      return { text: excerptOf(doc.finish(this.toHtml({ ...body, text }, doc))), isPlain: false }
    } finally {
      this.summarizing.delete(page.route)
    }
  }

  private excerptOfStart({ text, isMarkdown }: Body, doc: Document): string {
    const toHtml = isMarkdown ? (start: string): string => doc.finish(doc.toHtml(start)) : undefined
    return excerptOf(this.options.shortcodes ? withoutShortcodes(text, isMarkdown) : text, toHtml)
  }

  private toHtml(body: Body, doc: Document): string {
    const { shortcodes } = this.options
    return shortcodes ? renderWithShortcodes(body, shortcodes, (text) => doc.toHtml(text), doc) : doc.toHtml(body.text)
  }

  private open(body: Body, page: Page, context: BaseContext, quiet: boolean): Document {
    const { options } = this
    const { markdown = {} } = options
    this.extensions ??= [...(markdown.extensions ?? []), ...this.added, ...builtInExtensions(markdown)]
    return new Document({ page, context, options, body, extensions: this.extensions, quiet })
  }
}
