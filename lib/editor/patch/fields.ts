import type { Value } from '../protocol.js'
import { appendMember, removeMember } from './members.js'
import { type Members, type Pair, splice, type Syntax } from './syntax.js'
import { toml } from './toml.js'
import { json, yaml } from './yaml.js'

const SYNTAXES = { yaml, toml, json }

function findPair(syntax: Syntax, text: string, key: string): Pair | undefined {
  return syntax.locate(text).members.findLast((pair) => pair.key === key)
}

function addPair(syntax: Syntax, text: string, key: string, value: NonNullable<Value>): string {
  const map = syntax.locate(text)
  const pair = `${syntax.key(key)} ${syntax.spell(value, map.close === undefined ? '' : '[')}`
  if (map.members.length > 0 || map.close !== undefined) return appendMember(text, map, pair)
  const at = map.insertAt ?? text.length
  return splice(text, { start: at, end: at }, `${at === 0 || text[at - 1] === '\n' ? '' : '\n'}${pair}\n`)
}

function replaceValue(syntax: Syntax, text: string, pair: Pair, value: NonNullable<Value>): string {
  const old = text.slice(pair.value.start, pair.value.end)
  const isBracketed = syntax.locate(text).close !== undefined
  const spelled = syntax.spell(value, isBracketed && !/^['"]/.test(old) ? '[' : old)
  const gap = text.slice(pair.separator, pair.value.start)
  const headerComment = spelled.includes('\n') ? '' : (/^[|>]\S*([ \t]+#.*)/.exec(old)?.[1] ?? '')
  if (old !== '' && !gap.includes('\n')) return splice(text, pair.value, spelled + headerComment)
  return splice(text, { start: pair.separator, end: pair.end }, ` ${spelled}${gap.trimEnd()}`)
}

/** Removes and appends items one at a time, so that the others keep their spelling and their comments. */
function editList(syntax: Syntax, text: string, key: string, old: unknown[], wanted: (string | number)[]): string {
  const listIn = (current: string): Members => findPair(syntax, current, key)?.list as Members
  const { members, close } = listIn(text)
  const first = members[0] ? text.slice(members[0].start, members[0].end) : ''
  const [dash = ''] = close === undefined ? (/^- +/.exec(first) ?? ['- ']) : []
  const like = /^['"]/.exec(first.slice(dash.length))?.[0] ?? (close === undefined ? '' : '[')
  const dropped: number[] = []
  let matched = 0
  for (const [index, item] of old.entries()) {
    if (item === wanted[matched]) matched++
    else dropped.unshift(index)
  }
  for (const item of wanted.slice(matched)) text = appendMember(text, listIn(text), dash + syntax.spell(item, like))
  for (const index of dropped) text = removeMember(text, listIn(text), index)
  const pair = findPair(syntax, text, key) as Pair
  return pair.list ? text : replaceValue(syntax, text, pair, [])
}

/** Sets or removes one top-level field of a YAML, TOML or JSON text, and leaves every other character as it is. */
export function setField(
  text: string,
  format: keyof typeof SYNTAXES,
  { key, old, value }: { key: string; old: unknown; value: Value },
): string {
  const syntax = SYNTAXES[format]
  const map = syntax.locate(text)
  const index = map.members.findLastIndex((pair) => pair.key === key)
  const pair = map.members[index]
  if (value === null) return pair ? removeMember(text, map, index) : text
  if (pair === undefined) return addPair(syntax, text, key, value)
  if (pair.list && Array.isArray(old) && Array.isArray(value)) return editList(syntax, text, key, old, value)
  return replaceValue(syntax, text, pair, value)
}
