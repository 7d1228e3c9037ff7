import type { BaseContext } from '../../contracts/context.js'
import { digestOf } from '../../base/digest.js'
import { PenstockError, type Place, toPenstockError } from '../../contracts/error.js'
import { escapeHtml } from '../../base/escape.js'
import type { Page } from '../../contracts/page.js'
import { signatureOf } from '../../base/signature.js'
import { positionAt } from '../../read/position.js'
import { insideCode } from './code-ranges.js'

/** One use of a shortcode, such as `{{< figure cat.jpg caption="A cat" >}}`. */
export interface ShortcodeCall {
  /** The values without a name, as typed. */
  args: string[]
  /** The values with a name, as typed. */
  named: Record<string, string>
  /** The HTML between the opening and the closing tag. It is empty if there is no closing tag. */
  content: string
  page: Page
  context: BaseContext
  /** Makes text safe in an element, or in an attribute in double quotes. */
  escape(text: string): string
}

/** Gives the HTML that takes a shortcode's place. */
export type Shortcode = (call: ShortcodeCall) => string

/** The text of a page after its front matter. */
export interface Body {
  text: string
  /** Its first line in the file. */
  line: number
  isMarkdown: boolean
}

interface Tag {
  name: string
  values: string
  offset: number
  isClosing: boolean
  isPaired: boolean
}

const TAG =
  /\{\{<\s*(\/?)\s*([\p{L}_][\p{L}\p{N}_.-]*)((?:"(?:[^"\\]|\\.)*"|(?<=[\s=])'[^']*'|[^"{]|\{(?!\{<))*?)(\/?)>\}\}/gu
const VALUE = /(?:([\w-]+)=)?(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|(\S+))/g

/** The text without the tags of its shortcodes, for a title or an excerpt. */
export function withoutShortcodes(text: string, isMarkdown: boolean): string {
  if (!text.includes('{{<')) return text
  const isCode = insideCode(text, isMarkdown)
  return text.replace(TAG, (tag, ...groups) => (isCode(groups[4] as number) ? tag : ''))
}

/**
 * Renders a body with its shortcodes. Each tag goes through `toHtml` as a mark, so that what lies between two tags is
 * part of the same document, with its footnotes and link definitions, and no shortcode's HTML is read as Markdown.
 */
export function renderWithShortcodes(
  body: Body,
  shortcodes: Record<string, Shortcode>,
  toHtml: (text: string) => string,
  { page, context }: Pick<ShortcodeCall, 'page' | 'context'>,
): string {
  if (!body.text.includes('{{<')) return toHtml(body.text)
  const placeOf = ({ offset }: Tag): Place => {
    const { line, column } = positionAt(body.text, offset)
    return { file: page.file, line: body.line + line - 1, column }
  }
  const word = `penstock${Buffer.from(digestOf(body.text)).toString('hex', 0, 6)}n`
  const { marked, tags } = markTags(body, word)
  pairTags(tags, shortcodes, placeOf)

  const run = (tag: Tag, content: string): string => {
    const shortcode = shortcodes[tag.name] as Shortcode
    if (signatureOf(shortcode) === undefined) context.untracked(`the shortcode ${tag.name}`)
    try {
      const html: unknown = shortcode({ ...parseValues(tag.values), content, page, context, escape: escapeHtml })
      if (typeof html === 'string') return html
      throw new Error(`The shortcode "${tag.name}" must return a string of HTML, and cannot be asynchronous.`)
    } catch (error) {
      throw toPenstockError(error, 'SHORTCODE_ERROR', placeOf(tag))
    }
  }

  const parts = toHtml(marked).split(new RegExp(`(?:<!--)?${word}(\\d+)x(?:-->)?`))
  const open: { tag: Tag; before: string }[] = []
  let html = parts[0] as string
  for (let index = 1; index < parts.length; index += 2) {
    const tag = tags[Number(parts[index])] as Tag
    const opening = tag.isClosing ? open.pop() : undefined
    if (opening) html = opening.before + run(opening.tag, html.trim())
    else if (!tag.isPaired) html += run(tag, '')
    else if (!tag.isClosing) {
      open.push({ tag, before: html })
      html = ''
    }
    html += parts[index + 1]
  }
  const split = open[0]?.tag
  if (!split) return html
  const reason = `The end of the shortcode "${split.name}" is not in the page. Put both tags on lines of their own.`
  throw new PenstockError('SHORTCODE_ERROR', reason, placeOf(split))
}

/** A tag alone on its line becomes a comment, which Markdown keeps out of paragraphs. Any other becomes a word. */
function markTags({ text, isMarkdown }: Body, word: string): { marked: string; tags: Tag[] } {
  const isCode = insideCode(text, isMarkdown)
  const tags: Tag[] = []
  const marked = text.replace(TAG, (whole, slash: string, name: string, values: string, _end, offset: number) => {
    if (isCode(offset)) return whole
    const mark = `${word}${tags.length}x`
    tags.push({ name, values, offset, isClosing: slash !== '', isPaired: false })
    const before = text.slice(text.lastIndexOf('\n', offset) + 1, offset)
    const isAlone = /^[\s>]*$/.test(before) && /^[ \t]*(\n|$)/.test(text.slice(offset + whole.length))
    return isAlone ? `<!--${mark}-->` : mark
  })
  return { marked, tags }
}

function pairTags(tags: Tag[], shortcodes: Record<string, Shortcode>, placeOf: (tag: Tag) => Place): void {
  const open: Tag[] = []
  for (const tag of tags) {
    if (!Object.hasOwn(shortcodes, tag.name)) {
      const reason = `There is no shortcode "${tag.name}". Add it to the shortcodes option, or put the tag in backticks.`
      throw new PenstockError('SHORTCODE_ERROR', reason, placeOf(tag))
    }
    if (!tag.isClosing) {
      open.push(tag)
      continue
    }
    const index = open.findLastIndex(({ name }) => name === tag.name)
    if (index === -1) {
      const reason = `This closes a shortcode "${tag.name}" that is not open. Add the opening tag, or remove this one.`
      throw new PenstockError('SHORTCODE_ERROR', reason, placeOf(tag))
    }
    const opening = open.splice(index)[0] as Tag
    opening.isPaired = tag.isPaired = true
  }
}

function parseValues(values: string): Pick<ShortcodeCall, 'args' | 'named'> {
  const all = Array.from(values.matchAll(VALUE), ([, name, double, single, bare]) => ({
    name,
    value: double?.replace(/\\(["\\])/g, '$1') ?? single ?? (bare as string),
  }))
  return {
    args: all.filter(({ name }) => name === undefined).map(({ value }) => value),
    named: Object.fromEntries(all.flatMap(({ name, value }) => (name === undefined ? [] : [[name, value]]))),
  }
}
