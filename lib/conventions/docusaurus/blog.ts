import path from 'node:path'
import type { CollectionOptions } from '../../../middlewares/collections.js'
import type { ContentState, Page } from '../../contracts/page.js'
import type { Reading } from '../convention.js'
import { pagesUnder } from '../file-tree.js'
import { requireDate } from '../pages.js'
import { type Fields, fieldsAt, folderAt, listOf, nameIn, readFields, textOf, withoutExtension } from '../settings.js'

/** One blog plugin. */
export interface Blog {
  folder: string
  /** The route of its list. */
  base: string
  title: string
  options: Fields
  /** Gives a post its date, its route and its authors' names. */
  place(page: Page): void
  collection: CollectionOptions
}

const DATED = /^(?<before>.*?)(?<year>\d{4})[-/](?<month>\d\d?)[-/](?<day>\d\d?)[-/]?(?<after>.*)$/

/** Reads the options of a blog plugin. */
export function blogOf(options: Fields, reading: Reading): Blog {
  const folder = folderAt('.', options.path, 'blog')
  const base = path.posix.join('/', String(options.routeBasePath ?? 'blog'), '/')
  const title = textOf(options.blogTitle) ?? 'Blog'
  const authors = readFields(path.posix.join(folder, textOf(options.authorsMapPath) ?? 'authors.yml'), reading)
  const size = options.postsPerPage === 'ALL' ? 100_000 : Number(options.postsPerPage ?? 10)

  function nameOfAuthor(author: unknown): string[] {
    const key = textOf(author) ?? textOf(fieldsAt(author).key) ?? ''
    const name = textOf(fieldsAt(author).name) ?? textOf(fieldsAt(authors, key).name) ?? key
    return name === '' ? [] : [name]
  }

  function place(page: Page): void {
    const { data } = page
    const stem = withoutExtension(nameIn(folder, page.file)).replace(/\/index$/, '')
    const { before = '', year, month = '', day = '', after = '' } = DATED.exec(stem)?.groups ?? {}
    const date = data.date ?? (year && `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`)
    if (date) page.date = requireDate(page, date)
    const slug = textOf(data.slug) ?? (year ? `${year}/${month}/${day}/${before}${after}` : stem)
    page.route = path.posix.join(base, path.posix.join('/', slug), '/')
    data.authors = listOf(data.authors).flatMap(nameOfAuthor)
  }

  const tags = path.posix.join(base, textOf(options.tagsBasePath) ?? 'tags', '/')
  const collection = {
    from: (state: ContentState) => pagesUnder(state, folder),
    list: { url: base, title, size },
    groups: { tags: { url: `${tags}:value/`, size } },
  }
  return { folder, base, title, options, place, collection }
}
