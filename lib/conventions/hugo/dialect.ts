import path from 'node:path'
import { unescape } from 'node:querystring'
import { signed } from '../../base/signature.js'
import { EXTERNAL_URL } from '../../html/links.js'
import { rewriteUrls } from '../../html/urls.js'
import type { MarkdownDocument, MarkdownExtension } from '../../render/markdown/extension.js'
import { plainText } from '../../render/markdown/text.js'
import { type HugoState, refKey } from './node.js'

/**
 * Reads a link that names no file as a browser does, from the page's address. If no page is there, it is a path in the
 * content, in any case, from the page's folder or from the root, as Hugo's link hook takes it.
 */
export function pageLinks(defaultCode: string): MarkdownExtension {
  function find(url: string, { page, context }: MarkdownDocument): string | undefined {
    const [, name = '', rest = ''] = /^([^?#]*)(.*)$/s.exec(url) ?? []
    if (name === '' || EXTERNAL_URL.test(url) || /\.[a-z]\w*$/i.test(name)) return undefined
    const { content, refs } = context.state as Partial<HugoState>
    const given = unescape(name)
    const from = (folder: string): string => path.posix.join(given.startsWith('/') ? '/' : folder, given, '.')
    const bare = (place: string): string => place.replace(/(?<=.)\/$/, '')
    const route = bare(from(page.route.replace(/[^/]*$/, '')))
    const shown = content?.[route] ?? content?.[`${route}/`]
    if (shown) return given.startsWith('/') ? undefined : shown.url + rest
    const places = [from(path.posix.dirname(page.route)), from('/')]
    const found = places.map((place) => refs?.[refKey(page.language ?? defaultCode, bare(place))]).find(Boolean)
    return found && found.url + rest
  }
  const html = (text: string, doc: MarkdownDocument): string =>
    rewriteUrls(text, (url, tag) => (tag.name === 'a' ? find(url, doc) : undefined), { local: true })
  return signed({ name: 'links to pages', test: () => true, html }, 'Hugo links', defaultCode)
}

function addTermIds(html: string): string {
  const taken = new Set(html.match(/(?<= id=")[^"]*/g))
  return html.replace(/<dt>((?:(?!<dt>).)*?)<\/dt>/g, (_, term: string) => {
    const words = plainText(term).replace(/[^\p{L}\p{N}_ -]/gu, '')
    const slug = words.toLowerCase().replaceAll(' ', '-') || 'term'
    let id = slug
    for (let count = 1; taken.has(id); count++) id = `${slug}-${count}`
    taken.add(id)
    return `<dt id="${id}">${term}</dt>`
  })
}

/** `autoDefinitionTermID` gives the terms of definition lists ids, as headings have. */
export const termIds: MarkdownExtension = signed(
  { name: 'ids of terms', test: (text: string) => text.includes(': '), finish: addTermIds },
  'ids of terms',
)
