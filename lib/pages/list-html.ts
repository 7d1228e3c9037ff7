import type { BaseContext } from '../contracts/context.js'
import { escapeHtml } from '../base/escape.js'
import type { BodyReader } from '../contracts/context.js'
import type { ContentState, Page, Pagination } from '../contracts/page.js'
import { signed } from '../base/signature.js'
import { formatDate } from '../render/format-date.js'
import { editionOf } from './language.js'
import { translate } from './translate.js'

/** The name of the reader that gives generated pages their content. */
export const GENERATED_READER = 'generated'

type State = Partial<ContentState>

/** What a list or a feed says about a page: its `description`, or else its excerpt. */
export function summaryOf(page: Page): string {
  const given = page.data.description
  return typeof given === 'string' ? given : page.excerpt
}

function linkTo(page: Page): string {
  const title = escapeHtml(page.title)
  return page.route === '' ? title : `<a href="${escapeHtml(page.url)}">${title}</a>`
}

function itemHtml(language: string, item: Page): string {
  const { date } = item
  const time = date && `<time datetime="${date.toISOString()}">${formatDate(date, 'long', language)}</time>`
  const summary = summaryOf(item)
  const text = summary && `<p dir="auto">${escapeHtml(summary)}</p>`
  return `<li><h2><bdi>${linkTo(item)}</bdi></h2>${time ?? ''}${text}</li>\n`
}

function groupHtml(list: Page): string {
  return `<li>${linkTo(list)} <span>${list.pagination?.total ?? 0}</span></li>\n`
}

/** Links to the pages of a list before and after this one. */
export function pagerHtml(state: State, language: string, { page, pages, previous, next }: Pagination): string {
  if (pages === 1) return ''
  const word = (key: string): string => escapeHtml(translate(state, language, `theme.${key}`, { page, pages }))
  const link = (url: string | undefined, rel: string, key: string): string =>
    url === undefined ? '' : `<a rel="${rel}" href="${escapeHtml(url)}">${word(key)}</a>`
  const parts = [link(previous, 'prev', 'previous'), `<span>${word('page')}</span>`, link(next, 'next', 'next')]
  return `<nav class="pager" aria-label="${word('pages')}">${parts.join(' ')}</nav>\n`
}

/** A page's part of a list as plain HTML, with links to the pages before and after it. */
export function listHtml(page: Page, context: BaseContext): string {
  const { pagination } = page
  if (pagination === undefined) return ''
  const state = context.state as State
  const language = page.language ?? state.site?.language ?? 'en'
  const { items } = pagination
  const list =
    items[0]?.group === undefined
      ? `<ul class="listing">\n${items.map((item) => itemHtml(language, item)).join('')}</ul>\n`
      : `<ul class="terms">\n${items.map(groupHtml).join('')}</ul>\n`
  return list + pagerHtml(state, language, pagination)
}

function notFoundHtml(page: Page, context: BaseContext): string {
  const state = context.state as State
  const word = (key: string): string => escapeHtml(translate(state, page.language, `theme.${key}`))
  const home = state.content?.[`${editionOf(state.site, page).prefix}/`]
  return `<p>${word('notFoundText')}</p>\n${home ? `<p><a href="${home.url}">${word('home')}</a></p>\n` : ''}`
}

/** Gives generated pages their content. Every kit has it. */
export const generatedReader = signed<BodyReader>(
  {
    body: () => '',
    excerpt: () => '',
    toc: () => [],
    content(page, context) {
      if (page.generated === '404') return notFoundHtml(page, context)
      // A layout made for lists shows the items itself; the default one knows only `content`.
      return page.layout === undefined ? listHtml(page, context) : ''
    },
  },
  GENERATED_READER,
)
