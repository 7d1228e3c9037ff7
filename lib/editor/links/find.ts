import { formatOf } from '../../read/data.js'
import { splitFrontMatter } from '../../read/front-matter.js'
import { isEntryPage } from '../names.js'

/** The path in a link, without its query and its anchor. */
export interface Link {
  start: number
  end: number
  path: string
  /** Whether it may name a file by the end of its path alone, as a wikilink does. */
  isName: boolean
}

const PATH = String.raw`(?:[^\s()<>#?]|\([^\s()]*\))+`
const IN_BODY = [
  new RegExp(String.raw`\]\(\s*(?:<([^<>#?\n]+)|(${PATH}))`, 'dg'),
  new RegExp(String.raw`^[ \t>]*\[(?!\^)[^\]\n]+\]:\s*(?:<([^<>#?\n]+)|(${PATH}))`, 'dgm'),
  /\b(?:href|src|poster|to|link)\s*=\s*(?:"([^"#?\n]+)|'([^'#?\n]+))/dgi,
  /(?<![("'=]|\]:\s*)(https?:\/\/[^\s<>()#?"']*[^\s<>()#?"'.,;:!])/dg,
]
// Wikilinks, Hugo's `ref` and `relref`, and Jekyll's `link` and `post_url`.
const NAMES_IN_BODY = [
  /\[\[([^[\]|#\\\n]+)[^[\]\n]*\]\](?!\()/dg,
  /\{\{[<%]\s*(?:rel)?ref\s+"([^"#\n]+)/dg,
  /\{%-?\s*(?:link|post_url)\s+([^\s%]+)/dg,
]
const IN_FIELDS = [
  /(?<=(?:[:=,[]|^[ \t]*-)[ \t]*["']?)((?:https?:\/|\.{0,2})\/(?![/])[^\s"'#?,[\]{}]*|[^\s"'#?,[\]{}:]+\.mdx?\b)/dgm,
]
const FENCED = /^[ \t>]*(?:[-*+] |\d+\. )?(`{3,}(?!.*`)|~{3,}).*\n[^]*?(?:^[ \t>]*\1[`~]*[ \t]*$|(?![^]))/gm
const INLINE_CODE = /(?<![`\\])(`+)(?!`)(?:[^\n]|\n(?!\n))*?(?<!`)\1(?!`)|<(pre|code)\b[^]*?<\/\2>/g

function blank(text: string): string {
  return text.replace(/[^\n]/g, ' ')
}

function matchesIn(text: string, offset: number, patterns: RegExp[], isName: boolean): Link[] {
  return patterns
    .flatMap((pattern) => [...text.matchAll(pattern)])
    .map(({ indices }) => indices?.slice(1).find(Boolean) as [number, number])
    .map(([start, end]) => ({ start: offset + start, end: offset + end, path: text.slice(start, end), isName }))
}

/** The links of an entry, in order: those in its body but not in code, and the fields whose value is a path. */
export function linksIn(text: string, file: string): Link[] {
  const bodyStart = formatOf(file) || !isEntryPage(file) ? text.length : splitFrontMatter(text).bodyStart
  const body = text.slice(bodyStart).replace(FENCED, blank).replace(INLINE_CODE, blank)
  const links = [
    ...matchesIn(text.slice(0, bodyStart), 0, IN_FIELDS, false),
    ...matchesIn(body, bodyStart, IN_BODY, false),
    ...matchesIn(body, bodyStart, NAMES_IN_BODY, true),
  ].sort((a, b) => a.start - b.start)
  const hasNoCode = (link: Link): boolean => text.slice(link.start, link.end) === link.path
  return links.filter((link, index) => hasNoCode(link) && link.start >= (links[index - 1]?.end ?? 0))
}
