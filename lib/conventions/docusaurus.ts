import path from 'node:path'
import { isFolder } from '../base/paths.js'
import type { Context } from '../contracts/context.js'
import { PenstockError } from '../contracts/error.js'
import type { ContentState, Page } from '../contracts/page.js'
import { isRecord } from '../read/data.js'
import type { Convention, PageFolder, Reading } from './convention.js'
import { blogOf } from './docusaurus/blog.js'
import { type Docs, idOf, routeOfDoc, splitNumber, versionsOf } from './docusaurus/docs.js'
import { entriesOf } from './docusaurus/sidebars.js'
import { linkedFiles, linksFromAddress, withoutBase } from './extensions.js'
import { isUntitled, type Item, titleOfName } from './file-tree.js'
import { readLiterals } from './literals.js'
import { FOREIGN_FIELDS } from './pages.js'
import {
  addressOf,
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
    ...pages
      .filter(exists)
      .map(({ folder, options }) => sourceOf(folder, options, (page) => placePage(folder, options, page))),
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
    const links = bar.filter(({ label, href, to }) => textOf(label) && textOf(href ?? to))
    const hasPage = (to: unknown): boolean =>
      context.state.content[path.posix.join('/', String(to), '/')]?.file?.startsWith('src/pages/') === true
    entries.push(...blogs.map(({ base, title }) => ({ title, link: base })))
    for (const { label, href, to } of links) {
      if (href !== undefined) entries.push({ title: String(label), link: String(href) })
      else if (hasPage(to)) entries.push({ title: String(label), link: path.posix.join('/', String(to)) })
    }
  }

  const copied = config.staticDirectories
    ? textsOf(config.staticDirectories).map((folder) => folderAt('.', folder, ''))
    : ['static']
  const outside = [main, ...others].map(({ folder }) => folder).filter((folder) => folder.startsWith('..'))
  const files = linkedFiles({ aliases: { '@site/': '.' }, roots: [...copied, ...outside], copied })
  const fileUrl = (name: unknown): string | undefined => textOf(name)?.replace(/^(?!https?:)\/?/, '/')
  return {
    sources: [main, ...others],
    static: copied,
    options: {
      title: textOf(config.title),
      description: textOf(config.tagline),
      language: textOf(fieldsAt(config, 'i18n').defaultLocale),
      url: addressOf(config.url, config.baseUrl, reading),
      navigation: () => entries,
      indexes: 'home',
      collections: Object.fromEntries(
        blogs.map(({ options, collection }) => [textOf(options.id) ?? 'blog', collection]),
      ),
      taxonomies: { tags: { url: `${docs[0]?.base ?? '/'}tags/:value/`, index: `${docs[0]?.base ?? '/'}tags/` } },
      redirects: redirectsOf(config),
      markdown: {
        links: 'all',
        extensions: [...withoutBase(textOf(config.baseUrl)), files, linksFromAddress(config.trailingSlash === true)],
      },
    },
    site: { logo: fileUrl(fieldsAt(navbar, 'logo').src), icon: fileUrl(config.favicon) },
    middlewares: [listEntries],
  }
}
