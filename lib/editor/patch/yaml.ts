import { type CST, isMap, isScalar, isSeq, parseDocument, type ParsedNode, stringify } from 'yaml'
import type { Value } from '../protocol.js'
import { type Members, type Pair, quote, type Span, type Syntax } from './syntax.js'

const PRINTABLE = /^[^\0-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]*$/
const DATE = /^\d{4}-\d\d-\d\d(?:[T ][\d:.]+(?:Z|[+-][\d:]+)?)?$/

/** The parser's ranges for block nodes take in the comments and line ends that follow. These do not. */
function spanOf(text: string, node: ParsedNode): Span {
  const [start, end] = node.range
  if ((isSeq(node) || isMap(node)) && !node.flow) {
    const last = isMap(node) ? (node.items.at(-1)?.value ?? node.items.at(-1)?.key) : node.items.at(-1)
    if (last) return { start, end: spanOf(text, last as ParsedNode).end }
  }
  return { start, end: start + text.slice(start, end).trimEnd().length }
}

function listOf(text: string, node: ParsedNode | null): Members | undefined {
  if (!isSeq(node)) return undefined
  const members = node.items.map((item) => spanOf(text, item as ParsedNode))
  if (node.flow) return { members, close: node.range[1] - 1 }
  const dashes = (node.srcToken as CST.BlockSequence).items.flatMap(({ start }) =>
    start.filter((token) => token.type === 'seq-item-ind'),
  )
  return { members: members.map(({ end }, index) => ({ start: (dashes[index] as CST.SourceToken).offset, end })) }
}

function locate(text: string): Members<Pair> {
  const map = parseDocument(text, { keepSourceTokens: true, uniqueKeys: false }).contents
  if (!isMap(map)) return { members: [] }
  const members = map.items.map(({ key, value: node }): Pair => {
    const separator = text.indexOf(':', key.range[1]) + 1
    const found = node && spanOf(text, node)
    const value = found && found.end > found.start ? found : { start: separator, end: separator }
    const name = isScalar(key) ? String(key.value) : ''
    return { key: name, start: key.range[0], end: value.end, separator, value, list: listOf(text, node) }
  })
  return { members, close: map.flow ? map.range[1] - 1 : undefined }
}

/** Keeps a `|` or `>` block a block, unless the text has spaces or blank lines at an edge, which quotes hold better. */
function spellBlock(value: string, like: string): string | undefined {
  const [, style, comment, indent] = /^([|>])\S*(.*)\n+( +)/.exec(like) ?? []
  const text = value.replace(/\n$/, '')
  const lines = text.split('\n')
  if (!indent || !/^\S(?:.*\S)?$/s.test(text) || !lines.every((line) => PRINTABLE.test(line))) return undefined
  const header = (lines.length === 1 ? style : '|') + (text === value ? '-' : '') + comment
  return [header, ...lines.map((line) => line && indent + line)].join('\n')
}

function spell(value: NonNullable<Value>, like: string): string {
  if (Array.isArray(value)) return `[${value.map((item) => spell(item, '[')).join(', ')}]`
  if (typeof value !== 'string') return String(value)
  const block = spellBlock(value, like)
  if (block !== undefined) return block
  if (like.startsWith('"') || !PRINTABLE.test(value)) return quote(value)
  if (like.startsWith("'")) return `'${value.replaceAll("'", "''")}'`
  if (DATE.test(value)) return value
  // Other tools read these files by YAML 1.1, in which `no` and `1:30` are not strings.
  const isPlain = (['1.1', '1.2'] as const).every(
    (version) => stringify(value, { version, lineWidth: 0 }) === `${value}\n`,
  )
  return isPlain && !(like === '[' && /[,[\]{}]/.test(value)) ? value : quote(value)
}

/** Where YAML keeps its fields and how it spells them. */
export const yaml: Syntax = { locate, spell, key: (name) => `${spell(name, '[')}:` }

function spellJson(value: NonNullable<Value>): string {
  return Array.isArray(value) ? `[${value.map(spellJson).join(', ')}]` : JSON.stringify(value)
}

/** The same for JSON, which the YAML parser can place once its tabs are spaces. */
export const json: Syntax = {
  locate: (text) => locate(text.replaceAll('\t', ' ')),
  spell: spellJson,
  key: (name) => `${JSON.stringify(name)}:`,
}
