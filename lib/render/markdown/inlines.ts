import type { MarkdownDocument, MarkdownExtension, MarkdownInlineRule } from './extension.js'

/** Each is passed over whole: an escape, a tag, an autolink, a link's address or label, a definition and a bare URL. */
const OPAQUE = [
  /\\[^]/,
  /<\/?[a-z][\w.:-]*(?:\s(?:"[^"]*"|'[^']*'|[^<>"'])*)?\/?>/,
  /<[a-z][\w+.-]*[:@][^\s<>]*>/,
  /\]\([ \t\n]*(?:<[^<>\n]*>|(?:[^\s()\\]|\\.|\([^\s()]*\))*)(?:\s+(?:"[^"]*"|'[^']*'))?\s*\)/,
  /\]\[[^[\]]*\]|\[\^[^\s[\]]+\]|!\[[^[\]]*(?=\][([])/,
  /^ {0,3}\[[^[\]]+\]:[ \t]*\S+(?:[ \t]+["'(].*)?$/,
  /\b(?:https?:\/\/|www\.)[^\s<\]]*/,
]
/** Each opens code, or the like, which lasts until `closingOf` it. */
const OPENING = /`+|<!--|<(?:code|kbd|pre|samp|script|style|textarea)(?=[\s>])/
const SKIPPED = new RegExp(`(${OPENING.source})|${OPAQUE.map(({ source }) => source).join('|')}`, 'gim')

interface Search {
  rule: MarkdownInlineRule
  pattern: RegExp
  next: RegExpExecArray | null
}

const searchable = new WeakMap<RegExp, RegExp>()

function globalOf(pattern: RegExp): RegExp {
  const known = searchable.get(pattern) ?? new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`)
  searchable.set(pattern, known)
  return known
}

function find(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from
  return pattern.exec(text)
}

/** Makes a function that gives the end of the code that a match of `OPENING` starts, or of the match if nothing closes it. */
function closingFinder(text: string): (opening: string, from: number) => number {
  const unclosed = new Set<string>()
  return (opening, from) => {
    if (unclosed.has(opening)) return from
    const closing = find(closingOf(opening), text, from)
    if (!closing) unclosed.add(opening)
    return closing ? closing.index + closing[0].length : from
  }
}

function closingOf(opening: string): RegExp {
  if (opening === '`') return /(?<!`)`(?!`)/g
  if (opening.startsWith('`')) return new RegExp(`(?<!\`)\`{${opening.length}}(?!\`)`, 'g')
  return opening === '<!--' ? /-->/g : new RegExp(`</${opening.slice(1)}\\s*>`, 'gi')
}

/** Makes a function that applies the extensions' inline rules to a paragraph, in one pass, if they have any. */
export function inlineScanner(
  extensions: readonly MarkdownExtension[],
  doc: MarkdownDocument,
): ((text: string) => string) | undefined {
  const rules = extensions.flatMap(({ inlines }) => inlines ?? [])
  if (rules.length === 0) return undefined
  const patterns = rules.map(({ pattern }) => globalOf(pattern))
  return (text) => {
    const searches = rules.map((rule, index) => {
      const pattern = patterns[index] as RegExp
      return { rule, pattern, next: find(pattern, text, 0) }
    })
    return searches.some(({ next }) => next) ? scan(text, searches, doc) : text
  }
}

function earliest(searches: Search[], text: string, from: number): Search | undefined {
  let first: Search | undefined
  for (const search of searches) {
    if (search.next && search.next.index < from) search.next = find(search.pattern, text, from)
    if (search.next && search.next.index < (first?.next?.index ?? Infinity)) first = search
  }
  return first
}

function scan(text: string, searches: Search[], doc: MarkdownDocument): string {
  const endOfCode = closingFinder(text)
  let skip = find(SKIPPED, text, 0)
  let result = ''
  let copied = 0
  let at = 0
  for (let search = earliest(searches, text, at); search; search = earliest(searches, text, at)) {
    const match = search.next as RegExpExecArray
    if (skip && skip.index < at) skip = find(SKIPPED, text, at)
    if (skip && skip.index < match.index) {
      at = skip.index + skip[0].length
      if (skip[1] !== undefined) at = endOfCode(skip[1], at)
      continue
    }
    const replacement = match[0] === '' ? undefined : search.rule.replace(match, doc)
    if (replacement === undefined) {
      const isPair = (text.codePointAt(match.index) ?? 0) > 0xffff
      search.next = find(search.pattern, text, match.index + (isPair ? 2 : 1))
      continue
    }
    result += text.slice(copied, match.index) + replacement
    at = match.index + match[0].length
    copied = at
  }
  return result + text.slice(copied)
}
