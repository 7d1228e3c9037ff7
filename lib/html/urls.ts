import { attributeOf, encodeValue, attributeValue } from './attributes.js'
import { type Attribute, scanTags, skipping, type Tag } from './tags.js'

/** Gives the URL to put in place of one, or `undefined` to leave it. Both are plain text, with no character references. */
export type UrlChange = (url: string, tag: Tag) => string | undefined

/** The options of `rewriteUrls`. */
export interface RewriteOptions {
  /** Says that `change` has no use for `http:` and `https:` URLs, so that most of them need not be read. */
  local?: boolean
  /** Sees, in the same pass, each opening tag that has an `id` or a `name`, and some others. */
  onTag?: (tag: Tag) => void
}

type Syntax = (value: string, change: (url: string) => string) => string

const NEVER_URL = '(?:class|aria-[a-z]+|type|rel|role|lang|dir|datetime|title|align)="'
const MAY_HAVE_URL = skipping(`${NEVER_URL}[^"<]*"`)
const MAY_HAVE_LOCAL_URL = skipping(`(?:${NEVER_URL}|href="https?:)[^"<]*"`)
// A comment, a string, `url(` with a bare URL, a function's opening, its closing, or `@import`.
const CSS_TOKEN =
  /\/\*[^]*?(?:\*\/|$)|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|(url\(\s*)([^\s"'()]+)(?=\s*\))|(?:url|image-set)?\(|\)|@import/gi
const URL_METAS =
  /^(?:og:(?:url|image|audio|video)(?::(?:secure_)?url)?|twitter:(?:image|player)|msapplication-tileimage)$/i

const single: Syntax = (value, change) => {
  const url = value.trim()
  const changed = url === '' ? url : change(url)
  return changed === url ? value : value.replace(url, () => changed)
}
const spaced: Syntax = (value, change) => value.replace(/\S+/g, (url) => change(url))
const candidates: Syntax = (value, change) =>
  value.replace(/([^\s,](?:\S*[^\s,])?)(,+|\s[^,]*|$)/g, (_, url: string, rest: string) => change(url) + rest)
const refresh: Syntax = (value, change) => {
  const [opening, quote] = /^\s*[\d.]+[;,\s]+(?:url\s*=\s*)?(['"]?)/i.exec(value) ?? []
  if (opening === undefined) return value
  const close = quote ? value.indexOf(quote, opening.length) : -1
  const end = close === -1 ? value.length : close
  return opening + single(value.slice(opening.length, end), change) + value.slice(end)
}
const css: Syntax = (value, change) => {
  const functions: string[] = []
  let previous = ''
  return value.replace(CSS_TOKEN, (token, opening?: string, bare?: string) => {
    const takesUrl = previous === '@import' || (functions.at(-1) ?? '(') !== '('
    const quote = token[0] as string
    previous = token
    if (opening !== undefined || token.endsWith('(')) functions.push(token)
    else if (token === ')') functions.pop()
    if (bare !== undefined) return opening + change(bare).replace(/[\s"'()]/g, '\\$&')
    if (!takesUrl || (quote !== '"' && quote !== "'") || token.length === 2) return token
    const url = token.slice(1, -1)
    const changed = change(url)
    return changed === url ? token : quote + changed.replaceAll(quote, `\\${quote}`) + quote
  })
}

const SYNTAXES = new Map<string, Syntax>([
  ...['href', 'src', 'poster', 'action', 'formaction', 'cite', 'background', 'manifest', 'xlink:href'].map(
    (name) => [name, single] as const,
  ),
  ['srcset', candidates],
  ['imagesrcset', candidates],
  ['ping', spaced],
  ['style', css],
])

let latest: { html: string; wanted: RegExp; tags: Tag[] } | undefined

/** The opening tags that `wanted` finds. Several transforms in turn ask about one page, which is scanned once. */
function openingTagsOf(html: string, wanted: RegExp): Tag[] {
  if (latest?.wanted === wanted && latest.html === html) return latest.tags
  const tags: Tag[] = []
  scanTags(html, (tag) => void (tag.kind === 'open' && tags.push(tag)), wanted)
  latest = { html, wanted, tags }
  return tags
}

/**
 * Passes each URL of a document or a fragment through `change`: those in attributes, `srcset` lists, refreshes, Open
 * Graph tags and styles. Text, comments and scripts are left alone, and so is each URL that `change` does not alter.
 */
export function rewriteUrls(html: string, change: UrlChange, { local, onTag }: RewriteOptions = {}): string {
  let result = ''
  let copied = 0
  let current: Tag
  const changeOne = (url: string): string => change(url, current) ?? url
  const replace = (start: number, end: number, text: string): void => {
    result += html.slice(copied, start) + text
    copied = end
  }
  for (const tag of openingTagsOf(html, local ? MAY_HAVE_LOCAL_URL : MAY_HAVE_URL)) {
    current = tag
    onTag?.(tag)
    for (const attribute of tag.attributes) {
      const syntax = syntaxOf(html, tag, attribute)
      if (syntax === undefined) continue
      const value = attributeValue(html, attribute)
      const changed = syntax(value, changeOne)
      if (changed === value) continue
      const { valueStart, valueEnd, quote } = attribute
      const isPrefixed = quote !== '' && changed.endsWith(value)
      const text = isPrefixed ? changed.slice(0, -value.length) : changed
      replace(valueStart, isPrefixed ? valueStart : valueEnd, encodeValue(text, attribute))
    }
    if (tag.name !== 'style') continue
    const sheet = html.slice(tag.end, tag.textEnd)
    const changed = css(sheet, changeOne)
    if (changed !== sheet) replace(tag.end, tag.textEnd, changed)
  }
  return result + html.slice(copied)
}

function syntaxOf(html: string, tag: Tag, { name }: Attribute): Syntax | undefined {
  if (name === 'data') return tag.name === 'object' ? single : undefined
  if (name !== 'content' || tag.name !== 'meta') return SYNTAXES.get(name)
  if (attributeOf(html, tag, 'http-equiv')?.toLowerCase() === 'refresh') return refresh
  return URL_METAS.test(attributeOf(html, tag, 'property') ?? attributeOf(html, tag, 'name') ?? '') ? single : undefined
}
