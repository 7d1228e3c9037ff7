// How CommonMark's own blocks start and end. Each function takes a line without its indentation.
import { dedent, fenceOpening, indentOf } from './lines.js'

const BLOCK_TAGS =
  'address|article|aside|base|basefont|blockquote|body|caption|center|col|colgroup|dd|details|dialog|dir|div|dl|dt|' +
  'fieldset|figcaption|figure|footer|form|frame|frameset|h[1-6]|head|header|hr|html|iframe|legend|li|link|main|menu|' +
  'menuitem|nav|noframes|ol|optgroup|option|p|param|search|section|summary|table|tbody|td|tfoot|th|thead|title|tr|track|ul'
const BLANK = /^[ \t]*$/
const HTML_BLOCKS: [start: RegExp, end: RegExp][] = [
  [/^<(?:pre|script|style|textarea)(?:[\s>]|$)/i, /<\/(?:pre|script|style|textarea)>/i],
  [/^<!--/, /-->/],
  [/^<\?/, /\?>/],
  [/^<!\[CDATA\[/, /\]\]>/],
  [/^<![a-z]/i, />/],
  [new RegExp(`^</?(?:${BLOCK_TAGS})(?:[\\s>]|/>|$)`, 'i'), BLANK],
]
const LONE_TAG =
  /^(?:<[a-z][a-z\d-]*(?:\s+[a-z_:][\w.:-]*(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'=<>`]+))?)*\s*\/?>|<\/[a-z][a-z\d-]*\s*>)\s*$/i
const ITEM = /^(?:[-+*]|\d{1,9}[.)])(?=[ \t]|$)/
const FOOTNOTE = /^\[\^[^\s\]]+\]:[ \t]*/

export const HEADING = /^#{1,6}(?:[ \t]|$)/
export const RULE = /^([-*_])[ \t]*(?:\1[ \t]*){2,}$/
export const UNDERLINE = /^(?:=+|-+)[ \t]*$/

/** The first line of a list item, a footnote or a definition. */
export interface Item {
  /** All that comes before its text. */
  marker: string
  text: string
  /** The indentation of its other lines. */
  width: number
}

/** What matches the last line of the HTML block that starts here, if one does. */
export function endOfHtml(text: string, isInParagraph: boolean): RegExp | undefined {
  if (!text.startsWith('<')) return undefined
  const known = HTML_BLOCKS.find(([start]) => start.test(text))
  return known?.[1] ?? (!isInParagraph && LONE_TAG.test(text) ? BLANK : undefined)
}

/** Reads an item's first line, which starts at `indent`. Not every item can interrupt a paragraph. */
export function itemOf(text: string, indent: number, isInParagraph: boolean, definitions: boolean): Item | undefined {
  const spaces = ' '.repeat(indent)
  const footnote = FOOTNOTE.exec(text)?.[0]
  if (footnote) return { marker: spaces + footnote, text: text.slice(footnote.length), width: 4 }
  const sign = definitions && /^:[ \t]/.test(text) ? ':' : ITEM.exec(text)?.[0]
  if (sign === undefined || RULE.test(text)) return undefined
  const rest = text.slice(sign.length)
  const isEmpty = BLANK.test(rest)
  if (isInParagraph && (isEmpty || /^(?!1[.)])\d/.test(sign))) return undefined
  const column = indent + sign.length
  const gap = indentOf(rest, column) - column
  const taken = isEmpty || gap > 4 ? 1 : gap
  return { marker: spaces + sign + ' '.repeat(taken), text: dedent(rest, taken, column), width: column + taken }
}

/** Whether a line ends the paragraph of a list item or a quote that it is not indented into. */
export function startsBlock(text: string): boolean {
  if (text.startsWith('>') || HEADING.test(text) || RULE.test(text) || ITEM.test(text)) return true
  return FOOTNOTE.test(text) || fenceOpening(text) !== undefined || endOfHtml(text, true) !== undefined
}
