import type { Context } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'
import { formatFor, isMarkdown } from '../read/names.js'
import { firstHeading } from '../render/markdown/headings.js'
import type { MarkdownOptions } from '../render/markdown/options.js'
import { plainHtml } from '../render/markdown/satteri.js'
import { withoutShortcodes } from '../render/markdown/shortcodes.js'
import { plainText } from '../render/markdown/text.js'
import { titleFromHeading } from '../render/markdown/title.js'

const UNSEEN = /<!--[^]*?-->|<(head|title|script|style)[\s>][^]*?<\/\1\s*>/gi
const PLAIN_HEADING = /^\n*# +([\p{L}\p{N}][\p{L}\p{N} ,.'?!-]*)(?:\n|$)/u
/** A first line that is a heading, and means the same whatever follows it. */
const OPENING_HEADING = /^\n*#{1,6} [^\n[<{]+(?=\n|$)/

/** Whether the front matter gives a title. */
export function hasTitle(data: Record<string, unknown>): data is { title: string } {
  return typeof data.title === 'string' && data.title.trim() !== ''
}

/** The text of the heading that opens some HTML, or else of its first `h1`. Any other heads a section, not the page. */
function titleInHtml(html: string): string | undefined {
  const seen = html.replace(UNSEEN, '')
  const start = seen.search(/<h[1-6][\s>]/i)
  if (start === -1) return undefined
  const opensPage = plainText(seen.slice(0, start)) === ''
  return firstHeading(opensPage ? html : html.replace(/<(\/?)h[2-6](?=[\s>])/gi, '<$1p'))
}

/** The text of the heading that names a page, found without rendering it. */
export function headingOf(body: string, file: string): string | undefined {
  if (!isMarkdown(file)) return titleInHtml(body) ?? plainText(/<title>([^<]*)/i.exec(body)?.[1] ?? '')
  const plain = PLAIN_HEADING.exec(body)?.[1]
  if (plain !== undefined) return plainText(plain)
  const line = OPENING_HEADING.exec(body)?.[0]
  const opening = line && titleInHtml(plainHtml(line))
  if (opening) return opening
  if (!/#|[=-][ \t]*$|<h\d/im.test(body)) return undefined
  return titleInHtml(plainHtml(withoutShortcodes(body, true)))
}

/** The title that a page's body gives. `heading` is the one that was found in Markdown or HTML. */
export function titleIn(
  page: Page,
  heading: string | undefined,
  options: MarkdownOptions | undefined,
  context: Context,
): string | undefined {
  const format = formatFor(page.file, context)
  if (format?.title) return format.title(page.body)
  if (format?.render) return titleInHtml(format.render(page.body, page, context))
  // In a format that adds to Markdown, braces may hold code.
  if (format && heading && /\{(?!#)/.test(heading)) return titleInHtml(page.content)
  return heading && titleFromHeading(heading, page, options, titleInHtml)
}
