import type { BaseContext } from '../../lib/contracts/context.js'
import type { BodyReader, Page } from '../../lib/contracts/page.js'
import { signatureOf, signed } from '../../lib/contracts/signature.js'
import { decode } from '../../lib/read/decode.js'
import { splitFrontMatter } from '../../lib/read/front-matter.js'
import { type MarkdownOptions, renderMarkdown } from '../../lib/render/markdown.js'
import { excerptOf } from '../../lib/render/markdown/excerpt.js'
import { addHeadingIds, tableOfContents } from '../../lib/render/markdown/headings.js'
import { highlightCode } from '../../lib/render/markdown/highlight.js'
import {
  type Body,
  renderWithShortcodes,
  type Shortcode,
  withoutShortcodes,
} from '../../lib/render/markdown/shortcodes.js'
import { resolveLinks } from './links.js'

/** How `content` turns bodies into HTML. */
export interface WritingOptions {
  /** `false` shows raw HTML in Markdown as text, and drops `javascript:` URLs. */
  html?: boolean | undefined
  /** Mark up fenced code with classes for colours. */
  highlight?: boolean | undefined
  /** Functions for `{{< name >}}` tags, by name. Without this option such tags are text. */
  shortcodes?: Record<string, Shortcode> | undefined
  /** Plugins and optional syntax for satteri, the Markdown parser. */
  markdown?: MarkdownOptions | undefined
}

function bodyOf(page: Page, context: BaseContext): Body {
  const { file, text } = page
  const isMarkdown = file === undefined || !/\.html?$/i.test(file)
  if (text !== undefined || file === undefined) return { text: text ?? '', line: 1, isMarkdown }
  const whole = decode(context.reread(file, page.digest as string), file).text
  const { bodyStart, bodyLine } = splitFrontMatter(whole)
  return { text: whole.slice(bodyStart), line: bodyLine, isMarkdown }
}

/** Makes the reader of one build's Markdown and HTML pages. */
export function createReader({ html, highlight, shortcodes, markdown }: WritingOptions): BodyReader {
  const dialect = { html, markdown }
  let last: { page: Page; context: BaseContext; html: string } | undefined

  function render(page: Page, context: BaseContext): string {
    const body = bodyOf(page, context)
    const toHtml = (text: string): string => (body.isMarkdown ? renderMarkdown(text, dialect, page.file) : text)
    const plain = shortcodes ? renderWithShortcodes(body, shortcodes, toHtml, { page, context }) : toHtml(body.text)
    const linked = resolveLinks(plain, page, context)
    if (!body.isMarkdown) return linked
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
  return signed(reader, 'content', { html, highlight, markdown, codes })
}
