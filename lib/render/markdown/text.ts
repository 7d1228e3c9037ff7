import { satteri } from './satteri.js'

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" }
const MARKUP = /<!--.*?(?:-->|$)|<(script|style)\b.*?(?:<\/\1|$)[^>]*>?|<\/?[a-z](?:"[^"]*"|'[^']*'|[^<>"'])*>/gis
const FOOTNOTE_MARK = /<sup><a [^>]*data-footnote-ref.*?<\/sup>/g
const FORMULA = /<data class="math[^"]*" value="([^"]*)">.*?<\/data>/gs
const NOT_TEXT =
  /(<!--.*?(?:-->|$)|<(pre|code|kbd|samp|script|style|textarea|data|abbr|svg|math)[\s>].*?(?:<\/\2\s*>|$)|<\/?[a-z](?:"[^"]*"|'[^']*'|[^<>"'])*>)/gis

/** Turns character references into their characters. */
export function decodeEntities(text: string): string {
  if (!text.includes('&')) return text
  return text.replace(/&(#?\w+);/g, (reference, name: string) => {
    if (Object.hasOwn(ENTITIES, name)) return ENTITIES[name] as string
    const { children } = satteri().htmlToHast(reference, { fragment: true }) as { children: { value?: string }[] }
    return children[0]?.value ?? reference
  })
}

/** The text that a reader sees in some HTML, on one line, without footnote marks and with each formula as its TeX. */
export function plainText(html: string): string {
  const text = html.includes('<')
    ? html
        .replace(FOOTNOTE_MARK, '')
        .replace(FORMULA, '$1')
        .replace(/<br\b[^>]*>/gi, ' ')
        .replace(MARKUP, '')
    : html
  return decodeEntities(text)
    .replace(/[ \t\n]{2,}|[\t\n]/g, ' ')
    .trim()
}

/** Replaces the matches of a global pattern in the prose of some HTML, which leaves out tags, code and formulas. */
export function replaceInText(html: string, pattern: RegExp, replace: (match: string) => string): string {
  let result = ''
  let copied = 0
  for (const { 0: skipped, index } of html.matchAll(NOT_TEXT)) {
    result += html.slice(copied, index).replace(pattern, replace) + skipped
    copied = index + skipped.length
  }
  return result + html.slice(copied).replace(pattern, replace)
}
