import type { MarkdownDocument } from '../render/markdown/extension.js'
import { highlightCode } from '../render/markdown/highlight.js'

/** The HTML of a separate piece of Markdown, with its code in colours if the page's is. */
export function renderPiece(markdown: string, doc: MarkdownDocument): string {
  const html = doc.render(markdown)
  return doc.highlights ? highlightCode(html) : html
}

/** A placeholder for the code that a tag holds. `info` is what a fence would have after its backticks. */
export function codeBlock(code: string, info: string, doc: MarkdownDocument): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2)
  const fence = '`'.repeat(longest + 1)
  const lines = code.replace(/^(?:[ \t]*\n)+/, '').trimEnd()
  return doc.block(renderPiece(`${fence}${info.replace(/[`\n]/g, ' ')}\n${lines}\n${fence}\n`, doc))
}
