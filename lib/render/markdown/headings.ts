import { lazy } from '../../base/package.js'
import type { Heading } from '../../contracts/page.js'
import { decodeEntities, plainText } from './text.js'

/** A heading in some HTML. `start` and `end` enclose the element. */
interface Found {
  start: number
  end: number
  level: number
  attributes: string
  inner: string
  id: string | undefined
  /** What `textOf` gave. */
  text: string | undefined
}

const slugger = lazy<typeof import('github-slugger')>('github-slugger')
const OPENING = /<(?:h[1-6][\s>]|!--|(script|style|textarea)\b)/gi
const HEADING = /<h([1-6])((?:"[^"]*"|'[^']*'|[^<>"'])*)>((?:(?!<h[1-6][\s>]).)*?)<\/h\1\s*>/isy
const CHOSEN_ID = /\{ *#([^\s{}<>"]+)((?: +\.[\w-]+)*) *\}$/
const IN_ATTRIBUTE = /(?<=\w=(?:"[^"\n]*|'[^'\n]*))/y
const ID = /(?:^|\s)id\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))/i
const FOOTNOTES = 'footnote-label'
/** What `addHeadingIds` last gave. The table of contents is usually asked of that very text. */
let latest: { html: string; headings: Found[] } | undefined

function findHeadings(html: string): Found[] {
  const found: Found[] = []
  OPENING.lastIndex = 0
  for (let opening = OPENING.exec(html); opening; opening = OPENING.exec(html)) {
    if (opening[1] !== undefined || opening[0] === '<!--') {
      const closing = new RegExp(opening[1] === undefined ? '-->' : `</${opening[1]}`, 'gi')
      closing.lastIndex = opening.index
      OPENING.lastIndex = closing.test(html) ? closing.lastIndex : html.length
      continue
    }
    HEADING.lastIndex = opening.index
    const match = HEADING.exec(html)
    IN_ATTRIBUTE.lastIndex = opening.index
    if (!match || IN_ATTRIBUTE.test(html)) continue
    const attributes = match[2] as string
    found.push({
      start: opening.index,
      end: HEADING.lastIndex,
      level: Number(match[1]),
      attributes,
      inner: match[3] as string,
      id: idIn(attributes),
      text: undefined,
    })
    OPENING.lastIndex = HEADING.lastIndex
  }
  return found
}

function idIn(attributes: string): string | undefined {
  const match = attributes === '' ? null : ID.exec(attributes)
  return match ? (match[1] ?? match[2] ?? match[3]) : undefined
}

function chosenId({ inner }: Found): RegExpExecArray | null {
  return inner.endsWith('}') ? CHOSEN_ID.exec(inner) : null
}

function textOf(heading: Found): string {
  heading.text ??= plainText(heading.inner)
  return heading.text
}

/** The id that GitHub gives, so that anchors work on the site as they do there and in editors. */
export function slugOf(text: string): string {
  if (/[^ -~]/.test(text)) return slugger().slug(text)
  return text
    .toLowerCase()
    .replace(/[^\w -]+/g, '')
    .replaceAll(' ', '-')
}

/** Gives each heading an id: the one in a closing `{#id}`, or else one made from its text that no other heading has. */
export function addHeadingIds(html: string): string {
  const headings = findHeadings(html)
  const repeats = new Map<string, number>()
  for (const heading of headings) {
    const taken = heading.id ?? chosenId(heading)?.[1]
    if (taken !== undefined) repeats.set(taken, 0)
  }
  let result = ''
  let done = 0
  for (const heading of headings) {
    if (heading.id !== undefined) continue
    const { level, attributes, inner } = heading
    const mark = chosenId(heading)
    if (mark) heading.inner = inner.slice(0, mark.index).trimEnd()
    heading.id = mark?.[1] ?? unique(slugOf(textOf(heading)) || 'section', repeats)
    const classes = mark?.[2] ? ` class="${mark[2].replaceAll('.', '').trim()}"` : ''
    const opening = `<h${level} id="${heading.id}"${classes}${attributes}>`
    result += `${html.slice(done, heading.start)}${opening}${heading.inner}</h${level}>`
    done = heading.end
  }
  latest = { html: result + html.slice(done), headings }
  return latest.html
}

function unique(slug: string, repeats: Map<string, number>): string {
  let id = slug
  while (repeats.has(id)) {
    const count = (repeats.get(slug) as number) + 1
    repeats.set(slug, count)
    id = `${slug}-${count}`
  }
  repeats.set(id, 0)
  return id
}

/** The text of the first heading that has any. */
export function firstHeading(html: string): string | undefined {
  for (const heading of findHeadings(html)) {
    const text = heading.id === FOOTNOTES ? '' : plainText(heading.inner.replace(CHOSEN_ID, ''))
    if (text !== '') return text
  }
  return undefined
}

/** The headings that have an id, each inside the nearest one before it of a higher rank. */
export function tableOfContents(html: string): Heading[] {
  const top: Heading[] = []
  for (const heading of latest?.html === html ? latest.headings : findHeadings(html)) {
    const { id } = heading
    if (id === undefined || id.startsWith(FOOTNOTES)) continue
    let siblings = top
    for (let last = top.at(-1); last && last.level < heading.level; last = siblings.at(-1)) siblings = last.children
    siblings.push({ level: heading.level, id: decodeEntities(id), text: textOf(heading), children: [] })
  }
  return top
}
