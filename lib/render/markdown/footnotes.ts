import { digestOf } from '../../base/digest.js'

const REFERENCE = /( id="| href="#| aria-describedby=")((?:user-content-fn(?:ref)?-[^"]*)|footnote-label)"/g

/**
 * Gives the footnotes of a page ids that no other page has, for when it is shown inside another. On its own address it
 * keeps the usual ones, which links from elsewhere name.
 */
export function withOwnFootnoteIds(html: string, route: string): string {
  const suffix = Buffer.from(digestOf(route)).toString('hex', 0, 4)
  return html.replace(/<(?:a|li|h2) [^<>]*>/g, (tag) => tag.replace(REFERENCE, `$1$2-${suffix}"`))
}
