import type { Alias, CST, Document, ScalarTag, YAMLError, YAMLMap } from 'yaml'
import { messageOf } from '../contracts/error.js'
import { lazy } from '../base/package.js'
import { DataFault, MOST_DEPTH, TOO_DEEP } from './data-fault.js'
import { parseDate } from './date.js'

const yaml = lazy<typeof import('yaml')>('yaml')

/** How many values aliases may add to those that are written out. A long text counts as several. */
const MOST_ADDED = 1_000_000
/** The library holds up to 450 bytes for each token, and running out of memory cannot be caught. */
const MOST_TOKENS = 4_000_000
/** What the lexer gives before each plain value. It stands for no text. */
const SCALAR_MARK = '\x1f'
const CHARACTERS_PER_VALUE = 64
const QUOTE = 'If the value is text, put it in quotes.'
const CURES: Partial<Record<YAMLError['code'], string>> = {
  BLOCK_AS_IMPLICIT_KEY: 'Put a value that holds ": " in quotes, and check the indentation.',
  BAD_SCALAR_START: QUOTE,
  TAG_RESOLVE_FAILED: QUOTE,
  UNEXPECTED_TOKEN: QUOTE,
  BAD_DQ_ESCAPE: 'Double the backslash, or use single quotes.',
  TAB_AS_INDENT: 'Indent with spaces.',
  MULTILINE_IMPLICIT_KEY: 'Write each field as "name: value", with a space after the colon.',
}

// The library's own search for repeated keys is quadratic, so `checkKeys` does that.
const OPTIONS = {
  merge: true,
  uniqueKeys: false,
  resolveKnownTags: false,
  intAsBigInt: true,
  schema: 'core',
  logLevel: 'error',
} as const

/** The library's tag for this rolls 30 February over into March. */
const TIMESTAMP: ScalarTag = {
  tag: 'tag:yaml.org,2002:timestamp',
  default: true,
  test: /^\d{4}-(?:\d\d-\d\d|\d\d?-\d\d?(?:[Tt]|[ \t]+)\d\d?:\d\d:\d\d(?:\.\d+)?[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?)?)$/,
  // The older tools that ask for dates show them in UTC.
  resolve: (text) => new Date(parseDate(text)),
}

/** Counts before the parser takes any memory. A text has no more tokens than characters. */
function checkSize(text: string): void {
  if (text.length <= MOST_TOKENS) return
  let tokens = 0
  for (const lexeme of new (yaml().Lexer)().lex(text)) {
    if (lexeme !== SCALAR_MARK) tokens++
    if (tokens <= MOST_TOKENS) continue
    const size = 'It has over 4,000,000 keys, values, signs and spaces, which would not fit in memory.'
    throw new DataFault(`${size} Split it up, or save it as JSON.`)
  }
}

/** Feeds the parser by hand, to stop at the limit of nesting before anything recurses. */
function* tokenize(text: string): Generator<CST.Token> {
  const parser = new (yaml().Parser)()
  for (const lexeme of new (yaml().Lexer)().lex(text)) {
    yield* parser.next(lexeme)
    if (parser.stack.length > MOST_DEPTH + 2) throw new DataFault(TOO_DEEP, parser.offset - 1)
  }
  yield* parser.end()
}

/** Parses YAML into a tree that knows its offsets. Only the limits and a second document throw. */
function composeYaml(text: string, dates = false): Document.Parsed {
  checkSize(text)
  const composer = new (yaml().Composer)({ ...OPTIONS, customTags: dates ? [TIMESTAMP] : [] })
  const [first, ...others] = composer.compose(tokenize(text), true, text.length)
  const second = others.find(({ contents }) => contents && contents.range[1] > contents.range[0])
  if (second) throw new DataFault('A second document starts here. Give it a file of its own.', second.range[0])
  return first as Document.Parsed
}

function checkKeys(map: YAMLMap): void {
  const seen = new Set<string>()
  for (const { key } of map.items) {
    if (!yaml().isScalar(key) || key.source === '<<') continue
    const name = String(key.value)
    if (seen.has(name)) throw new DataFault(`The key "${name}" is given twice. Remove one.`, key.range?.[0])
    seen.add(name)
  }
}

/**
 * Puts each anchored node in the place of its aliases, and counts what that adds before anything is copied. The
 * library's own way searches the whole document for each alias.
 */
