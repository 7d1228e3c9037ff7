// What posts have, on their own pages and in lists: authors, a cover and a reading time.
import { escapeHtml } from '../base/escape.js'
import type { BaseContext } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'
import { fieldValues } from '../pages/fields.js'
import { listHtml, pagerHtml, summaryOf } from '../pages/list-html.js'
import { isRecord } from '../read/data.js'
import { formatDate } from '../render/format-date.js'
import type { ThemeState } from './state.js'
import { type Fields, fromRoot, linkOf, pictureHtml, pictureInPage, recordsOf, textOf } from './values.js'

/** One who wrote a page. */
export interface Author {
  name: string
  url: string | undefined
  avatar: string | undefined
}

const IN_LIST = ' loading="lazy" sizes="(min-width: 36rem) 16rem, 100vw"'
const WORDS_A_MINUTE = 220
/** Chinese, Japanese and Thai have no spaces between words, so a character of theirs counts as part of one. */
const SCRIPTS_WITHOUT_SPACES = [
  { from: 0x0e00, to: 0x0eff, share: 0.2 },
  { from: 0x3040, to: 0x9fff, share: 0.5 },
]

function recordOf(key: string, page: Page, context: BaseContext): Fields {
  const known = (context.state as Partial<ThemeState>).data?.authors
  const entry = isRecord(known) && Object.hasOwn(known, key) ? known[key] : undefined
  if (entry != null) return isRecord(entry) ? entry : { name: entry }
  const inPage = recordsOf([page.data.author, page.data.authors].flat())
  return [...inPage, ...recordsOf(known)].find(({ id, name }) => id === key || name === key) ?? {}
}

/** The page's `author` and `authors`, each filled in from `data/authors` if it is a key there. */
export function authorsOf(page: Page, context: BaseContext): Author[] {
  if (page.data.author === undefined && page.data.authors === undefined) return []
  const keys = new Set([...fieldValues(page, 'author'), ...fieldValues(page, 'authors')])
  return Array.from(keys, (key) => {
    const fields = recordOf(key, page, context)
    const url = linkOf(fields.url)
    const avatar = textOf(fields.avatar ?? fields.image ?? fields.picture ?? fields.image_url)
    return { name: textOf(fields.name) ?? key, url: url && fromRoot(url), avatar: avatar && fromRoot(avatar) }
  })
}

/** The authors, each with a picture and a link if there is one. */
export function authorsHtml(authors: Author[]): string {
  const each = authors.map(({ name, url, avatar }) => {
    const picture = avatar ? `<img src="${escapeHtml(avatar)}" alt="" width="28" height="28" sizes="28px">` : ''
    const inner = `${picture}<bdi>${escapeHtml(name)}</bdi>`
    return url ? `<a class="author" href="${escapeHtml(url)}">${inner}</a>` : `<span class="author">${inner}</span>`
  })
  return each.join(' ')
}

/** The picture in the field `cover`. */
export function coverHtml(
  page: Page,
  context: BaseContext,
  attributes = ' sizes="(min-width: 47rem) 45rem, 100vw"',
): string {
  const { cover } = page.data
  return cover === undefined ? '' : pictureHtml(pictureInPage(cover, page, context), 'cover', attributes)
}

function wordsBetween(html: string, start: number, end: number): number {
  let words = 0
  let isInWord = false
  for (let at = start; at < end; at++) {
    const code = html.charCodeAt(at)
    const script = code < 0x0e00 ? undefined : SCRIPTS_WITHOUT_SPACES.find(({ from, to }) => code >= from && code <= to)
    if (script) words += script.share
    else if (code > 32 && !isInWord) words++
    isInWord = code > 32
  }
  return words
}

/** The minutes that it takes to read some HTML, without its blocks of code. */
export function minutesOf(html: string): number {
  let words = 0
  let at = 0
  while (at < html.length) {
    const tag = html.indexOf('<', at)
    words += wordsBetween(html, at, tag === -1 ? html.length : tag)
    const end = tag === -1 ? -1 : html.indexOf(html.startsWith('<pre', tag) ? '/pre>' : '>', tag)
    if (end === -1) break
    at = end + 1
  }
  return Math.max(1, Math.round(words / WORDS_A_MINUTE))
}

function itemHtml(item: Page, language: string, context: BaseContext): string {
  const { date } = item
  const title = escapeHtml(item.title)
  const link = item.route === '' ? title : `<a href="${escapeHtml(item.url)}">${title}</a>`
  const names = authorsOf(item, context).map(({ name }) => name)
  const facts = [
    date && `<time datetime="${date.toISOString()}">${formatDate(date, 'long', language)}</time>`,
    names.length > 0 && `<bdi>${escapeHtml(names.join(', '))}</bdi>`,
  ].filter(Boolean)
  const summary = summaryOf(item)
  const text = summary && `<p dir="auto">${escapeHtml(summary)}</p>`
  const byline = facts.length > 0 ? `<div class="byline">${facts.join(' ')}</div>` : ''
  return `<li><h2><bdi>${link}</bdi></h2>${text}${byline}${coverHtml(item, context, IN_LIST)}</li>\n`
}

/** A page's part of a list, with each item's cover and authors. */
export function listingHtml(page: Page, language: string, context: BaseContext): string {
  const { pagination } = page
  if (pagination === undefined || pagination.items[0]?.group !== undefined) return listHtml(page, context)
  const items = pagination.items.map((item) => itemHtml(item, language, context))
  return `<ul class="listing">\n${items.join('')}</ul>\n${pagerHtml(context.state, language, pagination)}`
}
