import type { Value } from '../protocol.js'
import { appendMember, insert, lineEnd, lineStart, removeMember } from './members.js'
import {
  type Item,
  type Members,
  type Pair,
  type Place,
  type Span,
  type Spelling,
  splice,
  type Written,
} from './syntax.js'

/** What starts the line of a member, with a space for each dash. */
function indentOf(text: string, member: Span | undefined): string {
  if (member === undefined) return ''
  const lead = text.slice(lineStart(text, member.start), member.start)
  return (/^[ \t-]*/.exec(lead) as RegExpExecArray)[0].replaceAll('-', ' ')
}

function spread(text: string, spelling: Spelling, { members, close }: Members, value: Value): string | undefined {
  return spelling.spread?.(value, indentOf(text, members.at(-1)), close !== undefined, text)
}

function afterSeparator(spelled: string): string {
  return spelled.startsWith('\n') ? spelled : ` ${spelled}`
}

function addPair(text: string, spelling: Spelling, map: Members, key: string, value: Value): string {
  const spelled = spread(text, spelling, map, value) ?? spelling.spell(value, map.close === undefined ? '' : '[')
  const pair = spelling.key(key) + afterSeparator(spelled)
  if (map.members.length > 0 || map.close !== undefined) return appendMember(text, map, pair)
  return insert(text, text.length, `${text === '' || text.endsWith('\n') ? '' : '\n'}${pair}\n`)
}

function replaceInPair(text: string, spelling: Spelling, map: Members, pair: Pair, value: Value): string {
  const old = text.slice(pair.value.start, pair.value.end)
  const like = map.close !== undefined && !/^['"]/.test(old) ? '[' : old
  const spelled = spread(text, spelling, map, value) ?? spelling.spell(value, like)
  const gap = text.slice(pair.separator, pair.value.start)
  const headerComment = spelled.includes('\n') ? '' : (/^[|>]\S*([ \t]+#.*)/.exec(old)?.[1] ?? '')
  const staysInPlace = old !== '' && !gap.includes('\n') && !spelled.startsWith('\n')
  if (staysInPlace) return splice(text, pair.value, spelled + headerComment)
  return splice(text, { start: pair.separator, end: pair.end }, afterSeparator(spelled) + gap.trimEnd())
}

function appendItem(text: string, spelling: Spelling, list: Members<Item>, value: Value): string {
  const isBracketed = list.close !== undefined
  const lines = spread(text, spelling, list, value)
  if (lines !== undefined) return appendMember(text, list, (isBracketed ? '' : '- ') + lines.trimStart())
  const [first] = list.members
  const written = first ? text.slice(first.start, first.end) : ''
  const dash = isBracketed ? '' : (/^- +/.exec(written)?.[0] ?? '- ')
  const like = /^['"]/.exec(written.slice(dash.length))?.[0] ?? (isBracketed ? '[' : '')
  return appendMember(text, list, dash + spelling.spell(value, like))
}

/** An item that is a map on lines of its own takes the comment on its last line with it. */
function spansOf(text: string, { members, close }: Members<Item>): Span[] {
  return members.map(({ start, end, value }) => ({
    start,
    end: close === undefined && value.pairs ? lineEnd(text, end) : end,
  }))
}

function itemPlace(text: string, spelling: Spelling, list: Members<Item>, index: number): Place | undefined {
  const item = list.members[index]
  if (item === undefined) return undefined
  return {
    ...insideOf(text, spelling, item.value),
    replace: (value) => splice(text, item.value, spelling.spell(value, '[')),
    remove: () => removeMember(text, { ...list, members: spansOf(text, list) }, index),
  }
}

/** The value of a key in a map. */
export function pairPlace(text: string, spelling: Spelling, map: Members<Pair>, key: string): Place | undefined {
  const index = map.members.findLastIndex((pair) => pair.key === key)
  const pair = map.members[index]
  if (pair === undefined) return undefined
  return {
    ...insideOf(text, spelling, pair.value),
    replace: (value) => replaceInPair(text, spelling, map, pair, value),
    remove: () => removeMember(text, map, index),
  }
}

function insideOf(text: string, spelling: Spelling, { pairs, items }: Written): Pick<Place, 'at' | 'add' | 'list'> {
  return {
    at(step) {
      if (typeof step === 'number') return items && itemPlace(text, spelling, items, step)
      return pairs && pairPlace(text, spelling, pairs, step)
    },
    add: pairs && ((key, value) => addPair(text, spelling, pairs, key, value)),
    list: items && { spans: spansOf(text, items), append: (value) => appendItem(text, spelling, items, value) },
  }
}

/** The value that is the whole of a text. */
export function rootPlace(text: string, spelling: Spelling, whole: Written): Place {
  const replace = (value: Value): string => {
    const lines = spelling.spread?.(value, '', false, text)
    return splice(text, whole, lines?.replace(/^\n {2}.*/s, outdent) ?? spelling.spell(value, '['))
  }
  return { ...insideOf(text, spelling, whole), replace, remove: () => '' }
}

/** Lines that were spelled to go under a key. */
function outdent(lines: string): string {
  return lines.replaceAll('\n  ', '\n').trimStart()
}
