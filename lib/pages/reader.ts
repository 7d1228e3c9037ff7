import { destinationOf } from '../base/route.js'
import { signatureOf, signedLate } from '../base/signature.js'
import type { BaseContext, BodyReader } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'
import { decode, detachText } from '../read/decode.js'
import { splitFrontMatter } from '../read/front-matter.js'
import { formatFor } from '../read/names.js'
import { excerptOf } from '../render/markdown/excerpt.js'
import { addHeadingIds, tableOfContents } from '../render/markdown/headings.js'
import type { Body } from '../render/markdown/shortcodes.js'
import { addedExtensions, BodyRenderer, type WritingOptions } from './body-renderer.js'
import { resolveLinks } from './links.js'

export type { WritingOptions }

/** Lists show a page several times. The bound keeps memory flat on a large site. */
const MOST_EXCERPTS = 50_000
/** The same, for the bodies that one page reads. */
const MOST_SHOWN = 32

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

/** Makes the reader of one build's Markdown and HTML pages. Given the build, it has the extensions that plugins add. */
export function createReader(options: WritingOptions, build?: BaseContext): BodyReader {
  const { encoding, html, highlight, shortcodes, markdown } = options
  const added = build ? addedExtensions(build) : []
  const renderer = new BodyRenderer(options, added)
  const bodyOf = createBodyLoader(encoding)
  const excerpts = new Map<string, string>()
  let depth = 0
  const SHOWN = Symbol('the bodies that a page has shown')

  function render(page: Page, context: BaseContext): string {
    const body = bodyOf(page, context)
    const format = formatFor(page.file, context)
    if (!format?.render) return renderer.html(body, page, context)
    const text = format.render(body.text, page, context)
    const isHtml = /\.html?$/i.test(destinationOf(page.route))
    return isHtml ? addHeadingIds(resolveLinks(text, page, context, markdown)) : text
  }

  /** A template often asks twice, for `content` and `toc`. The same page's context has already seen what that read. */
  function content(page: Page, context: BaseContext): string {
    if (!('route' in context)) return render(page, context)
    // They are kept with the context, since pages take turns where a transform waits.
    const holder = context as { [SHOWN]?: Map<Page, string> }
    if (!Object.hasOwn(holder, SHOWN)) holder[SHOWN] = new Map()
    const shown = holder[SHOWN] as Map<Page, string>
    const known = shown.get(page)
    if (known !== undefined) return known
    depth++
    try {
      const html = render(page, context)
      if (shown.size >= MOST_SHOWN) shown.clear()
      // A body inside another may have been cut short, where the two show each other.
      if (depth === 1) shown.set(page, html)
      return html
    } finally {
      depth--
    }
  }

  function excerpt(page: Page, context: BaseContext): string {
    const given = page.data.excerpt ?? page.data.summary
    if (typeof given === 'string') return given.trim()
    if (formatFor(page.file, context)?.render) return excerptOf(page.content, undefined)
    if (page.text !== undefined) return renderer.excerpt(bodyOf(page, context), page, context).text
    // The key reads all that a plain excerpt follows from, so each page that shows it still records its source.
    const key = `${page.digest} ${page.file}`
    const known = excerpts.get(key)
    if (known !== undefined) return known
    const { text, isPlain } = renderer.excerpt(bodyOf(page, context), page, context)
    if (excerpts.size >= MOST_EXCERPTS) excerpts.clear()
    if (isPlain) excerpts.set(key, detachText(text))
    return text
  }

  const reader: BodyReader = {
    body: (page, context) => bodyOf(page, context).text,
    content,
    excerpt,
    toc: (page) => tableOfContents(page.content),
  }
  const codes = shortcodes && Object.entries(shortcodes).map(([name, shortcode]) => [name, signatureOf(shortcode)])
  return signedLate(reader, () => ['content', { encoding, html, highlight, markdown, codes, added }])
}
