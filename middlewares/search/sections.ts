import { decodeEntities } from '../../lib/plugin.js'
import type { Section } from './format.js'

/** What follows a tag's name. A quote counts only after `=`, as in browsers. */
const REST = String.raw`(?=[\s/>])[^>=]*(?:=\s*(?:"[^"]*"|'[^']*'|(?!["'\s]))[^>=]*)*>`
const INLINE = 'a|code|span|strong|em|b|i|u|s|mark|kbd|abbr|del|ins|sub|small|time|bdi|wbr|var|samp|ruby'
const INLINE_TAG = new RegExp(`</?(?:${INLINE})${REST}`, 'gi')
const TAG = new RegExp(String.raw`(?:(?:</?[a-z][^\s/>]*${REST}|<[!?][^>]*>)\s*){1,20}`, 'gi')
const HEADING = new RegExp(String.raw`<h([1-6])(${REST})([^]*?)(?:</h[1-6]\s*>|$)`, 'gi')
const ID = /\sid\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/i

const UNREAD_NAMES = 'script|style|textarea|title|nav|template|svg|math|noscript|iframe|select|button|rt|rp'
const UNREAD = new RegExp(
  `<!--|<(${UNREAD_NAMES})${REST}|<(pre) class="mermaid"${REST}|<(data) class="math[^"]*"${REST}`,
  'gi',
)
const ANY_OPENING = new RegExp(String.raw`<([a-z][a-z\d-]*)${REST}`, 'gi')
const MAY_HIDE = /hidden[\s/=>]|data-search-ignore/
const HIDING = /\s(?:hidden(?!=["']?until-found)|aria-hidden=["']?true|data-search-ignore)(?![\w-])/i
const OTHER_VALUE = /=\s*(?:"(?!true"|until-found")[^"]*"|'(?!true'|until-found')[^']*')/g
const RAW_TEXT = /^(?:script|style|textarea|title)$/i
const VOID = /^(?:area|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/i

/** Where the element ends whose opening tag ends at `start`. One that is never closed takes the rest of the page. */
function endOfElement(html: string, name: string, start: number): number {
  if (VOID.test(name) || (html[start - 2] === '/' && !RAW_TEXT.test(name))) return start
  const tags = new RegExp(`<(/${RAW_TEXT.test(name) ? '' : '?'})${name}${REST}`, 'gi')
  tags.lastIndex = start
  let depth = 1
  while (depth > 0) {
    const tag = tags.exec(html)
    if (!tag) return html.length
    depth += tag[1] ? -1 : 1
  }
  return tags.lastIndex
}

function endOfComment(html: string, start: number): number {
  const end = html.indexOf('-->', start - 2)
  return end === -1 ? html.length : end + 3
}

/** Removes each element or comment whose opening `pattern` finds, and `isUnwanted` confirms. */
function without(html: string, pattern: RegExp, isUnwanted: (tag: string) => boolean): string {
  let kept = ''
  let from = 0
  pattern.lastIndex = 0
  for (let found = pattern.exec(html); found; found = pattern.exec(html)) {
    if (!isUnwanted(found[0])) continue
    const name = found.slice(1).find(Boolean)
    kept += html.slice(from, found.index)
    from = name ? endOfElement(html, name, pattern.lastIndex) : endOfComment(html, pattern.lastIndex)
    pattern.lastIndex = from
  }
  return kept + html.slice(from)
}

function hides(tag: string): boolean {
  return HIDING.test(tag.replace(OTHER_VALUE, ''))
}

function textOf(html: string): string {
  return decodeEntities(html.replace(INLINE_TAG, '').replace(TAG, '\n')).trim()
}

/** The text that a reader sees in some HTML, cut at each heading that a link can lead to. */
export function sectionsOf(content: string): Section[] {
  const read = without(content, UNREAD, () => true)
  const html = MAY_HIDE.test(read) ? without(read, ANY_OPENING, hides) : read
  const sections: Section[] = []
  let [id, heading, from] = ['', '', 0]
  for (const found of html.matchAll(HEADING)) {
    const nextId = ID.exec(found[2] as string)
      ?.slice(1)
      .find(Boolean)
    if (!nextId) continue
    sections.push([id, heading, textOf(html.slice(from, found.index))])
    id = decodeEntities(nextId)
    heading = textOf(found[3] as string).replace(/\s+/g, ' ')
    from = found.index + found[0].length
  }
  sections.push([id, heading, textOf(html.slice(from))])
  return sections
}
