import path from 'node:path'
import type { CollectionOptions } from '../../../middlewares/collections.js'
import { PenstockError } from '../../contracts/error.js'
import type { ContentState, Page } from '../../contracts/page.js'
import { valueAsText } from '../../pages/fields.js'
import { allPages } from '../../pages/lists.js'
import { isRecord } from '../../read/data.js'
import { pathWithin } from '../../read/names.js'
import type { Reading } from '../convention.js'
import { requireDate } from '../pages.js'
import { type Fields, fieldsAt, readFields, textOf, textsOf, withoutExtension } from '../settings.js'
import type { Named } from './config.js'

/** The blogs of Material for MkDocs that a project has. */
export interface Blogs {
  /** Gives a page its date and its route, if it is a post. */
  place(page: Page, name: string): void
  isPost(page: Page): boolean
  collections: Record<string, CollectionOptions> | undefined
}

function slugOf(text: string, separator = '-'): string {
  const kept = text.normalize('NFC').replace(/[^\p{L}\p{N}_ -]/gu, '')
  return kept.trim().toLowerCase().replaceAll(' ', separator)
}

function formatDate(date: Date, format: string): string {
  const [year = '', month = '', day = ''] = valueAsText(date).split('-')
  const parts: Record<string, string | number> = {
    yyyy: year,
    yy: year.slice(2),
    MM: month,
    M: +month,
    dd: day,
    d: +day,
  }
  return format.replace(/yyyy|yy|MM?|dd?/g, (part) => String(parts[part]))
}

function pathOf(page: Page, name: string, options: Fields): string {
  const categories = textsOf(page.data.categories).slice(0, Number(options.post_url_max_categories ?? 1))
  const values: Record<string, string> = {
    date: formatDate(page.date as Date, textOf(options.post_url_date_format) ?? 'yyyy/MM/dd'),
    slug: textOf(page.data.slug) ?? slugOf(page.title, textOf(options.post_slugify_separator)),
    categories: categories.map((category) => slugOf(category)).join('/'),
    file: path.posix.basename(withoutExtension(name)),
  }
  return (textOf(options.post_url_format) ?? '{date}/{slug}').replace(
    /\{(\w+)\}/g,
    (all, key: string) => values[key] ?? all,
  )
}

/** Reads the settings of each `blog` plugin. `folder` is the project's `docs_dir`. */
export function readBlogs(
  plugins: Named[],
  folder: string,
  routeOf: (name: string) => string,
  reading: Reading,
): Blogs {
  const blogs = plugins
    .filter(({ name }) => name === 'blog')
    .map(({ options }) => {
      const home = path.posix.normalize(textOf(options.blog_dir) ?? 'blog').replace(/\/$/, '')
      const inBlog = (given: unknown, usual: string): string =>
        path.posix.normalize((textOf(given) ?? usual).replace('{blog}', home))
      const authors = readFields(path.posix.join(folder, inBlog(options.authors_file, '{blog}/.authors.yml')), reading)
      return { options, home, posts: inBlog(options.post_dir, '{blog}/posts'), authors, pages: new Set<Page>() }
    })

  function place(page: Page, name: string): void {
    const blog = blogs.find(({ posts }) => pathWithin(posts, name) !== undefined)
    if (blog === undefined || name === path.posix.join(blog.home, 'index.md')) return
    const { data } = page
    const created = isRecord(data.date) ? data.date.created : data.date
    if (data.draft && !created) return
    if (!created) {
      throw new PenstockError('BAD_FRONT_MATTER', 'A post needs a date. Add one, as in "date: 2024-03-05".', {
        file: page.file,
      })
    }
    page.date = requireDate(page, created)
    data.updated ??= fieldsAt(data, 'date').updated
    data.archive = formatDate(page.date, 'yyyy')
    data.authors = textsOf(data.authors).map((key) => textOf(fieldsAt(blog.authors, 'authors', key).name) ?? key)
    page.route = routeOf(`${path.posix.join(blog.home, pathOf(page, name, blog.options))}.md`)
    blog.pages.add(page)
  }

  const collections = blogs.map(({ options, home, pages }): [string, CollectionOptions] => {
    const size = Number(options.pagination_per_page ?? 10)
    const groups: NonNullable<CollectionOptions['groups']> = {}
    const groupAt = (format: string): { url: string; size: number } => ({
      url: routeOf(`${path.posix.join(home, format.replace(/\{\w+\}/, ':value'))}.md`),
      size,
    })
    if (options.categories !== false)
      groups.categories = groupAt(textOf(options.categories_url_format) ?? 'category/{slug}')
    if (options.archive !== false) groups.archive = groupAt(textOf(options.archive_url_format) ?? 'archive/{date}')
    const from = (state: ContentState): Page[] => allPages(state).filter((page) => pages.has(page))
    return [home === '.' ? 'blog' : home, { from, list: { url: path.posix.join('/', home, '/'), size }, groups }]
  })
  return {
    place,
    isPost: (page) => blogs.some(({ pages }) => pages.has(page)),
    collections: blogs.length > 0 ? Object.fromEntries(collections) : undefined,
  }
}
