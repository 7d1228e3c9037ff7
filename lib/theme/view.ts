import { fieldValues } from '../pages/fields.js'
import { GENERATED_READER, listHtml } from '../pages/list-html.js'
import { currentLanguage, currentPage, directionOf, editionOf, languageTagOf } from '../pages/language.js'
import { siteText, type StringsState, translate } from '../pages/translate.js'
import { type NavigationEntry, navigationOf } from '../../middlewares/navigation/menus.js'
import type { TaxonomiesState } from '../../middlewares/taxonomies.js'
import type { PageContext } from '../contracts/context.js'
import { escapeHtml } from '../base/escape.js'
import type { Heading, Page } from '../contracts/page.js'
import { safeHtml } from '../render/nunjucks/runtime.js'

/** What the theme reads of the state. */
export interface ThemeState extends TaxonomiesState, StringsState {
  themeFiles?: { stylesheet: string; icon: string }
}

/** Up to this many links, with none below them, fit in the header. */
const MOST_IN_HEADER = 5
const LEADING_HEADING = /^\s*<h1[\s>].*?<\/h1>/is

function linksHtml(entries: readonly NavigationEntry[]): string {
  const items = entries.map(({ title, url, current, children }) => {
    if (url === undefined) return `<li><span>${escapeHtml(title)}</span>${linksHtml(children)}</li>\n`
    const link = `<a href="${escapeHtml(url)}"${current ? ' aria-current="page"' : ''}>${escapeHtml(title)}</a>`
    return `<li>${link}${linksHtml(children)}</li>\n`
  })
  return items.length > 0 ? `<ul>\n${items.join('')}</ul>` : ''
}

/** The top two levels below the title. A single heading needs no table. */
function contentsOf(toc: Heading[]): NavigationEntry[] {
  const entryOf = ({ id, text }: Heading, children: Heading[]): NavigationEntry => ({
    title: text,
    url: `#${encodeURIComponent(id)}`,
    children: children.map((child) => entryOf(child, [])),
  })
  const top = toc.flatMap((heading, index) => (heading.level === 1 && index === 0 ? heading.children : heading))
  const entries = top.map((heading) => entryOf(heading, heading.children))
  return entries.length > 1 || entries[0]?.children.length ? entries : []
}

function articleOf(page: Page, context: PageContext): object {
  const { title, parent } = page
  const content = page.reader === GENERATED_READER && page.pagination ? '' : page.content
  const own = LEADING_HEADING.exec(content)?.[0]
  const isTitledBelow = own === undefined && page.data.title === undefined && /<h1[\s>]/.test(content)
  const language = page.contentLanguage
  return {
    heading: safeHtml(own ?? (isTitledBelow ? '' : `<h1>${escapeHtml(title)}</h1>`)),
    body: safeHtml(content.slice(own?.length)),
    list: safeHtml(listHtml(page, context)),
    contents: safeHtml(linksHtml(contentsOf(page.toc))),
    authors: [...fieldValues(page, 'author'), ...fieldValues(page, 'authors')].join(', '),
    section: page.date && parent?.parent && parent,
    terms: Object.values(page.terms ?? {}).flat(),
    lang: language && languageTagOf(language),
    dir: language && directionOf(language),
  }
}

function taxonomyLinks(
  { content, taxonomyIndexes = [] }: ThemeState,
  prefix: string,
  route: string,
): NavigationEntry[] {
  return taxonomyIndexes.flatMap((index) => {
    const page = content[prefix + index]
    return page ? { title: page.title, url: page.url, current: page.route === route, children: [] } : []
  })
}

function languageLinks({ site, content }: ThemeState, page: Page | undefined): object[] {
  return (site?.languages ?? []).flatMap(({ code, name, prefix }) => {
    const target = page?.translations?.find(({ language }) => language === code) ?? content[`${prefix}/`]
    return target ? { name, url: target.url, lang: languageTagOf(code), current: code === page?.language } : []
  })
}

/** All that the theme's templates show of the page that is being rendered, so that they hold markup and no logic. */
export function viewOf(context: PageContext): object {
  const state = context.state as unknown as ThemeState
  const page = currentPage(context)
  const edition = editionOf(state.site, page)
  const language = currentLanguage(context)
  const home = state.content[`${edition.prefix}/`]
  const name = siteText(state, edition, 'title') ?? home?.title ?? ''

  const entries = navigationOf(context)
  const extras = taxonomyLinks(state, edition.prefix, context.route).filter(({ url }) =>
    entries.every((entry) => entry.url !== url),
  )
  const isShort = entries.length <= MOST_IN_HEADER && entries.every(({ children }) => children.length === 0)
  const { page: number = 1, pages } = page?.pagination ?? {}
  const part = number > 1 && translate(state, language, 'theme.page', { page: number, pages })
  const description = page?.data.description ?? siteText(state, edition, 'description')
  return {
    stylesheet: state.themeFiles?.stylesheet,
    icon: state.themeFiles?.icon,
    lang: languageTagOf(language),
    dir: directionOf(language),
    name,
    home: home?.url,
    title: [...new Set([page?.title, part, name])].filter(Boolean).join(' · '),
    description: typeof description === 'string' ? description : '',
    header: safeHtml(linksHtml(isShort ? [...entries, ...extras] : extras)),
    sidebar: safeHtml(isShort ? '' : linksHtml(entries)),
    languages: languageLinks(state, page),
    feeds: (state.site?.feeds ?? []).filter((feed) => feed.language === edition.code),
    article: page && articleOf(page, context),
  }
}
