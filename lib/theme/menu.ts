import { entriesOfMenu, menuKeyOf, type NavigationEntry } from '../../middlewares/navigation/menus.js'
import { escapeHtml } from '../base/escape.js'
import type { BaseContext } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'
import { EXTERNAL_URL } from '../html/links.js'
import { editionsOf } from '../pages/language.js'
import { translate } from '../pages/translate.js'
import { sharedPart } from './shared.js'
import type { ThemeState } from './state.js'

/** A step on the way to a page. */
export interface Crumb {
  title: string
  url?: string | undefined
}

/** Where a link is in a menu's HTML: the offsets at which its `a` and the groups that it opens take an attribute. */
interface Spot {
  link: number
  groups: number[]
  above: Crumb[]
}

/** A list of links, made once, in which each page marks itself. */
interface Menu {
  html: string
  spots: Record<string, Spot>
}

/** Up to this many links, with none below them, fit in the header. */
const MOST_IN_HEADER = 5
/** Up to this many entries fit on a screen, so no group starts folded. */
const MOST_UNFOLDED = 18

function countOf(entries: readonly NavigationEntry[]): number {
  return entries.reduce((count, { children }) => count + 1 + countOf(children), 0)
}

function menuOf(top: readonly NavigationEntry[]): Menu {
  const isUnfolded = countOf(top) <= MOST_UNFOLDED
  const spots: Menu['spots'] = Object.create(null)
  let html = ''

  function addEntry({ title, url, external, children }: NavigationEntry, outer: number[], above: Crumb[]): void {
    const label = escapeHtml(title)
    const groups = [...outer]
    html += '<li>'
    if (url !== undefined) {
      html += `<a href="${escapeHtml(url)}"${external ? ' class="external"' : ''}`
      spots[url] ??= { link: html.length, groups, above }
      html += `>${label}</a>`
    } else if (children.length === 0) html += `<span>${label}</span>`
    if (children.length > 0) {
      html += isUnfolded ? '<details open' : '<details'
      if (!isUnfolded) groups.push(html.length)
      // A link inside a summary could not be reached by a screen reader, so it stands beside an empty one.
      html += url === undefined ? `><summary>${label}</summary>` : `><summary aria-label="${label}"></summary>`
      addList(children, groups, [...above, { title, url }])
      html += '</details>'
    }
    html += '</li>\n'
  }

  function addList(entries: readonly NavigationEntry[], groups: number[], above: Crumb[]): void {
    html += '<ul>\n'
    for (const entry of entries) addEntry(entry, groups, above)
    html += '</ul>'
  }

  if (top.length > 0) addList(top, [], [])
  return { html, spots }
}

function make(context: BaseContext, question: string): { header: Menu; sidebar: Menu } {
  const state = context.state as unknown as ThemeState
  const language = question.slice(0, question.indexOf(' '))
  const entries = entriesOfMenu(state, question.slice(language.length + 1))
  const prefix = editionsOf(state.site).find(({ code }) => code === language)?.prefix ?? ''
  const chosen = (state.themeSettings?.links ?? []).map(({ title, url }) => ({
    title: translate(state, language, title),
    url: state.content?.[prefix + url]?.url ?? url,
    external: EXTERNAL_URL.test(url),
    children: [],
  }))
  const taxonomies = (state.taxonomyIndexes ?? []).flatMap((index) => {
    const page = state.content[prefix + index]
    if (!page || entries.some(({ url }) => url === page.url)) return []
    return { title: page.title, url: page.url, children: [] }
  })
  const isShort = entries.length <= MOST_IN_HEADER && entries.every(({ children }) => children.length === 0)
  const automatic = isShort ? [...entries, ...taxonomies] : taxonomies
  const others = automatic.filter((entry) => chosen.every(({ url }) => url !== entry.url))
  return { header: menuOf([...others, ...chosen]), sidebar: menuOf(isShort ? [] : entries) }
}

/** The header's links and the sidebar, by a language and the key of a menu. */
export const menus = sharedPart("the theme's navigation", make)

function marked({ html }: Menu, spot: Spot | undefined, isPage: boolean): string {
  if (spot === undefined) return html
  const inserts = spot.groups.map((at): [number, string] => [at, ' open'])
  inserts.push([spot.link, ` aria-current="${isPage ? 'page' : 'true'}"`])
  let result = ''
  let copied = 0
  for (const [at, attribute] of inserts.sort(([left], [right]) => left - right)) {
    result += html.slice(copied, at) + attribute
    copied = at
  }
  return result + html.slice(copied)
}

/** The pages of the folders that a page is in, from the nearest, without the home page. */
function foldersOf(page: Page | undefined): Page[] {
  const folders: Page[] = []
  for (let above = page?.parent; above?.parent && !folders.includes(above); above = above.parent) folders.push(above)
  return folders
}

/** The navigation as one page shows it. A page that is not in it, such as a post, marks the nearest folder that is. */
export function navigationFor(
  page: Page | undefined,
  language: string,
  context: BaseContext,
): { header: string; sidebar: string; crumbs: Crumb[] } {
  const { header, sidebar } = menus.get(
    context,
    `${language} ${menuKeyOf(page, (context.state as Partial<ThemeState>).site)}`,
  )
  const url = page?.pagination?.first ?? page?.url ?? ''
  const listed = sidebar.spots[url]
  const folders: Crumb[] = listed ? [] : foldersOf(page).map((folder) => ({ title: folder.title, url: folder.url }))
  const above = listed ? listed.above.toReversed() : folders
  const mark = (menu: Menu): string => {
    const own = menu.spots[url]
    return marked(menu, own ?? above.map((crumb) => menu.spots[crumb.url ?? '']).find(Boolean), own !== undefined)
  }
  return { header: mark(header), sidebar: mark(sidebar), crumbs: above.toReversed() }
}
