import { parse } from 'smol-toml'
import type { Value } from '../protocol.js'
import { isRecord } from '../../read/data.js'
import { type Item, type Members, type Pair, quote, type Spelling, type Written } from './syntax.js'

// The TOML parser gives no positions. The text has been through it already, so these need only find where things end.
const STRING = String.raw`"""(?:\\[^]|[^\\])*?"{3,5}|'''[^]*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'`
const KEY = new RegExp(String.raw`((?:${STRING}|[^="'])+=)[ \t]*`, 'y')
const TOKEN = new RegExp(String.raw`${STRING}|#.*|\d{4}-\d\d-\d\d \d[^\s,\]}#]*|[^\s,[\]{}#"']+|[^]`, 'y')
const HEADER = new RegExp(String.raw`\[\[?((?:${STRING}|[^\]"'])+)\]\]?`, 'y')
const GAP = /(?:[\s,]|#.*)*/y
const DATE = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?)?$/

function match(pattern: RegExp, text: string, at: number): RegExpExecArray {
  pattern.lastIndex = at
  return pattern.exec(text) as RegExpExecArray
}

function skip(text: string, at: number): number {
  return at + match(GAP, text, at)[0].length
}

/** The names in a dotted key. */
function namesOf(key: string): string[] {
  const names: string[] = []
  let table: unknown = parse(`${key} = 0`)
  while (isRecord(table)) {
    const name = Object.keys(table)[0] as string
    names.push(name)
    table = table[name]
  }
  return names
}

function membersAt<Member extends Item>(
  text: string,
  open: number,
  read: (text: string, at: number) => Member,
): Members<Member> {
  const members: Member[] = []
  let at = skip(text, open + 1)
  while (text[at] !== ']' && text[at] !== '}') {
    const member = read(text, at)
    members.push(member)
    at = skip(text, member.end)
  }
  return { members, close: at }
}

function itemAt(text: string, start: number): Item {
  const value = valueAt(text, start)
  return { start, end: value.end, value }
}

function valueAt(text: string, start: number): Written {
  const items = text[start] === '[' ? membersAt(text, start, itemAt) : undefined
  const pairs = text[start] === '{' ? membersAt(text, start, pairAt) : undefined
  const close = (items ?? pairs)?.close
  const end = close === undefined ? start + match(TOKEN, text, start)[0].length : close + 1
  // With a dotted key inside, its pairs are not its fields, so it can only be replaced as a whole.
  const isFlat = pairs?.members.every(({ names }) => names.length === 1)
  return { start, end, items, pairs: isFlat ? pairs : undefined }
}

function pairAt(text: string, start: number): Assignment {
  const [whole, head = ''] = match(KEY, text, start)
  const value = valueAt(text, start + whole.length)
  const names = namesOf(head.slice(0, -1))
  return { key: names.at(-1) as string, names, start, end: value.end, separator: start + head.length, value }
}

/** A line that gives a key its value. */
export interface Assignment extends Pair {
  names: string[]
}

/** A line such as `[a.b]`, or `[[a.b]]` for an item of a list. */
export interface Header {
  names: string[]
  isItem: boolean
  start: number
  end: number
}

/** The headers and assignments of a TOML text, in order. */
export function* statementsOf(text: string): Generator<Assignment | Header> {
  let start = skip(text, 0)
  while (start < text.length) {
    const statement = text[start] === '[' ? headerAt(text, start) : pairAt(text, start)
    yield statement
    start = skip(text, statement.end)
  }
}

function headerAt(text: string, start: number): Header {
  const [whole, key = ''] = match(HEADER, text, start)
  return { names: namesOf(key), isItem: whole.startsWith('[['), start, end: start + whole.length }
}

function spell(value: Value, like: string): string {
  if (Array.isArray(value)) return `[${value.map((item) => spell(item, '"')).join(', ')}]`
  if (isRecord(value)) {
    const pairs = Object.entries(value).map(([name, item]) => `${dotted([name])} = ${spell(item, '"')}`)
    return pairs.length === 0 ? '{}' : `{ ${pairs.join(', ')} }`
  }
  if (typeof value !== 'string') return String(value)
  if (DATE.test(value) && /^(\d{4}-|$)/.test(like)) return value
  return like.startsWith("'") && /^[^'\0-\x1f\x7f]*$/.test(value) ? `'${value}'` : quote(value)
}

/** Spells names as a dotted key. */
export function dotted(names: string[]): string {
  return names.map((name) => (/^[\w-]+$/.test(name) ? name : quote(name))).join('.')
}

/** How TOML spells things. */
export const TOML: Spelling = { spell, key: (name) => `${dotted([name])} =` }
