import path from 'node:path'
import type { FeedOptions } from '../../middlewares/feed.js'
import { isFolder } from '../base/paths.js'
import { urlOf } from '../base/route.js'
import type { Context } from '../contracts/context.js'
import { PenstockError } from '../contracts/error.js'
import type { ContentState, Page } from '../contracts/page.js'
import { EXTERNAL_URL } from '../html/links.js'
import { isRecord } from '../read/data.js'
import type { Convention, PageFolder, Reading } from './convention.js'
import { type Blog, blogOf } from './docusaurus/blog.js'
import { type Docs, idOf, routeOfDoc, splitNumber, versionsOf } from './docusaurus/docs.js'
import { entriesOf } from './docusaurus/sidebars.js'
import { linkedFiles, linksFromAddress, pathnameLinks, withoutBase } from './extensions.js'
import { isUntitled, type Item, titleOfName } from './file-tree.js'
import { readLiterals } from './literals.js'
import { copiesNothing, FOREIGN_FIELDS } from './pages.js'
import {
  addressOf,
  editUrlOf,
  type Fields,
  fieldsAt,
  folderAt,
  listOf,
  nameIn,
  textOf,
  textsOf,
  withoutExtension,
} from './settings.js'

const NOT_PAGES = ['**/_*', '**/*.{html,htm}']

/** The options of each instance of a content plugin, from the classic preset and from `plugins`. */
function instancesOf(config: Fields, kind: string): Fields[] {
  const entriesIn = (list: unknown): unknown[][] => (Array.isArray(list) ? list.map(listOf) : [])
  const preset = entriesIn(config.presets).find(([name]) => /classic/.test(String(name)))
  const plugins = entriesIn(config.plugins).filter(([name]) => new RegExp(`(^|[/-])${kind}$`).test(String(name)))
  const own = plugins.map(([, options]) => fieldsAt(options))
  const inPreset = fieldsAt(preset?.[1])[kind.replace('content-', '')]
  const isReplaced = own.some(({ id = 'default' }) => id === 'default')
  return inPreset === false || isReplaced ? own : [fieldsAt(inPreset), ...own]
}

function sourceOf(folder: string, options: Fields, place: (page: Page) => void): PageFolder {
  function arrange(pages: Page[]): Page[] {
    for (const page of pages) place(page)
    return pages
  }
  const ignore = [...NOT_PAGES, ...textsOf(options.exclude)]
  return { folder, ignore, arrange, copyTo: () => undefined, plainFields: FOREIGN_FIELDS }
}

function placeDoc(docs: Docs, page: Page): void {
  page.route = routeOfDoc(docs, page)
  if (isUntitled(page)) page.title = textOf(page.data.id) ?? splitNumber(page.title).name
  if (page.data.draft) docs.draftIds.add(idOf(docs, page))
}

function placePage(folder: string, options: Fields, page: Page): void {
  const name = textOf(page.data.slug) ?? withoutExtension(nameIn(folder, page.file)).replace(/(^|\/)index$/, '')
  page.route = path.posix.join('/', textOf(options.routeBasePath) ?? '', path.posix.join('/', name), '/')
}

function redirectsOf(config: Fields): Record<string, string> {
  const rules = instancesOf(config, 'client-redirects').flatMap(({ redirects }) => listOf(redirects).filter(isRecord))
  return Object.fromEntries(
    rules.flatMap(({ from, to }) => (textOf(to) ? textsOf(from).map((old) => [old, String(to)]) : [])),
  )
}

/** An item of the top bar, unless it leads to a page that only React could make. */
function linkOf({ label, href, to }: Fields, state: ContentState, blogs: Blog[]): { title: string; url: string }[] {
  const [title, target] = [textOf(label), textOf(href ?? to)]
  if (title === undefined || target === undefined) return []
  if (EXTERNAL_URL.test(target)) return [{ title, url: target }]
  const route = path.posix.join('/', target, '/')
  return state.content[route] || blogs.some(({ base }) => base === route) ? [{ title, url: urlOf(route) }] : []
}

/** Each blog's feeds, where Docusaurus has them. */
function feedsOf(blogs: Blog[]): FeedOptions[] | undefined {
  const feeds = blogs.flatMap(({ base, options }) =>
    ['rss.xml', 'atom.xml'].map((name) => ({ path: base + name, collection: textOf(options.id) ?? 'blog' })),
  )
  return feeds.length > 0 ? feeds : undefined
}

