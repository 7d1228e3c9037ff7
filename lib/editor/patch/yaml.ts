import { type CST, isMap, isScalar, isSeq, parseDocument, type ParsedNode, stringify } from 'yaml'
import type { Value } from '../protocol.js'
import { isRecord } from '../../read/data.js'
import { isSimple } from '../values.js'
import { rootPlace } from './places.js'
import {
  type Item,
  type Members,
  type Pair,
  type Place,
  quote,
  type Span,
  type Spelling,
  type Written,
} from './syntax.js'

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

function itemsOf(text: string, node: ParsedNode): Members<Item> | undefined {
  if (!isSeq(node)) return undefined
  const values = node.items.map((item) => writtenAs(text, item as ParsedNode))
  if (node.flow) return { members: values.map((value) => ({ ...value, value })), close: node.range[1] - 1 }
  const dashes = (node.srcToken as CST.BlockSequence).items.flatMap(({ start }) =>
    start.filter((token) => token.type === 'seq-item-ind'),
  )
  const members = values.map((value, index) => ({
    start: (dashes[index] as CST.SourceToken).offset,
    end: value.end,
    value,
  }))
  return { members }
}

function pairsOf(text: string, map: ParsedNode): Members<Pair> | undefined {
  if (!isMap(map)) return undefined
  const members = map.items.map(({ key, value: node }): Pair => {
    const separator = text.indexOf(':', key.range[1]) + 1
    const found = node && writtenAs(text, node)
    const value = found && found.end > found.start ? found : { start: separator, end: separator }
    const name = isScalar(key) ? String(key.value) : ''
    return { key: name, start: key.range[0], end: value.end, separator, value }
  })
  return { members, close: map.flow ? map.range[1] - 1 : undefined }
}

function writtenAs(text: string, node: ParsedNode): Written {
  return { ...spanOf(text, node), pairs: pairsOf(text, node), items: itemsOf(text, node) }
}

function locate(text: string): Written {
  const { contents } = parseDocument(text, { keepSourceTokens: true, uniqueKeys: false })
  if (isMap(contents) || isSeq(contents)) return writtenAs(text, contents)
  return { start: text.length, end: text.length, pairs: { members: [] } }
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

function spell(value: Value, like: string): string {
  if (Array.isArray(value)) return `[${value.map((item) => spell(item, '[')).join(', ')}]`
  if (isRecord(value)) {
    const pairs = Object.entries(value).map(([name, item]) => `${key(name)} ${spell(item, '[')}`)
    return pairs.length === 0 ? '{}' : `{ ${pairs.join(', ')} }`
  }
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

function key(name: string): string {
  return `${spell(name, '[')}:`
}

function takesLines(value: Value): boolean {
  return !isSimple(value) && Object.keys(value).length > 0
}

function linesOf(value: Value): string[] {
  if (!takesLines(value)) return [spell(value, '')]
  if (Array.isArray(value)) {
    return value.flatMap((item) => linesOf(item).map((line, index) => (index === 0 ? `- ${line}` : `  ${line}`)))
  }
  return Object.entries(value as Record<string, Value>).flatMap(([name, item]) =>
    takesLines(item) ? [key(name), ...linesOf(item).map((line) => `  ${line}`)] : `${key(name)} ${spell(item, '')}`,
  )
}

const YAML: Spelling = {
  spell,
  key,
  spread(value, indent, isBracketed) {
    if (isBracketed || !takesLines(value)) return undefined
    return linesOf(value)
      .map((line) => `\n${indent}  ${line}`)
      .join('')
  },
}

function spellJson(value: Value): string {
  return Array.isArray(value) ? `[${value.map(spellJson).join(', ')}]` : JSON.stringify(value)
}

const JSON_SPELLING: Spelling = {
  spell: spellJson,
  key: (name) => `${JSON.stringify(name)}:`,
  spread(value, indent, _, text) {
    const step = /^[ \t]+/m.exec(text)?.[0]
    return step && takesLines(value) ? JSON.stringify(value, null, step).replaceAll('\n', `\n${indent}`) : undefined
  },
}

/** The whole of a YAML text. */
export function yaml(text: string): Place {
  return rootPlace(text, YAML, locate(text))
}

/** The whole of a JSON text, which the YAML parser can place once its tabs are spaces. */
export function json(text: string): Place {
  return rootPlace(text, JSON_SPELLING, locate(text.replaceAll('\t', ' ')))
}
