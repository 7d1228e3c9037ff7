import type { MarkdownDocument } from '../render/markdown/extension.js'

/** Shows a gist by GitHub's script, or links to it where a page may have none. `id` may start with its owner. */
export function gistHtml(id: string, file: string | undefined, { allowsHtml, escape }: MarkdownDocument): string {
  const url = escape(`https://gist.github.com/${id}`)
  const link = `<a href="${url}">${url}</a>`
  const query = file ? `?file=${encodeURIComponent(file)}` : ''
  return allowsHtml ? `<script src="${url}.js${query}"></script><noscript>${link}</noscript>` : `<p>${link}</p>`
}
