import { escapeHtml } from '../base/escape.js'
import type { PageContext } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'
import { currentLanguage, currentPage, languageTagOf } from '../pages/language.js'
import { translate } from '../pages/translate.js'
import { safeHtml } from '../render/nunjucks/runtime.js'
import { articleOf, hides } from './article.js'
import { type Frame, frames } from './frame.js'
import { isLanding } from './landing.js'
import { type Crumb, navigationFor } from './menu.js'
import type { ThemeState } from './state.js'

function languageLinks({ site, content }: ThemeState, page: Page | undefined): { current: boolean }[] {
  return (site?.languages ?? []).flatMap(({ code, name, prefix }) => {
    const target = page?.translations?.find(({ language }) => language === code) ?? content[`${prefix}/`]
    return target ? { name, url: target.url, lang: languageTagOf(code), current: code === page?.language } : []
  })
}

function crumbsHtml(crumbs: Crumb[], { home, words }: Frame): string {
  if (crumbs.length === 0) return ''
  const all = home === undefined ? crumbs : [{ title: words.home as string, url: home }, ...crumbs]
  const items = all.map(({ title, url }) => {
    const text = escapeHtml(title)
    return url === undefined ? `<li>${text}</li>` : `<li><a href="${escapeHtml(url)}">${text}</a></li>`
  })
  return `<ol>${items.join('')}</ol>`
}

function neighboursHtml({ previous, next, date }: Page, { words }: Frame): string {
  const link = (page: Page, kind: string, word: string): string => {
    const label = escapeHtml(words[word] as string)
    return `<a class="${kind}" href="${escapeHtml(page.url)}"><small>${label}</small> <bdi>${escapeHtml(page.title)}</bdi></a>\n`
  }
  const isNewer = date && previous?.date && previous.date > date
  const isOlder = date && next?.date && next.date < date
  const before = previous ? link(previous, 'previous', isNewer ? 'newer' : 'previous') : ''
  return before + (next ? link(next, 'next', isOlder ? 'older' : 'next') : '')
}

/** The class of the body. A wide page keeps its sidebar in the drawer on every screen. */
function kindOf(page: Page | undefined, hasSidebar: boolean): string {
  if (page && isLanding(page)) return 'landing'
  const isDocked = hasSidebar && !(page && hides(page, 'navigation'))
  return isDocked ? 'docked' : 'plain'
}

/** All that the theme's templates show of the page that is being rendered, so that they hold markup and no logic. */
export function viewOf(context: PageContext): object {
  const state = context.state as unknown as ThemeState
  const page = currentPage(context)
  const language = currentLanguage(context)
  const frame = frames.get(context, language)
  const { header, sidebar, crumbs } = navigationFor(page, language, context)
  const { page: number = 1, pages } = page?.pagination ?? {}
  const part = number > 1 && translate(state, language, 'theme.page', { page: number, pages })
  const description = page?.data.description ?? frame.description
  const kind = kindOf(page, sidebar !== '')
  const languages = languageLinks(state, page)
  const own = {
    kind,
    logo: safeHtml(frame.logo),
    repository: safeHtml(frame.repository),
    title: [...new Set([page?.title, part, frame.name])].filter(Boolean).join(' · '),
    description: typeof description === 'string' ? description : '',
    header: safeHtml(header),
    sidebar: safeHtml(sidebar),
    breadcrumbs: safeHtml(kind === 'landing' ? '' : crumbsHtml(crumbs, frame)),
    neighbours: safeHtml(page && kind !== 'landing' ? neighboursHtml(page, frame) : ''),
    languages,
    language: languages.find(({ current }) => current),
    article: page && articleOf(page, frame, language, context),
  }
  // Inheriting from the frame is many times quicker than copying it.
  return Object.assign(Object.create(frame) as Frame, frame.files, own)
}
