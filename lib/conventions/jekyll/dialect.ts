import { unescape } from 'node:querystring'
import { signed } from '../../base/signature.js'
import type { BaseContext } from '../../contracts/context.js'
import { rewriteUrls } from '../../html/urls.js'
import { flagOf } from '../../pages/drafts.js'
import type { MarkdownDocument, MarkdownExtension } from '../../render/markdown/extension.js'
import type { Config } from './config.js'
import type { JekyllState } from './documents.js'
import { LiquidEngine } from './engine.js'
import { running, variablesOf } from './variables.js'

const ELEMENT =
  /<(\/?)(article|aside|blockquote|center|details|div|dl|figure|footer|form|header|nav|ol|p|section|table|ul|video)(?=[\s>])/g
const GAP_BEFORE_INDENT = /\n(?<=\S[ \t]*\n)(?:[ \t]*\n)+(?= {4}| {0,3}\t)/g

/** Liquid in pages. Jekyll copies an HTML file that has no front matter, so that has none. */
export function liquid(config: Config): MarkdownExtension {
  let engine: LiquidEngine | undefined

  function source(text: string, doc: MarkdownDocument): string {
    const { page } = doc
    if (!doc.isMarkdown && doc.line === 1 && page.data.collection !== 'posts') return text
    const isOutermost = !running.has(page.file)
    running.add(page.file)
    try {
      engine ??= new LiquidEngine(config)
      return engine.render(text, doc, variablesOf(page, doc.context as BaseContext<never>, config))
    } finally {
      if (isOutermost) running.delete(page.file)
    }
  }

  const extension: MarkdownExtension = {
    name: 'Liquid',
    htmlPages: true,
    test: (text, page) => /\{[{%]/.test(text) && flagOf(page.data.render_with_liquid) !== false,
    source,
  }
  return signed(extension, 'Liquid', config)
}

/** The outermost block elements that start a line and are closed, as pairs of offsets. */
function elementsIn(text: string, isCode: (offset: number) => boolean): [number, number][] {
  const found: [number, number][] = []
  let open: { name: string; start: number; depth: number } | undefined
  for (const { 1: slash, 2: name = '', index } of text.matchAll(ELEMENT)) {
    if (open === undefined) {
      const startsLine = /(?:^|\n) {0,3}$/.test(text.slice(Math.max(index - 4, 0), index))
      if (!slash && startsLine && !isCode(index)) open = { name, start: index, depth: 1 }
    } else if (name === open.name) {
      open.depth += slash ? -1 : 1
      if (open.depth > 0) continue
      found.push([open.start, index])
      open = undefined
    }
  }
  return found
}

/**
 * In kramdown an element is HTML up to its end tag. In CommonMark a blank line ends that, and indented lines after it
 * are code. Loops leave many such lines, so they are taken out.
 */
export const htmlBlocks: MarkdownExtension = signed(
  {
    name: 'HTML blocks',
    test: (text: string) => text.includes('</') && text.search(GAP_BEFORE_INDENT) !== -1,
    source(text: string, doc: MarkdownDocument): string {
      let result = ''
      let copied = 0
      for (const [start, end] of elementsIn(text, doc.codeTest(text))) {
        const element = text.slice(start, end)
        if (/\smarkdown=|```|~~~|<pre|<textarea/.test(element)) continue
        result += text.slice(copied, start) + element.replace(GAP_BEFORE_INDENT, '\n')
        copied = end
      }
      return result + text.slice(copied)
    },
  },
  'HTML blocks',
)

function withExtension(url: string, { content }: JekyllState): string | undefined {
  const [, name, rest] = /^(\/[^?#]*[^/?#])([?#].*)?$/.exec(url) ?? []
  return name !== undefined && content[`${unescape(name)}.html`] ? `${name}.html${rest ?? ''}` : undefined
}

/** Jekyll's server and GitHub Pages give `about.html` for `/about`. Other hosts may not. */
export const htmlEndings: MarkdownExtension = signed(
  {
    name: 'endings of links',
    test: (text: string) => text.includes('/'),
    finish: (html: string, { context }: MarkdownDocument) =>
      rewriteUrls(html, (url) => withExtension(url, context.state as never), { local: true }),
  },
  'endings of links',
)
