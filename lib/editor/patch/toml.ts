import { parse } from 'smol-toml'
import type { Value } from '../protocol.js'
import { type Members, type Pair, quote, type Span, type Syntax } from './syntax.js'

// The TOML parser gives no positions. The text has been through it already, so these need only find where things end.
const STRING = String.raw`"""(?:\\[^]|[^\\])*?"{3,5}|'''[^]*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'`
const KEY = new RegExp(String.raw`((?:${STRING}|[^="'])+=)[ \t]*`, 'y')
const TOKEN = new RegExp(String.raw`${STRING}|#.*|\d{4}-\d\d-\d\d \d[^\s,\]}#]*|[^\s,[\]{}#"']+|[^]`, 'y')
const GAP = /(?:[\s,]|#.*)*/y
const DATE = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?)?$/

function match(pattern: RegExp, text: string, at: number): RegExpExecArray {
  pattern.lastIndex = at
  return pattern.exec(text) as RegExpExecArray
}

function skip(text: string, at: number): number {
  return at + match(GAP, text, at)[0].length
}

function valueAt(text: string, start: number): Span {
  let end = start
  let depth = 0
  do {
    const [token] = match(TOKEN, text, end)
    if (token === '[' || token === '{') depth++
    if (token === ']' || token === '}') depth--
    end += token.length
  } while (depth > 0)
  return { start, end }
}

function listAt(text: string, { start, end }: Span): Members | undefined {
  if (text[start] !== '[') return undefined
  const members: Span[] = []
  for (let at = skip(text, start + 1); at < end - 1; at = skip(text, (members.at(-1) as Span).end)) {
    members.push(valueAt(text, at))
  }
  return { members, close: end - 1 }
}

function locate(text: string): ReturnType<Syntax['locate']> {
  const members: Pair[] = []
  let start = skip(text, 0)
  while (start < text.length && text[start] !== '[') {
    const [whole, head = ''] = match(KEY, text, start)
    const value = valueAt(text, start + whole.length)
    const key = Object.keys(parse(`${head}0`))[0] as string
    members.push({ key, start, end: value.end, separator: start + head.length, value, list: listAt(text, value) })
    start = skip(text, value.end)
  }
  // After a table's header, a new key would belong to that table.
  return members.length === 0 && start < text.length ? { members, insertAt: 0 } : { members }
}

function spell(value: NonNullable<Value>, like: string): string {
  if (Array.isArray(value)) return `[${value.map((item) => spell(item, '"')).join(', ')}]`
  if (typeof value !== 'string') return String(value)
  if (DATE.test(value) && /^(\d{4}-|$)/.test(like)) return value
  return like.startsWith("'") && /^[^'\0-\x1f\x7f]*$/.test(value) ? `'${value}'` : quote(value)
}

/** Where TOML keeps its top-level fields and how it spells them. */
export const toml: Syntax = { locate, spell, key: (name) => `${/^[\w-]+$/.test(name) ? name : quote(name)} =` }
