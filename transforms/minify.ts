import { attributeOf } from '../lib/html/attributes.js'
import { type BuiltIn, builtIn } from '../lib/html/built-in.js'
import { HEAD_ELEMENTS } from '../lib/html/outline.js'
import { VOID_ELEMENTS } from '../lib/html/selector.js'
import { scanTags, type Tag } from '../lib/html/tags.js'

// Not `div`, `li`, `dt` or `dd`: styles often set those side by side, and the space between them then shows.
const BLOCKS = new Set(
  `html head body address article aside blockquote details dl fieldset figcaption figure footer h1 h2 h3 h4 h5 h6 header
  hgroup hr main nav ol p pre section summary ul table caption colgroup col thead tbody tfoot tr td th`.split(/\s+/),
)
const KEEPS_SPACE = new Set(['pre', 'code', 'listing', 'svg', 'math'])
const SPACE = /[\t\n\f\r ]{2,}|[\t\n\f\r]/g
// Conditional comments, licences, server-side includes, and the marks by which React, Vue, Svelte and Lit hydrate.
const MEANINGFUL_COMMENT = /^<!--(?:[[\]!#$?/<]|lit-| ?-->)/
const OPEN_ENDED = /(?:<|&#?\w{0,32})$/

/**
 * Removes comments and the white space that a browser would not show. It leaves alone `pre`, `code`, `textarea`, scripts,
 * styles, SVG, attributes' values and any element whose `style` sets `white-space`, and keeps a space between inline elements.
 */
export const minify: BuiltIn<void> = builtIn('minify', { stage: 'finish', prepare: () => minifyHtml })

function minifyHtml(html: string): string {
  let result = ''
  let text = ''
  let at = 0
  let afterBlock = true
  let inHead = false
  let kept: { name: string; depth: number } | undefined

  const isComplete = scanTags(html, (tag) => {
    if (kept !== undefined) {
      if (tag.name !== kept.name || (tag.foreign && tag.selfClosing)) return
      kept.depth += tag.kind === 'open' ? 1 : -1
      if (kept.depth > 0) return
      result += html.slice(at, tag.start)
      at = tag.start
      kept = undefined
    }
    const latest = html.slice(at, tag.start)
    text += latest
    at = tag.textEnd
    // Text on both sides of a comment must not join into a tag or a character reference.
    if (tag.kind === 'comment' && !MEANINGFUL_COMMENT.test(html.slice(tag.start, tag.end)) && !OPEN_ENDED.test(latest))
      return
    const isBlock = BLOCKS.has(tag.name) || (tag.kind === 'declaration' && result === '')
    if (inHead && (/\S/.test(text) || (tag.name !== '' && !HEAD_ELEMENTS.has(tag.name)))) inHead = false
    if (text !== '') result += squeeze(text, afterBlock, isBlock, inHead)
    result += tidy(html, tag) + html.slice(tag.end, tag.textEnd)
    text = ''
    afterBlock = isBlock
    if (tag.name === 'head') inHead = tag.kind === 'open'
    if (keepsSpace(html, tag)) kept = { name: tag.name, depth: 1 }
  })
  const rest = text + html.slice(at)
  return result + (isComplete && kept === undefined ? squeeze(rest, afterBlock, true, false) : rest)
}

function squeeze(text: string, trimStart: boolean, trimEnd: boolean, inHead: boolean): string {
  const single = text.replace(SPACE, ' ')
  if (single === ' ') return trimStart || trimEnd || inHead ? '' : single
  const mayTrimEnd = trimEnd && single.endsWith(' ')
  return single.slice(trimStart && single.startsWith(' ') ? 1 : 0, mayTrimEnd ? -1 : undefined)
}

function keepsSpace(html: string, tag: Tag): boolean {
  if (tag.kind !== 'open' || VOID_ELEMENTS.has(tag.name) || (tag.foreign && tag.selfClosing)) return false
  return KEEPS_SPACE.has(tag.name) || /white-space/i.test(attributeOf(html, tag, 'style') ?? '')
}

/** A tag with one space before each attribute. */
function tidy(html: string, { start, end, name, attributes, selfClosing }: Tag): string {
  const source = html.slice(start, end)
  if (attributes.length === 0 || !/\s\s|[\t\n\r]|\s>/.test(source) || /[\s/]=/.test(source)) return source
  const written = attributes.map((attribute) => html.slice(attribute.start, attribute.end))
  return `${source.slice(0, name.length + (source[1] === '/' ? 2 : 1))} ${written.join(' ')}${selfClosing ? ' /' : ''}>`
}
