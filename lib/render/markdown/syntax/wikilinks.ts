import type { MarkdownDocument, MarkdownExtension } from '../extension.js'
import { slugOf } from '../headings.js'
import { findByName } from '../lookups.js'
import { matchesAt } from '../signs.js'

/** The parts of `[[name#heading|label]]`. */
export interface Wikilink {
  name: string
  /** A heading, or `^id` for a block. */
  part: string | undefined
  label: string | undefined
}

const WIKILINK = /(?<!\[)\[\[([^[\]\n]{1,500})\]\](?![(\]])/
const ENDS_WIKILINK = /(?<=\[\[[^[\]\n]{1,500})/y

/** Reads what is between the brackets. In a table the bar is written `\|`. */
export function readWikilink(text: string): Wikilink {
  const [target = '', ...labels] = text.split(/\\?\|/)
  const [name = '', ...parts] = target.split('#')
  return { name: name.trim(), part: parts.at(-1)?.trim() || undefined, label: labels.join('|').trim() || undefined }
}

/** The id of the heading or the block that a link names. */
export function anchorOf(part: string): string {
  return part.startsWith('^') ? `block-${part.slice(1)}` : slugOf(part)
}

/** A link to a page or a file, if there is one of that name. */
export function wikilinkHtml({ name, part, label }: Wikilink, doc: MarkdownDocument): string | undefined {
  const url = name === '' ? '' : findByName(name, doc.page.file, doc.context)?.url
  if (url === undefined || (name === '' && part === undefined)) return undefined
  const href = part === undefined ? url : `${url}#${encodeURIComponent(anchorOf(part))}`
  const text = label === undefined ? doc.escape([name, part].filter(Boolean).join(' > ')) : doc.renderInline(label)
  return `<a href="${doc.escape(href)}">${text}</a>`
}

/** Notes that are not written yet are usual in a vault, so this is advice. */
export function missingHtml({ name, label }: Wikilink, doc: MarkdownDocument): string {
  doc.notice(
    'MISSING_NOTE',
    `Nothing that is published has the name "${name}". Add it, or correct the link.`,
    `[[${name}`,
  )
  return `<span class="missing-link">${doc.escape(label ?? name)}</span>`
}

/** `[[Name#heading|text]]`. Unless `takesAll`, brackets that name no page are ordinary text, as in `[[ -f x ]]`. */
export function wikilinks(takesAll: boolean): MarkdownExtension {
  return {
    name: 'wikilinks',
    test: (source) => matchesAt(source, ']]', ENDS_WIKILINK),
    inlines: [
      {
        pattern: WIKILINK,
        replace({ 1: text = '', index, input }, doc) {
          const isPadded = /^\s|\s$/.test(text)
          if (!takesAll && (isPadded || /[\w!]/.test(input[index - 1] ?? ''))) return undefined
          const link = readWikilink(text)
          const html = wikilinkHtml(link, doc)
          if (html !== undefined) return doc.inline(html)
          return takesAll && !isPadded && link.name !== '' ? doc.inline(missingHtml(link, doc)) : undefined
        },
      },
    ],
  }
}
