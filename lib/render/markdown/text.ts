import { satteri } from './satteri.js'

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" }
const MARKUP = /<!--.*?(?:-->|$)|<(script|style)\b.*?(?:<\/\1|$)[^>]*>?|<\/?[a-z](?:"[^"]*"|'[^']*'|[^<>"'])*>/gis
const FOOTNOTE_MARK = /<sup><a [^>]*data-footnote-ref.*?<\/sup>/g

/** Turns character references into their characters. */
export function decodeEntities(text: string): string {
  if (!text.includes('&')) return text
  return text.replace(/&(#?\w+);/g, (reference, name: string) => {
    if (Object.hasOwn(ENTITIES, name)) return ENTITIES[name] as string
    const { children } = satteri().htmlToHast(reference, { fragment: true }) as { children: { value?: string }[] }
    return children[0]?.value ?? reference
  })
}

/** The text that a reader sees in some HTML, on one line, without footnote marks. */
export function plainText(html: string): string {
  const text = html.includes('<')
    ? html
        .replace(FOOTNOTE_MARK, '')
        .replace(/<br\b[^>]*>/gi, ' ')
        .replace(MARKUP, '')
    : html
  return decodeEntities(text)
    .replace(/[ \t\n]{2,}|[\t\n]/g, ' ')
    .trim()
}
