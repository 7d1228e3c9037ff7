import { type Members, type Span, splice } from './syntax.js'

const COMMA = /^((?:\s|#[^\n]*\n)*),/

/** The start of the line that an offset is in. */
export function lineStart(text: string, at: number): number {
  return at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1
}

/** The end of the line that an offset is in, before its line feed. */
export function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at)
  return end === -1 ? text.length : end
}

function commaAfter(text: string, member: Span): number | undefined {
  const gap = COMMA.exec(text.slice(member.end))?.[1]
  return gap === undefined ? undefined : member.end + gap.length
}

/** Adds text at an offset. */
export function insert(text: string, at: number, addition: string): string {
  return splice(text, { start: at, end: at }, addition)
}

/** Removes a stretch and the blanks after it, and its line too if nothing else is on it. */
export function cut(text: string, { start, end }: Span): string {
  const [from, to] = [lineStart(text, start), lineEnd(text, end)]
  const rest = text.slice(end, to).trimStart()
  if (rest === '' && text.slice(from, start).trim() === '') return splice(text, { start: from, end: to + 1 }, '')
  return splice(text, { start, end: to - rest.length }, '')
}

/** Adds a member after the last, laid out as that one is. Comments stay beside what they describe. */
export function appendMember(text: string, { members, close }: Members, member: string): string {
  const last = members.at(-1)
  if (last === undefined) return insert(text, close ?? text.length, member)
  const lead = text.slice(lineStart(text, last.start), last.start)
  if (close === undefined) return insert(text, lineEnd(text, last.end), `\n${lead.replaceAll('-', ' ')}${member}`)
  const comma = commaAfter(text, last)
  if (lead.trim() !== '' || lineEnd(text, comma ?? last.end) > close) return insert(text, last.end, `, ${member}`)
  if (comma !== undefined) return insert(text, lineEnd(text, comma), `\n${lead}${member},`)
  return insert(insert(text, lineEnd(text, last.end), `\n${lead}${member}`), last.end, ',')
}

/** Removes a member and its comma, but no comment. */
export function removeMember(text: string, { members, close }: Members, index: number): string {
  const member = members[index] as Span
  const next = members[index + 1]
  const followsDash = text.slice(lineStart(text, member.start), member.start).includes('-')
  if (close === undefined && followsDash && next && text.slice(member.end, next.start).trim() === '') {
    return splice(text, { start: member.start, end: next.start }, '')
  }
  if (close === undefined) return cut(text, member)
  const own = commaAfter(text, member)
  if (own !== undefined) return cut(splice(text, { start: own, end: own + 1 }, ''), member)
  const previous = members[index - 1]
  const comma = previous && commaAfter(text, previous)
  if (comma === undefined) return cut(text, member)
  if (/^,[ \t]*$/.test(text.slice(comma, member.start))) return splice(text, { start: comma, end: member.end }, '')
  return splice(cut(text, member), { start: comma, end: comma + 1 }, '')
}
