import { attributeOf } from './attributes.js'
import type { Tag } from './tags.js'
import { rewriteUrls } from './urls.js'

/** What a page links to inside its site, and what can be linked to in it. */
export interface PageLinks {
  /** Each distinct URL that has no scheme and no host, as it was written. */
  links: Set<string>
  /** Each `id`, and each `name` of an `<a>`. */
  anchors: Set<string>
  /** The `href` of its `<base>`. */
  base: string | undefined
}

/** Matches a URL that has a scheme or a host. */
export const EXTERNAL_URL = /^(?:[a-z][a-z\d+.-]*:|[/\\]{2})/i

/** Reads a page's links and anchors in one pass. Where a form is sent is no file, and is left out. */
export function linksOf(html: string): PageLinks {
  const found: PageLinks = { links: new Set(), anchors: new Set(), base: undefined }
  const onUrl = (url: string, { name }: Tag): undefined => {
    if (name === 'base') found.base ??= url
    else if (name !== 'form' && name !== 'button' && !EXTERNAL_URL.test(url)) found.links.add(url)
  }
  const onTag = (tag: Tag): void => {
    const id = attributeOf(html, tag, 'id')
    const name = tag.name === 'a' ? attributeOf(html, tag, 'name') : undefined
    if (id) found.anchors.add(id)
    if (name) found.anchors.add(name)
  }
  rewriteUrls(html, onUrl, { local: true, onTag })
  return found
}

/** Decodes percent signs as a browser does: a sequence that is not UTF-8 stays as it is. */
export function decodePercents(text: string): string {
  if (!text.includes('%')) return text
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => {
    const decoded = Buffer.from(run.replaceAll('%', ''), 'hex').toString()
    return decoded.includes('\uFFFD') ? run : decoded
  })
}
