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
}

const slugger = lazy<typeof import('github-slugger')>('github-slugger')
const OPENING = /<(?:h[1-6][\s>]|!--|(script|style|textarea)\b)/gi
const HEADING = /<h([1-6])((?:"[^"]*"|'[^']*'|[^<>"'])*)>((?:(?!<h[1-6][\s>]).)*?)<\/h\1\s*>/isy
const CHOSEN_ID = /\{ *#([^\s{}<>"]+)((?: +\.[\w-]+)*) *\}$/
const IN_ATTRIBUTE = /(?<=\w=(?:"[^"\n]*|'[^'\n]*))/y
const ID = /(?:^|\s)id\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))/i
const FOOTNOTES = 'footnote-label'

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
    const [attributes, inner] = [match[2] as string, match[3] as string]
    found.push({ start: opening.index, end: HEADING.lastIndex, level: Number(match[1]), attributes, inner })
    OPENING.lastIndex = HEADING.lastIndex
  }
  return found
}

function givenId({ attributes }: Found): string | undefined {
  const match = attributes === '' ? null : ID.exec(attributes)
  return match ? (match[1] ?? match[2] ?? match[3]) : undefined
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
  if (headings.length === 0) return html
  const chosen = headings.map(({ inner }) => (inner.endsWith('}') ? CHOSEN_ID.exec(inner) : null))
  const repeats = new Map<string | undefined, number>()
  headings.forEach((heading, index) => repeats.set(givenId(heading) ?? chosen[index]?.[1], 0))
  let result = ''
  let done = 0
  for (const [index, heading] of headings.entries()) {
    if (givenId(heading) !== undefined) continue
    const { level, attributes, inner } = heading
    const mark = chosen[index]
    const id = mark?.[1] ?? unique(slugOf(plainText(inner)) || 'section', repeats)
    const shown = mark ? inner.slice(0, mark.index).trimEnd() : inner
    const classes = mark?.[2] ? ` class="${mark[2].replaceAll('.', '').trim()}"` : ''
    result += `${html.slice(done, heading.start)}<h${level} id="${id}"${classes}${attributes}>${shown}</h${level}>`
    done = heading.end
  }
  return result + html.slice(done)
}

function unique(slug: string, repeats: Map<string | undefined, number>): string {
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
    const text = givenId(heading) === FOOTNOTES ? '' : plainText(heading.inner.replace(CHOSEN_ID, ''))
    if (text !== '') return text
  }
  return undefined
}

/** The headings that have an id, each inside the nearest one before it of a higher rank. */
export function tableOfContents(html: string): Heading[] {
  const top: Heading[] = []
  for (const heading of findHeadings(html)) {
    const id = givenId(heading)
    if (id === undefined || id.startsWith(FOOTNOTES)) continue
    let siblings = top
    for (let last = top.at(-1); last && last.level < heading.level; last = siblings.at(-1)) siblings = last.children
    siblings.push({ level: heading.level, id: decodeEntities(id), text: plainText(heading.inner), children: [] })
  }
  return top
}
