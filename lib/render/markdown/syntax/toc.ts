import { escapeHtml } from '../../../base/escape.js'
import type { Heading } from '../../../contracts/page.js'
import type { MarkdownExtension } from '../extension.js'
import { tableOfContents } from '../headings.js'
import { matchesAt } from '../signs.js'

/** Stands for the list until the headings have their ids. */
export const TOC_MARK = '<!--table of contents-->'
const AFTER_BRACKET = /(?<=\[_?)/y
const AFTER_TOC = /(?<=\[toc)/y
/** Each list names every heading, so without a bound a page could grow by the square of its length. */
const MOST_LISTS = 10

function listOf(headings: readonly Heading[]): string {
  const items = headings.map(
    ({ id, text, children }) => `<li><a href="#${escapeHtml(id)}">${escapeHtml(text)}</a>${listOf(children)}</li>`,
  )
  return items.length > 0 ? `<ul>${items.join('')}</ul>` : ''
}

/** Puts the list of headings, less the page's title, at each mark. */
export function withContents(html: string): string {
  if (!html.includes(TOC_MARK)) return html
  const all = tableOfContents(html)
  const isTitled = all.filter(({ level }) => level === 1).length === 1
  const list = listOf(all.flatMap((heading) => (isTitled && heading.level === 1 ? heading.children : heading)))
  let count = 0
  return html.replaceAll(TOC_MARK, () => {
    count += 1
    return list && count <= MOST_LISTS ? `<nav class="table-of-contents">${list}</nav>` : ''
  })
}

/** `[TOC]`, `[[toc]]` or `[[_TOC_]]`, alone on a line. */
export const toc: MarkdownExtension = {
  name: 'toc',
  test: (source) => matchesAt(source, 'TOC', AFTER_BRACKET) || matchesAt(source, ']]', AFTER_TOC),
  blocks: [
    {
      start: /^(?:\[TOC\]|\[\[(?:toc|TOC|_TOC_)\]\])[ \t]*$/,
      read: (_, at) => ({ end: at + 1, bodies: [], render: () => TOC_MARK }),
    },
  ],
  finish: withContents,
}
