import type { BaseContext } from '../contracts/context.js'
import type { BodyReader } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'
import { signatureOf, signed } from '../base/signature.js'
import { decode, detachText } from '../read/decode.js'
import { splitFrontMatter } from '../read/front-matter.js'
import { type MarkdownOptions, renderMarkdown } from '../render/markdown.js'
import { excerptOf } from '../render/markdown/excerpt.js'
import { addHeadingIds, tableOfContents } from '../render/markdown/headings.js'
import { highlightCode } from '../render/markdown/highlight.js'
import { type Body, renderWithShortcodes, type Shortcode, withoutShortcodes } from '../render/markdown/shortcodes.js'
import { formatFor } from '../read/names.js'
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
  /** Plugins and optional syntax for satteri, the Markdown parser. */
  markdown?: MarkdownOptions | undefined
}

/** Lists show a page several times. The bound keeps memory flat on a large site. */
const MOST_EXCERPTS = 10_000
const CHARSET = /(<meta\s(?:[^<>]*?content\s*=\s*["']?text\/html;\s*)?charset\s*=\s*["']?)([\w-]+)/i

/** Pages are written as UTF-8, so one that still named the encoding of its source would be garbled in a browser. */
function declareUtf8(html: string): string {
  const declared = CHARSET.exec(html)
  if (!declared || /^utf-?8$/i.test(declared[2] as string)) return html
  return /[^\p{ASCII}]/u.test(html) || /^utf-16/i.test(declared[2] as string) ? html.replace(CHARSET, '$1utf-8') : html
}

/** Makes a function that reads a page's body. It keeps the last, as a page's content and excerpt are read together. */
function createBodyLoader(encoding: string | undefined): (page: Page, context: BaseContext) => Body {
  let last: { digest: string; text: string; line: number } | undefined
  return (page, context) => {
    const { file, text } = page
    const isMarkdown = file === undefined || !/\.html?$/i.test(file)
    if (text !== undefined || file === undefined) return { text: text ?? '', line: 1, isMarkdown }
    const digest = page.digest as string
    if (last === undefined || last.digest !== digest) {
      const whole = decode(context.reread(file, digest), file, encoding).text
      const { bodyStart, bodyLine } = splitFrontMatter(whole)
      last = { digest, text: whole.slice(bodyStart), line: bodyLine }
    }
    return { text: last.text, line: last.line, isMarkdown }
  }
}

/** Makes the reader of one build's Markdown and HTML pages. */
export function createReader({ encoding, html, highlight, shortcodes, markdown }: WritingOptions): BodyReader {
  const dialect = { html, markdown }
  const bodyOf = createBodyLoader(encoding)
  const excerpts = new Map<string, string>()
  let last: { page: Page; context: BaseContext; html: string } | undefined

  function render(page: Page, context: BaseContext): string {
    const body = bodyOf(page, context)
    const format = formatFor(page.file, context)
    if (format) return addHeadingIds(resolveLinks(format.render(body.text, page, context), page, context))
    const toHtml = (text: string): string => (body.isMarkdown ? renderMarkdown(text, dialect, page.file) : text)
    const plain = shortcodes ? renderWithShortcodes(body, shortcodes, toHtml, { page, context }) : toHtml(body.text)
    const linked = resolveLinks(plain, page, context)
    if (!body.isMarkdown) return declareUtf8(linked)
    const isFenced = highlight && (body.text.includes('```') || body.text.includes('~~~'))
    return addHeadingIds(isFenced ? highlightCode(linked) : linked)
  }

  /** A template often asks twice, for `content` and `toc`. The same page's context has already seen what that read. */
  function content(page: Page, context: BaseContext): string {
    if (!('route' in context)) return render(page, context)
    if (last?.page !== page || last.context !== context) last = { page, context, html: render(page, context) }
    return last.html
  }

  function excerpt(page: Page, context: BaseContext): string {
    const given = page.data.excerpt ?? page.data.summary
    if (typeof given === 'string') return given.trim()
    if (formatFor(page.file, context)) return excerptOf(page.content, undefined)
    if (page.text !== undefined) return summarize(page, context)
    // The key reads all that the excerpt follows from, so each page that shows it still records its source.
    const key = `${page.digest} ${page.file}`
    const text = excerpts.get(key) ?? detachText(summarize(page, context))
    if (excerpts.size >= MOST_EXCERPTS) excerpts.clear()
    excerpts.set(key, text)
    return text
  }

  function summarize(page: Page, context: BaseContext): string {
    const { text, isMarkdown } = bodyOf(page, context)
    const toHtml = isMarkdown ? (start: string): string => renderMarkdown(start, dialect, page.file) : undefined
    return excerptOf(shortcodes ? withoutShortcodes(text, isMarkdown) : text, toHtml)
  }

  const reader: BodyReader = {
    body: (page, context) => bodyOf(page, context).text,
    content,
    excerpt,
    toc: (page) => tableOfContents(page.content),
  }
  const codes = shortcodes && Object.entries(shortcodes).map(([name, shortcode]) => [name, signatureOf(shortcode)])
  return signed(reader, 'content', { encoding, html, highlight, markdown, codes })
}
