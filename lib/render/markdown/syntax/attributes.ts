// Lists such as {#id .class key=value}. Each goes through the parser as a comment, and then joins the element beside it.
import { escapeHtml } from '../../../base/escape.js'
import type { MarkdownBlockRule, MarkdownDocument, MarkdownExtension, MarkdownInlineRule } from '../extension.js'
import { isBlank } from '../lines.js'
import { matchesAt } from '../signs.js'
import { TOC_MARK, withContents } from './toc.js'

type Pairs = [name: string, value: string][]

interface List {
  pairs: Pairs
  /** It is in a line, or has a line of its own after or before its block. */
  place: 'inline' | 'after' | 'before'
  /** Whether it may end a paragraph or a cell, and not only a heading. */
  isLoose: boolean
  typed: string
}

/** An element, by the index of its opening tag among the pieces of the page. */
interface Element {
  name: string
  at: number
}

const ITEM =
  /[ \t]*(?:#([^\s{}<>"'#]+)|\.([a-z_-][\w:/-]*)|([a-z][\w:-]*)=(?:"([^"]*)"|'([^']*)'|([^\s"'{}]+))|([a-z]+)(?=\s|$))/iy
const FLAGS = /^(?:download|hidden|open|reversed|controls|toc)$/
const SAFE = /^(?:id|class|title|lang|dir|width|height|align|alt|loading|target|rel|start|toc)$/i
const MAY_BE_LIST = /(?<![{$\\])\{(?::|[ \t]*(?:(?:\/\* ?)?#|\.[a-z_-]|[a-z][\w:-]*=))[^{}\n,"']*[}"']/iy
const PIECES = /(<!--attributes [^\s>]*-->|<!--(?:[^-]|-(?!->)){0,2000}-->|<\/?[a-z](?:"[^"]*"|'[^']*'|[^<>"'])*>)/i
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/
const COMMENT = '<!--attributes '

/** Gives nothing unless all of the text is attributes. */
function pairsOf(text: string, doc: MarkdownDocument): Pairs | undefined {
  const pairs: Pairs = []
  const trimmed = text.trim()
  for (let at = 0; at < trimmed.length; at = ITEM.lastIndex) {
    ITEM.lastIndex = at
    const match = ITEM.exec(trimmed)
    if (!match) return undefined
    const [, id, name, key, double, single, bare, flag] = match
    if (flag !== undefined && !FLAGS.test(flag)) return undefined
    if (id !== undefined) pairs.push(['id', id])
    else if (name !== undefined) pairs.push(['class', name])
    else pairs.push([(key ?? (flag as string)).toLowerCase(), double ?? single ?? bare ?? ''])
  }
  const isAllowed = doc.allowsHtml || pairs.every(([name]) => SAFE.test(name))
  return pairs.length > 0 && isAllowed ? pairs : undefined
}

function commentOf(list: List): string {
  return `${COMMENT}${Buffer.from(JSON.stringify(list)).toString('base64')}-->`
}

function withPairs(tag: string, pairs: Pairs): string {
  let result = tag
  for (const [name, value] of pairs) {
    const old = new RegExp(` ${name}="([^"]*)"`).exec(result)
    const kept = old && name === 'class' ? `${old[1]} ` : ''
    const attribute = ` ${name}="${kept}${escapeHtml(value)}"`
    result = old ? result.replace(old[0], () => attribute) : result.replace(/ ?\/?>$/, (end) => attribute + end)
  }
  return result
}

function attach(html: string): string {
  if (!html.includes(COMMENT)) return html
  const pieces = html.split(PIECES)
  const open: Element[] = []
  let closed: Element | undefined
  let waiting: Pairs = []

  function targetOf({ place, isLoose, pairs }: List, at: number): Element | undefined {
    const before = pieces[at - 1] as string
    const parent = open.at(-1)
    if (place === 'after') return closed ?? parent
    const isLast = pieces[at + 1]?.trim() === '' && pieces[at + 2] === `</${parent?.name}>`
    const endsHeading = isLast && /^(?:h[1-6]|dt)$/.test(parent?.name ?? '')
    if (before === '' && closed && !(endsHeading && pairs[0]?.[0] === 'id')) return closed
    const startsItem = before === '' && parent?.at === at - 2
    return endsHeading || (isLoose && (isLast || startsItem)) ? parent : undefined
  }

  function place(list: List, at: number): void {
    pieces[at] = ''
    if (list.place === 'before') return void waiting.push(...list.pairs)
    const target = targetOf(list, at)
    if (!target) pieces[at] = escapeHtml(list.typed)
    else if (list.pairs.some(([name]) => name === 'toc')) pieces.fill('', target.at, at)[at] = TOC_MARK
    else {
      pieces[target.at] = withPairs(pieces[target.at] as string, list.pairs)
      if (target !== closed) pieces[at - 1] = pieces[at - 1]?.trimEnd() as string
    }
  }

  for (let at = 1; at < pieces.length; at += 2) {
    const tag = pieces[at] as string
    if (pieces[at - 1]?.trim() !== '') closed = undefined
    const name = /^<\/?([a-z][\w-]*)/i.exec(tag)?.[1]?.toLowerCase()
    if (name === undefined) {
      const list = tag.startsWith(COMMENT) ? listIn(tag) : undefined
      if (list) place(list, at)
    } else if (tag.startsWith('</')) {
      const nearest = open.slice(-8)
      const index = nearest.findLastIndex((element) => element.name === name)
      closed = index === -1 ? undefined : open.splice(index - nearest.length)[0]
    } else {
      pieces[at] = withPairs(tag, waiting)
      waiting = []
      closed = VOID.test(name) ? { name, at } : undefined
      if (!closed) open.push({ name, at })
    }
  }
  return pieces.join('')
}

/** An author's own comment may start as ours do. */
function listIn(comment: string): List | undefined {
  const json = Buffer.from(comment.slice(COMMENT.length, -3), 'base64').toString()
  return json.startsWith('{"pairs":') ? (JSON.parse(json) as List) : undefined
}

/** Attributes after a heading, a link, an image, code or emphasis, and on a line of their own beside any block. */
export function attributes({ colon, loose }: { colon: boolean; loose: boolean }): MarkdownExtension {
  const mark = colon ? ':?' : ''
  const line = new RegExp(`^\\{(${mark})([^{}]*)\\}[ \\t]*$`)
  const block: MarkdownBlockRule = {
    start: line,
    read(lines, at, doc) {
      const typed = (lines[at] as string).trim()
      const [, hasColon, text = ''] = line.exec(typed) ?? []
      const pairs = hasColon || /^\s*[.#]|="/.test(text) ? pairsOf(text, doc) : undefined
      const place = isBlank(lines[at - 1] ?? '') ? 'before' : 'after'
      if (!pairs || (place === 'before' && isBlank(lines[at + 1] ?? ''))) return undefined
      return { end: at + 1, bodies: [], render: () => commentOf({ pairs, place, isLoose: true, typed }) }
    },
  }
  const inline: MarkdownInlineRule = {
    pattern: new RegExp(`(?<![{$])\\{(${mark})([^{}\\n]*)\\}(?!\\})`),
    replace({ 0: typed, 1: hasColon, 2: text = '', index, input }, doc) {
      const isMarked = Boolean(hasColon) || /^\s*(?:\/\* ?)?[.#]|="/.test(text)
      const follows = /[)\]`*_>:}]/.test(input[index - 1] ?? '')
      const pairs =
        isMarked || (follows && text.includes('=')) ? pairsOf(text.replace(/^\/\*|\*\/$/g, ''), doc) : undefined
      const isLoose = Boolean(hasColon) || loose
      const endsLine = /^[ \t#]*(?:\n|$)/.test(input.slice(index + typed.length, index + typed.length + 80))
      if (!pairs || !(follows || isLoose || endsLine)) return undefined
      // A word beside the closing mark would undo the emphasis, and a tag at the start of a line would be a block.
      const comment = commentOf({ pairs, place: 'inline', isLoose, typed })
      return follows ? doc.block(comment) : doc.inline(comment)
    },
  }
  return {
    name: 'attributes',
    test: (source) => matchesAt(source, '{', MAY_BE_LIST),
    blocks: [block],
    inlines: [inline],
    html: attach,
    finish: withContents,
  }
}