function resolveAliases(document: Document.Parsed): void {
  const { isAlias, isCollection, isMap, isNode, isPair, isScalar } = yaml()
  const anchors = new Map<string, { node: unknown; size?: number }>()
  let total = 0
  let added = 0
  const follow = ({ source, range }: Alias): unknown => {
    const anchor = anchors.get(source)
    if (!anchor) throw new DataFault(`No anchor is called "${source}". ${QUOTE}`, range?.[0])
    if (anchor.size === undefined) throw new DataFault('This alias is inside its own anchor. Move it out.', range?.[0])
    total += anchor.size
    added += anchor.size
    if (added <= MOST_ADDED) return anchor.node
    throw new DataFault('Aliases add over a million values. Use fewer.', range?.[0])
  }
  const resolve = (node: unknown): unknown => {
    if (isAlias(node)) return follow(node)
    if (isPair(node)) return Object.assign(node, { key: resolve(node.key), value: resolve(node.value) })
    const before = total
    const anchor: { node: unknown; size?: number } = { node }
    if (isNode(node) && node.anchor) anchors.set(node.anchor, anchor)
    if (isCollection(node)) node.items = node.items.map(resolve)
    if (isMap(node)) checkKeys(node)
    total += 1 + (isScalar(node) ? Math.floor((node.source?.length ?? 0) / CHARACTERS_PER_VALUE) : 0)
    anchor.size = total - before
    return node
  }
  resolve(document.contents)
}

/** Parses YAML 1.2, with merge keys. Throws a `DataFault`. */
export function parseYaml(text: string, dates: boolean): unknown {
  const document = composeYaml(text, dates)
  const [error] = document.errors
  if (error) {
    const reason = `${error.message.replace(/\.$/, '')}. ${CURES[error.code] ?? 'Check the quotes, brackets and indentation.'}`
    throw new DataFault(reason, Math.min(error.pos[0], text.trimEnd().length), error)
  }
  resolveAliases(document)
  try {
    return document.toJS()
  } catch (cause) {
    throw new DataFault(cause instanceof RangeError ? TOO_DEEP : `${messageOf(cause)}.`, 0, cause)
  }
}

/** Puts spaces in the place of each field whose key is given again later, so that all else keeps its offset. */
export function withoutRepeatedKeys(text: string): string {
  const { isNode, isScalar, visit } = yaml()
  const characters = text.split('')
  visit(composeYaml(text), {
    Map(_, { items }) {
      const names = items.map(({ key }) => (isScalar(key) && key.source !== '<<' ? String(key.value) : undefined))
      const lastOf = new Map(names.map((name, at) => [name, at]))
      const starts = items.map(({ key }) => (isNode(key) ? key.range?.[0] : undefined))
      for (const [at, name] of names.entries()) {
        if (name === undefined || lastOf.get(name) === at) continue
        const [start = 0, end = 0] = [starts[at], starts[at + 1]]
        for (let offset = start; offset < end; offset++) if (text[offset] !== '\n') characters[offset] = ' '
      }
    },
  })
  return characters.join('')
}

/** A value that would be printed otherwise than it was typed, such as `1.10`, `007` or `True`. */
export interface Respelled {
  typed: string
  offset: number
  /** The name of the field that holds it. */
  field: string | undefined
  isKey?: boolean
}

/** Finds such values in a text that parses. A `null` counts only in a list, where it is hardly meant as nothing. */
export function respelledInYaml(text: string): Respelled[] {
  const { isPair, visit } = yaml()
  const found: Respelled[] = []
  visit(composeYaml(text), {
    Scalar(key, { value, source: typed = '', range, tag }, path) {
      if (typeof value === 'string' || tag !== undefined || !range) return
      const isLost = value === null ? typeof key === 'number' && /^null$/i.test(typed) : String(value) !== typed
      if (!isLost) return
      const pair = path.findLast(isPair)
      found.push({ typed, offset: range[0], field: pair && String(pair.key), isKey: key === 'key' })
    },
  })
  return found
}

/** The offset of the value at `path`, or of the nearest one above it. It reads JSON too. Keys match in any case. */
export function offsetInYaml(text: string, path: readonly PropertyKey[]): number | undefined {
  const { isMap, isNode, isScalar, isSeq } = yaml()
  let node: unknown = composeYaml(text).contents
  let offset: number | undefined
  for (const step of path) {
    if (isMap(node)) {
      const names = node.items.map(({ key }) => (isScalar(key) ? String(key.value) : ''))
      const exact = names.indexOf(String(step))
      const loose = names.findIndex((name) => name.toLowerCase() === String(step).toLowerCase())
      node = node.items[exact === -1 ? loose : exact]?.value
    } else node = isSeq(node) ? node.items[Number(step)] : undefined
    if (!isNode(node)) break
    offset = node.range?.[0]
  }
  return offset
}
