import { pathToFileURL } from 'node:url'
import type { MdastPluginDefinition } from 'satteri'
import { PenstockError, toPenstockError } from '../contracts/error.js'
import type { Dialect, MarkdownOptions } from './markdown/options.js'
import { plainHtml, satteri } from './markdown/satteri.js'

/** The comments that stand for our own marks, which stay even where raw HTML does not. */
const OUR_COMMENT = /^\s*<!--\s*(?:more|penstock\w+)\s*-->\s*$/i
const ACTIVE_URL =
  /(<a|<img) (?:href|src)="(?:javascript|vbscript|data(?!:image\/(?:png|gif|jpeg|webp|avif)[;,])):[^"]*"/gi

const escapeRawHtml: MdastPluginDefinition = {
  name: 'penstock-escape-html',
  html(node, context) {
    if (OUR_COMMENT.test(node.value)) return
    const text = { type: 'text', value: node.value } as const
    const isBlock = ['root', 'blockquote', 'listItem', 'footnoteDefinition', 'descriptionDetails'].includes(
      context.parent(node).type,
    )
    return isBlock ? { type: 'paragraph', children: [text] } : text
  },
}

/** Turns CommonMark, with GFM and footnotes, into HTML. The text has no front matter. */
export function renderMarkdown(source: string, dialect: Dialect, file?: string, definitions = false): string {
  const { html, markdown } = dialect
  const escapes = html === false && source.includes('<')
  const isPlain = !escapes && !(markdown?.mdastPlugins ?? markdown?.hastPlugins ?? markdown?.features)
  const result = isPlain
    ? plainHtml(source, definitions)
    : withPlugins(
        source,
        { ...markdown, features: { definitionList: definitions, ...markdown?.features } },
        escapes,
        file,
      )
  return html === false ? result.replace(ACTIVE_URL, '$1') : result
}

function withPlugins(source: string, options: MarkdownOptions, escapes: boolean, file: string | undefined): string {
  try {
    const result: { html: string } | Promise<unknown> = satteri().markdownToHtml(source, {
      features: { ...options.features, frontmatter: false },
      mdastPlugins: [...(escapes ? [escapeRawHtml] : []), ...(options.mdastPlugins ?? [])],
      hastPlugins: options.hastPlugins,
      fileURL: file === undefined ? undefined : pathToFileURL(file),
    })
    if (!(result instanceof Promise)) return result.html
    result.catch(() => 'The build fails with the error below, whatever the promise does.')
    throw new PenstockError('MARKDOWN_ERROR', 'A Markdown plugin is asynchronous. Do its slow work in a middleware.')
  } catch (error) {
    throw toPenstockError(error, 'MARKDOWN_ERROR', { file })
  }
}
