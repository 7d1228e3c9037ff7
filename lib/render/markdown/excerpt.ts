import { insideCode } from './code-ranges.js'
import { plainText } from './text.js'

const MOST_CHARACTERS = 240
const FIRST_LOOK = 400
const MORE = /<!--\s*more\s*-->/gi
const DEFINITION = /^ {0,3}\[[^\]\n]+\]:.*/gm
const NOT_PROSE =
  /<!--.*?-->|<(h[1-6]|pre|script|style|head|table)\b.*?<\/\1>|<(p|summary|nav|figure) class="(?:callout-title|tab-label|table-of-contents|code)">.*?<\/\2>|<section data-footnotes.*/gis
const BLOCK_END = /<\/(?:p|li|div|dd|dt|blockquote|figcaption)>/gi

/**
 * A summary as plain text: all before `<!--more-->`, or else the first paragraph, cut at about 240 characters. Only as
 * much of the body as it takes goes through `toHtml`, which is left out for a body that is HTML already.
 */
export function excerptOf(body: string, toHtml?: (markdown: string) => string): string {
  const htmlUpTo = (end: number): string => {
    const start = body.slice(0, end)
    if (!toHtml) return start.replace(NOT_PROSE, '')
    const html = toHtml(start).replace(NOT_PROSE, '')
    // A bracket that is left may be a link or a footnote that is defined further down.
    const definitions = html.includes('[') && body.includes(']:', end) ? body.slice(end).match(DEFINITION) : null
    return definitions ? toHtml([start, ...definitions].join('\n\n')).replace(NOT_PROSE, '') : html
  }
  const more = offsetOfMore(body, toHtml !== undefined)
  if (more !== undefined) return plainText(htmlUpTo(more).replace(BLOCK_END, ' '))
  for (let size = FIRST_LOOK; ; size *= 8) {
    const end = toHtml ? endOfBlock(body, size) : body.length
    for (const block of htmlUpTo(end).split(BLOCK_END)) {
      const text = plainText(block)
      if (text !== '') return shorten(text)
    }
    if (end === body.length) return ''
  }
}

function offsetOfMore(body: string, isMarkdown: boolean): number | undefined {
  const marks = body.includes('<!--') ? [...body.matchAll(MORE)] : []
  if (marks.length === 0) return undefined
  const isCode = insideCode(body, isMarkdown)
  return marks.find(({ index }) => !isCode(index))?.index
}

/** The first blank line after `size` characters, or a line's end well past that where a list runs on. */
function endOfBlock(body: string, size: number): number {
  const blank = body.slice(size, size * 4).indexOf('\n\n')
  const end = blank === -1 ? body.indexOf('\n', size * 4) : size + blank
  return end === -1 ? body.length : end
}

function shorten(text: string): string {
  if (text.length <= MOST_CHARACTERS) return text
  const space = text.lastIndexOf(' ', MOST_CHARACTERS)
  const cut = text.slice(0, space > MOST_CHARACTERS / 2 ? space : MOST_CHARACTERS)
  return `${cut.replace(/[\s,.;:\ud800-\udbff]+$/, '')}…`
}
