import type { MarkdownBlockRule, MarkdownContainer, MarkdownDocument, MarkdownExtension } from '../extension.js'
import { indentedBody, skipBlank } from '../lines.js'
import { type Callout, calloutHtml, isCalloutKind } from '../markup.js'
import { colonSigns, matchesAt } from '../signs.js'
import { colonBlock } from './containers.js'

const ALERT = /^ {0,3}\[!([A-Za-z\u00c0-\uffff][\w\u00c0-\uffff-]*)(?:\|[^\]]*)?\](?![([:])([+-]?)(.*)$/s
const ADMONITION = /^(!!!|\?\?\?\+?) ?([a-z][\w-]*)(?=$|[ \t])(.*)$/is
const QUOTED_TITLE = /^((?:[\w-]+[ \t]+)*)(["'])(.*)\2$/s
const FOLDS = { '+': 'open', '-': 'closed', '???+': 'open', '???': 'closed' } as const
/** VitePress has these keep its own code away from what they hold. */
const PLAIN_BLOCKS = ['raw', 'v-pre']
const STARTS_LINE = /(?<=(?:^|\n)[-+*>:.)\d \t]{0,200})/y
const IN_QUOTE = /(?<=>[ \t]*\[)/y

function callout({ title, ...rest }: Callout, body: string[], doc: MarkdownDocument): MarkdownContainer {
  const shown = title && doc.renderInline(title)
  return { bodies: [body], render: ([html]) => calloutHtml({ ...rest, title: shown }, html as string) }
}

function foldOf(sign: string | undefined): Callout['fold'] {
  return FOLDS[sign as keyof typeof FOLDS]
}

/** A formatter joins the lines of `> [!NOTE]` and its text, which leaves a first line that is no title. */
function isSentence(text: string, next: string | undefined): boolean {
  return text.length > 55 && next !== undefined && /^[\w\u00c0-\uffff`[(*]/.test(next) && !/[.?!]$/.test(text)
}

function alert(lines: readonly string[], doc: MarkdownDocument): MarkdownContainer | undefined {
  const at = skipBlank(lines, 0)
  const match = ALERT.exec(lines[at] ?? '')
  if (!match) return undefined
  const text = (match[3] as string).trim()
  const body = lines.slice(at + 1)
  const found = { kind: match[1] as string, fold: foldOf(match[2]) }
  if (!found.fold && isSentence(text, body[0])) return callout(found, [text, ...body], doc)
  return callout({ ...found, title: text || undefined }, body, doc)
}

/** Splits `[Title]{a=b}`, `Title {open}` and `{title="Title"}`. */
function titleOf(rest: string): { title: string | undefined; attributes: string } {
  const braces = /\{([^{}]*)\}$/.exec(rest)
  const isAttributes = braces && /^\s*(?:[.#]|open\b|no-title\b|[\w-]+=|$)/.test(braces[1] as string)
  const attributes = isAttributes ? (braces[1] as string) : ''
  const text = isAttributes ? rest.slice(0, braces.index).trim() : rest
  const title = /^\[(.*)\]$/s.exec(text)?.[1] ?? text
  if (/(?:^|\s)no-title\b/.test(attributes)) return { title: '', attributes }
  return { title: title || /\btitle="([^"]*)"/.exec(attributes)?.[1], attributes }
}

const container: MarkdownBlockRule = {
  start: /^:{3}/,
  read(lines, at, doc) {
    const block = colonBlock(lines, at, (name, isClosed) => name !== 'code-group' && (isClosed || isCalloutKind(name)))
    if (!block) return undefined
    const { name, body, end } = block
    const { title, attributes } = titleOf(block.rest)
    const first = (lines[at] as string).trim()
    if (!block.isClosed) doc.notice('OPEN_CALLOUT', `This "${name}" has no end. Close it with a line of colons.`, first)
    if (isCalloutKind(name)) {
      const fold = /(?:^|\s)open\b/.test(attributes) ? 'open' : 'closed'
      return { ...callout({ kind: name, title, fold: name === 'details' ? fold : undefined }, body, doc), end }
    }
    if (!PLAIN_BLOCKS.includes(name)) {
      const cure = 'It is shown as a <div> with that class. Style it, or use a kind of callout such as "note".'
      doc.notice('UNKNOWN_CONTAINER', `There is no container "${name}". ${cure}`, first)
    }
    const heading = title ? `<p>${doc.renderInline(title)}</p>\n` : ''
    return { end, bodies: [body], render: ([html]) => `<div class="${name}">\n${heading}${html}\n</div>` }
  },
}

const admonition: MarkdownBlockRule = {
  start: /^(?:!!!|\?\?\?\+?) ?[a-z]/i,
  read(lines, at, doc) {
    const match = ADMONITION.exec((lines[at] as string).trim())
    if (!match) return undefined
    const kind = match[2] as string
    const rest = (match[3] as string).trim()
    const [, classes, , quoted] = QUOTED_TITLE.exec(rest) ?? []
    const { body, end } = indentedBody(lines, at)
    // "!!! what a day" is a sentence.
    if (body.length === 0 && !(isCalloutKind(kind) && (rest === '' || quoted !== undefined))) return undefined
    const title = quoted ?? (rest.replace(/^inline(?: end)?$/, '') || undefined)
    return { ...callout({ kind, title, fold: foldOf(match[1]), classes: classes?.trim() }, body, doc), end }
  },
}

/** `> [!NOTE]`, as GitHub and Obsidian have it. */
export const alerts: MarkdownExtension = {
  name: 'alerts',
  test: (source) => matchesAt(source, '!', IN_QUOTE),
  quote: alert,
}

/** `:::tip`, as Docusaurus, Starlight and VitePress have it. */
export const containers: MarkdownExtension = {
  name: 'containers',
  test: (source) => colonSigns(source).container,
  blocks: [container],
}

/** `!!! note` and `??? note`, as MkDocs has them. */
export const admonitions: MarkdownExtension = {
  name: 'admonitions',
  test: (source) => matchesAt(source, '!!!', STARTS_LINE) || matchesAt(source, '???', STARTS_LINE),
  blocks: [admonition],
}
