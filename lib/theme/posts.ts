// What posts have, on their own pages and in lists: authors and a cover.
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
