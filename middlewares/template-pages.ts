import path from 'node:path'
import {
  absoluteUrl,
  type BaseContext,
  type ContentState,
  type Context,
  decode,
  destinationOf,
  type Format,
  isInside,
  messageOf,
  type Middleware,
  type Page,
  type PageContext,
  PenstockError,
  plainText,
  signed,
  siteUrlOf,
  splitFrontMatter,
  type TemplatesOptions,
  textRenderer,
} from '../lib/plugin.js'

const NAMES_A_FILE = /\.[a-z][a-z\d]*\.\w+$/i
const MARKUP = /\.(?:x?html?|xml|rss|atom|svg|xslt?|opml)$/i
const EXTENDS = /\{%-?\s*extends\s/

function isHtml(page: Page): boolean {
  return /\.html?$/i.test(destinationOf(page.route))
}

/** The title, if it is written out. The template cannot run yet, since the site that it reads is not whole. */
function title(text: string): string | undefined {
  const written = /<(h1|title)[^>]*>([^]*?)<\/\1>/i.exec(text)?.[2]
  return written === undefined || /\{[{%#]/.test(written) ? undefined : plainText(written) || undefined
}

function prepare(page: Page): void {
  const { permalink } = page.data
  if (typeof permalink !== 'string' && NAMES_A_FILE.test(path.posix.basename(page.file as string))) {
    page.route = page.route.replace(/(?<=.)\/$/, '').replace(/\/index\.html$/, '/')
  }
  if (!isHtml(page)) {
    page.layout ??= ''
    page.data.unlisted ??= true
  } else if (EXTENDS.test(page.body)) page.layout ??= ''
}

function firstLineOf(page: Page, context: BaseContext, encoding: string | undefined): number {
  const { file, digest, text } = page
  if (file === undefined || digest === undefined || text !== undefined) return 1
  const named = encoding ?? ((context.state as Partial<ContentState>).site?.encoding as string | undefined)
  return splitFrontMatter(decode(context.reread(file, digest), file, named).text).bodyLine
}

function fullUrl(page: PageContext, url: string): string {
  const text = String(url ?? '')
  return /^\/(?!\/)/.test(text) ? absoluteUrl(siteUrlOf(page), text) : text
}

function checkJson(text: string, file: string): void {
  try {
    JSON.parse(text)
  } catch (cause) {
    const reason = `This template does not give JSON (${messageOf(cause)}). Print each value as {{ value | dump }}.`
    throw new PenstockError('TEMPLATE_ERROR', reason, { file, cause })
  }
}

/**
 * Makes the `.njk` files that `content` finds into pages: `about.njk` is `/about/`, and `feed.xml.njk` is `/feed.xml`.
 * Give it the arguments of `templates`, whose files these may extend and include.
 */
export function templatePages(folder = 'templates', options: TemplatesOptions = {}): Middleware {
  const renderText = textRenderer(folder, options)
  /** A page that lists every page meets itself. */
  const open = new Set<string>()

  function render(text: string, page: Page, context: BaseContext): string {
    if (open.has(page.route)) return ''
    const file = page.file as string
    const destination = destinationOf(page.route)
    const source = { text, file, line: firstLineOf(page, context, options.encoding), escape: MARKUP.test(destination) }
    open.add(page.route)
    try {
      const result = renderText(source, page, context)
      if (/\.(?:json|webmanifest)$/i.test(destination) && !page.layout) checkJson(result, file)
      // Nothing may come before an XML declaration, and a tag on the first line leaves its line break.
      return source.escape ? result.trimStart() : result
    } finally {
      open.delete(page.route)
    }
  }

  function setup(context: Context): void {
    const format: Format = {
      render,
      title,
      prepare: (page) => (isInside(path.resolve(folder), path.resolve(page.file as string)) ? false : prepare(page)),
    }
    context.formats['.njk'] = signed(format, 'template pages', renderText)
    context.helpers.absoluteUrl ??= signed(fullUrl, 'absoluteUrl')
  }

  return signed(
    Object.assign(() => {}, { setup }),
    'templatePages',
  )
}