/** Reads a Docusaurus project: its docs with their versions, its blog, its Markdown pages and `static/`. */
export function read(reading: Reading): Convention {
  const config = fieldsAt(reading.marker && readLiterals(reading.marker, reading))
  const navbar = fieldsAt(config, 'themeConfig', 'navbar')
  const bar = listOf(navbar.items).filter(isRecord)
  const exists = ({ folder }: { folder: string }): boolean => {
    reading.watch(folder)
    return isFolder(folder)
  }
  const docs = instancesOf(config, 'content-docs').flatMap((options, index) =>
    versionsOf(index === 0 && reading.content ? { ...options, path: reading.content } : options, bar, reading),
  )
  const blogs = instancesOf(config, 'content-blog')
    .map((options) => blogOf(options, reading))
    .filter(exists)
  const pages = instancesOf(config, 'content-pages').map((options) => ({
    folder: folderAt('.', options.path, 'src/pages'),
    options,
  }))
  const [main, ...others] = [
    ...docs.map((each) => sourceOf(each.folder, each.options, (page) => placeDoc(each, page))),
    ...blogs.map(({ folder, options, place }) => sourceOf(folder, options, place)),
    ...pages.filter(exists).map(({ folder, options }) => ({
      ...sourceOf(folder, options, (page) => placePage(folder, options, page)),
      copyTo: copiesNothing(folder, /\.[jt]sx?$/, reading),
    })),
  ]
  if (main === undefined) {
    const reason =
      "There is no docs, blog or src/pages folder. Name the docs' folder with site({ from: 'docusaurus', content })."
    throw new PenstockError('NO_PAGES', reason, { file: reading.marker })
  }
  reading.watch('i18n')
  if (isFolder('i18n')) {
    const message = "Only the site's default language is built. The translations in i18n/ are left out."
    reading.notice({ code: 'NO_TRANSLATIONS', message, file: reading.marker })
  }

  const entries: Item[] = []
  function listEntries(context: Context<ContentState>): void {
    for (const [index, each] of docs.entries()) {
      const children = entriesOf(each, context, reading)
      const title = each.label ?? titleOfName(textOf(each.options.id) ?? 'docs')
      entries.push(...(index === 0 ? children : [{ title, children }]))
    }
    entries.push(...blogs.map(({ base, title }) => ({ title, link: base })))
    const { state } = context
    const links = bar.flatMap((item) => linkOf(item, state, blogs))
    if (links.length > 0) state.site = { links, ...state.site }
  }

  const copied = config.staticDirectories
    ? textsOf(config.staticDirectories).map((folder) => folderAt('.', folder, ''))
    : ['static']
  const outside = [main, ...others].map(({ folder }) => folder).filter((folder) => folder.startsWith('..'))
  const files = linkedFiles({ aliases: { '@site/': '.' }, roots: [...copied, ...outside], copied, publishesAll: true })
  const url = addressOf(config.url, config.baseUrl, reading)
  const fileUrl = (name: unknown): string | undefined => textOf(name)?.replace(/^(?!https?:)\/?/, '/')
  return {
    sources: [main, ...others],
    static: copied,
    options: {
      title: textOf(config.title),
      description: textOf(config.tagline),
      language: textOf(fieldsAt(config, 'i18n').defaultLocale),
      url,
      feed: url === undefined ? undefined : feedsOf(blogs),
      navigation: () => entries,
      indexes: 'home',
      components: { dialect: 'docusaurus' },
      collections: Object.fromEntries(
        blogs.map(({ options, collection }) => [textOf(options.id) ?? 'blog', collection]),
      ),
      taxonomies: { tags: { url: `${docs[0]?.base ?? '/'}tags/:value/`, index: `${docs[0]?.base ?? '/'}tags/` } },
      redirects: redirectsOf(config),
      markdown: {
        links: 'all',
        extensions: [
          pathnameLinks,
          ...withoutBase(textOf(config.baseUrl)),
          files,
          linksFromAddress(config.trailingSlash === true),
        ],
      },
    },
    site: {
      logo: fileUrl(fieldsAt(navbar, 'logo').src),
      icon: fileUrl(config.favicon),
      editUrl: editUrlOf(textOf(docs[0]?.options.editUrl)),
    },
    middlewares: [listEntries],
  }
}
