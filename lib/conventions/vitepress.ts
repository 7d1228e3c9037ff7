import path from 'node:path'
import type { NavigationList } from '../../middlewares/navigation/list.js'
import { isFolder } from '../base/paths.js'
import type { ContentState, Page } from '../contracts/page.js'
import { EXTERNAL_URL } from '../html/links.js'
import { isRecord } from '../read/data.js'
import { plainText } from '../render/markdown/text.js'
import type { Convention, Reading } from './convention.js'
import { headingIds, linkedFiles } from './extensions.js'
import { type Item, titleOfName } from './file-tree.js'
import { findScript, readLiterals } from './literals.js'
import {
  changeHeroLinks,
  copiesNothing,
  dateIfAny,
  FOREIGN_FIELDS,
  languagesOf,
  noticeComputed,
  publicFolder,
} from './pages.js'
import { addressOf, editUrlOf, type Fields, fieldsAt, folderAt, listOf, nameIn, textOf, textsOf } from './settings.js'
import { vue } from './vue.js'

/** A page whose name has brackets is a template, which a program fills. */
const NOT_PAGES = ['**/dist', '**/*.{html,htm,mdx}', '**/*\\[*\\]*.md', '**/\\[*\\]/**/*.md', 'public']

function slugOf(text: string): string {
  const plain = text.normalize('NFKD').replace(/[\u0300-\u036f\p{Cc}]/gu, '')
  const words = plain.split(/[\s!-/:-@[-`{-~“”‘’]+/).filter(Boolean)
  return words.join('-').replace(/^\d/, '_$&').toLowerCase()
}

/** `rewrites` maps files to the names that they are published under. `:name` is a part of a path, and `:name*` several. */
function rewriterOf(rewrites: Fields): (name: string) => string {
  const parameter = /:(\w+)(?:\*|\+|\(\.\*\))?|\(\.\*\)/g
  const rules = Object.entries(rewrites).map(([from, to]) => {
    const escaped = from.replaceAll('(.*)', '*').replace(/[.^$()[\]{}|?\\]/g, '\\$&')
    const pattern = escaped.replace(/:(\w+)([*+])?|[*+]/g, (sign, key?: string, many?: string) => {
      if (key === undefined) return sign === '*' ? '(.*)' : '\\+'
      return `(?<${key}>${many ? '.*' : '[^/]+'})`
    })
    return { pattern: new RegExp(`^${pattern}$`), to: String(to) }
  })
  return (name) => {
    const rule = rules.find(({ pattern }) => pattern.test(name))
    const match = rule?.pattern.exec(name)
    return (
      rule?.to.replace(parameter, (_all, key?: string) => (key ? match?.groups?.[key] : match?.at(-1)) ?? '') ?? name
    )
  }
}

function routeOf(name: string): string {
  return path.posix.join('/', name.replace(/(\.md|\.html)?$/, '.html')).replace(/\/index\.html$/, '/')
}

function linkOf(link: string, base: string): string {
  if (EXTERNAL_URL.test(link) || /^#|\.(pdf|zip|xml|rss|txt|json)$/.test(link)) return link
  return `${base}${link}`.replace(/^[^#?]*/, (name) =>
    name.endsWith('/') ? path.posix.join('/', name) : routeOf(name),
  )
}

function allLinks(items: readonly Item[]): string[] {
  return items.flatMap(({ link, children = [] }) => [...(link ? [link] : []), ...allLinks(children as Item[])])
}

/** One list of all of a theme's sidebars, each under the name that the top bar has for it, and then its menus. */
function entriesOf(theme: Fields, hasHeader: boolean, onComputed: () => void): Item[] {
  function itemsOf(list: unknown, base: string): Item[] {
    if (isRecord(list)) return itemsOf(list.items, textOf(list.base) ?? base)
    if (!Array.isArray(list) || list.includes(undefined)) onComputed()
    return listOf(list)
      .filter(isRecord)
      .flatMap((item): Item[] => {
        const [title, link, inner] = [textOf(item.text), textOf(item.link), textOf(item.base) ?? base]
        const children = 'items' in item ? itemsOf(item.items, inner) : []
        if (title === undefined) return children
        return link === undefined && children.length === 0
          ? []
          : [{ title: plainText(title), link: link && linkOf(link, inner), children }]
      })
  }
  if (!('sidebar' in theme)) return []
  const bar = itemsOf(listOf(theme.nav).filter(isRecord), '')
  const sidebars = Object.entries(isRecord(theme.sidebar) ? theme.sidebar : { '/': theme.sidebar })
  const sections = sidebars.flatMap(([prefix, list]): Item[] => {
    const children = itemsOf(list, '')
    const folder = path.posix.join('/', prefix)
    if (sidebars.length === 1 || folder === '/' || children.length <= 1) return children
    const title = bar.find(({ link }) => link?.startsWith(folder))?.title ?? titleOfName(path.posix.basename(folder))
    return [{ title, children }]
  })
  const shown = new Set(['/', ...allLinks(sections)])
  return sections.length === 0
    ? []
    : [...sections, ...bar.filter(({ link }) => link === undefined || !(hasHeader || shown.has(link)))]
}

function navigationOf(config: Fields, hasHeader: boolean, onComputed: () => void): NavigationList | undefined {
  const locales = fieldsAt(config, 'locales')
  const entriesFor = (key: string): Item[] =>
    entriesOf({ ...fieldsAt(config, 'themeConfig'), ...fieldsAt(locales, key, 'themeConfig') }, hasHeader, onComputed)
  const lists = new Map(['root', ...Object.keys(locales)].map((key) => [key, entriesFor(key)]))
  if ([...lists.values()].every((items) => items.length === 0)) return undefined
  return (_state: ContentState, language = 'root') => lists.get(language) ?? lists.get('root') ?? []
}

/** The plain links of the top bar. With languages each has its own, and they go at the end of its navigation. */
function linksOf(config: Fields): { title: string; url: string }[] | undefined {
  const links = listOf(fieldsAt(config, 'themeConfig').nav).flatMap((item) => {
    const [title, link] = [textOf(fieldsAt(item).text), textOf(fieldsAt(item).link)]
    return title && link && link !== '/' ? { title: plainText(title), url: linkOf(link, '') } : []
  })
  return links.length === 0 ? undefined : links
}

/** Reads a VitePress project: its Markdown, `public/`, and what its config has written out. */
export function read(reading: Reading): Convention {
  const settings = reading.marker ?? '.vitepress'
  const file = findScript(`${settings}/config`, reading)
  const config = fieldsAt(file && readLiterals(file, reading))
  const theme = fieldsAt(config, 'themeConfig')
  const folder = folderAt(reading.content ? '.' : `${settings}/..`, reading.content ?? config.srcDir, '.')
  const copied = [publicFolder(path.posix.join(folder, 'public'))]
  const rewrite = rewriterOf(fieldsAt(config, 'rewrites'))
  const locales = fieldsAt(config, 'locales')
  // A locale may be only a link to another site.
  const keys = Object.keys(locales).filter((key) => key === 'root' || isFolder(path.posix.join(folder, key)))
  const hasHeader = keys.every((key) => key === 'root')
  const languages = languagesOf(keys, textOf(fieldsAt(locales, 'root').lang ?? config.lang), false)

  function arrange(pages: Page[]): Page[] {
    for (const page of pages) {
      page.route = routeOf(rewrite(nameIn(folder, page.file)))
      changeHeroLinks(page, (link) => linkOf(link, link.startsWith('/') ? '' : page.url.replace(/[^/]*$/, '')))
      page.date = dateIfAny(page.data.date)
      if (page.data.title === undefined) page.title = textOf(fieldsAt(page.data, 'hero').name) ?? page.title
    }
    // Where every language has a folder, the root's page only leads to one of them.
    return languages.prefixDefaultLanguage ? pages.filter(({ route }) => route !== '/') : pages
  }

  const files = linkedFiles({ aliases: { '/': folder, '@/': folder }, roots: [...copied, folder], copied })
  return {
    sources: [
      {
        folder,
        ignore: [...NOT_PAGES, ...textsOf(config.srcExclude)],
        arrange,
        copyTo: copiesNothing(folder, /\.paths\.m?[jt]s$/, reading),
        plainFields: FOREIGN_FIELDS,
      },
    ],
    static: copied,
    options: {
      title: textOf(config.title ?? fieldsAt(locales, 'root').title),
      description: textOf(config.description ?? fieldsAt(locales, 'root').description),
      url: addressOf(fieldsAt(config, 'sitemap').hostname, config.base, reading),
      ...languages,
      navigation: navigationOf(config, hasHeader, () => noticeComputed(file, reading)),
      markdown: { vitepress: true, links: 'all', extensions: [vue, files, headingIds('vitepress', slugOf, '-')] },
    },
    site: {
      logo: textOf(theme.logo) ?? textOf(fieldsAt(theme, 'logo').src ?? fieldsAt(theme, 'logo').light),
      links: hasHeader ? linksOf(config) : undefined,
      editUrl: editUrlOf(textOf(fieldsAt(theme, 'editLink').pattern)?.replace(/:path$/, ''), folder),
    },
  }
}
