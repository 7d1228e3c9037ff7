import { urlOf } from '../base/route.js'
import type { Page } from '../contracts/page.js'
import { EXTERNAL_URL } from '../html/links.js'
import { isMarkdown } from '../read/names.js'
import type { Convention, Reading } from './convention.js'
import { isUntitled, titleOfName } from './file-tree.js'
import { readBlogs } from './mkdocs/blog.js'
import { matcherOf, namedIn, readConfig } from './mkdocs/config.js'
import { dialectOf } from './mkdocs/dialect.js'
import { navigationOf, titlesIn } from './mkdocs/nav.js'
import { asItIs, FOREIGN_FIELDS, noticePlugins } from './pages.js'
import { addressOf, editUrlOf, fieldsAt, folderAt, nameIn, textOf, withoutExtension } from './settings.js'

const COVERED =
  /^(search|redirects|blog|tags|offline|minify|privacy|optimize|section-index|literate-nav|awesome-(pages|nav)|mermaid2|include-markdown|markdownextradata|rss|git-.*)$/

function routeOf(name: string, hasDirectoryUrls: boolean): string {
  const stem = withoutExtension(name)
  const folder = stem.replace(/(?<=^|\/)(index|README)$/, '')
  if (folder !== stem) return `/${folder}`
  return hasDirectoryUrls && stem !== '404' ? `/${stem}/` : `/${stem}.html`
}

/** `redirect_maps` names Markdown files on both sides. */
function redirectsOf(maps: Record<string, unknown>, routeOfName: (name: string) => string): Record<string, string> {
  const targetOf = (to: string): string =>
    EXTERNAL_URL.test(to) ? to : to.replace(/^[^#]*/, (name) => urlOf(routeOfName(name)))
  const whole = Object.entries(maps).filter(([from]) => !from.includes('#'))
  return Object.fromEntries(whole.map(([from, to]) => [routeOfName(from), targetOf(String(to))]))
}

/** Reads an MkDocs project: `mkdocs.yml`, with what Material for MkDocs and the usual plugins add to it. */
export function read(reading: Reading): Convention {
  const config = readConfig(reading.marker ?? 'mkdocs.yml', reading)
  const folder = folderAt('.', reading.content ?? config.docs_dir, 'docs')
  const theme = fieldsAt(config, 'theme')
  const plugins = namedIn(config.plugins)
  const hasDirectoryUrls = !/^(false|no|off)$/i.test(String(config.use_directory_urls))
  const routeOfName = (name: string): string => routeOf(name, hasDirectoryUrls)
  const [isExcluded, isDraft] = [matcherOf(config.exclude_docs), matcherOf(config.draft_docs)]
  const blogs = readBlogs(plugins, folder, routeOfName, reading)
  const titles = titlesIn(config.nav)
  noticePlugins(
    plugins.map(({ name }) => name),
    COVERED,
    reading,
  )

  function place(page: Page, name: string): Page {
    if (!isMarkdown(name)) return asItIs(page, name)
    page.route = routeOfName(name)
    if (isUntitled(page)) page.title = titles.get(name) ?? titleOfName(page.title)
    if (isDraft(name)) page.data.draft = true
    blogs.place(page, name)
    return page
  }

  function arrange(pages: Page[]): Page[] {
    const byName = new Map(pages.map((page) => [nameIn(folder, page.file), page]))
    const isShadowed = (name: string): boolean =>
      /(^|\/)README\.md$/.test(name) && byName.has(`${name.slice(0, -9)}index.md`)
    const isNav = (name: string): boolean =>
      /(^|\/)SUMMARY\.md$/.test(name) && plugins.some((each) => each.name === 'literate-nav')
    return [...byName].flatMap(([name, page]) =>
      isExcluded(name) || isShadowed(name) || isNav(name) ? [] : place(page, name),
    )
  }

  const copyTo = (name: string): string | undefined => (isExcluded(name) || isDraft(name) ? undefined : name)
  const fileUrl = (name: unknown): string | undefined => textOf(name)?.replace(/^(?!https?:)\/?/, '/')
  const repository = textOf(config.repo_url)
  const editUri = textOf(config.edit_uri)
  const editUrl = editUri && !EXTERNAL_URL.test(editUri) ? `${repository?.replace(/\/$/, '')}/${editUri}` : editUri
  const url = addressOf(config.site_url, undefined, reading)
  const hasFeed = url !== undefined && plugins.some(({ name }) => name === 'rss')
  const redirects = plugins.find(({ name }) => name === 'redirects')?.options
  return {
    sources: [{ folder, arrange, copyTo, ignore: ['templates'], plainFields: FOREIGN_FIELDS }],
    options: {
      title: textOf(config.site_name),
      description: textOf(config.site_description),
      author: textOf(config.site_author),
      language: textOf(theme.language ?? theme.locale),
      url,
      laxYaml: true,
      feed: hasFeed ? { path: '/feed_rss_created.xml' } : undefined,
      navigation: navigationOf({ config, plugins, folder, isPost: blogs.isPost }, reading),
      indexes: 'home',
      collections: blogs.collections,
      redirects: redirectsOf(fieldsAt(redirects, 'redirect_maps'), routeOfName),
      markdown: dialectOf(config, plugins, folder),
    },
    site: { logo: fileUrl(theme.logo), icon: fileUrl(theme.favicon), repository, editUrl: editUrlOf(editUrl, folder) },
  }
}
