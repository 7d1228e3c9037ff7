import fs from 'node:fs'
import path from 'node:path'
import type { Context } from '../../lib/contracts/context.js'
import { messageOf, PenstockError } from '../../lib/contracts/error.js'
import { type ContentState, isPage, Page } from '../../lib/contracts/page.js'
import { isRecord } from '../../lib/read/data.js'
import { parseDate } from '../../lib/read/date.js'
import { globBase, isGlob, matcher } from '../../lib/read/glob.js'
import { createReader } from '../content/reader.js'
import { neutralFile } from '../languages/pairing.js'
import { textOf } from './fields.js'
import { allPages, isListed } from './lists.js'

const RECORD_READER = 'record'

/** Records' text is Markdown, read as `content` reads it if the kit has that. */
export function addRecordReader({ readers }: Context): void {
  const name = Object.keys(readers).find((key) => key.startsWith('content '))
  readers[RECORD_READER] = (name === undefined ? undefined : readers[name]) ?? createReader({})
}

type Items = Iterable<object> | AsyncIterable<object>

/** Folders or globs of pages that `content` has read; records or pages; or a function that gives those. */
export type Source<State = ContentState> =
  string | readonly string[] | Items | Promise<Items> | ((state: State) => Items | Promise<Items>)

/** Whether a source names files. */
export function isPatterns(source: unknown): source is string | readonly string[] {
  return typeof source === 'string' || (Array.isArray(source) && typeof source[0] === 'string')
}

/** A pattern is relative to the project, or else to `content/`. */
function locate(pattern: string): string {
  if (pattern.startsWith('!')) return `!${locate(pattern.slice(1))}`
  const relative = path.isAbsolute(pattern) ? path.relative('.', pattern) : pattern
  const tidy = path.posix.normalize(relative.replaceAll(path.sep, '/')).replace(/\/$/, '')
  return tidy.startsWith('content/') || tidy === 'content' || !fs.existsSync('content') ? tidy : `{,content/}${tidy}`
}

/** The pages in some folders or globs, in reading order, without the index of each folder named. */
export function pagesIn(context: Context<ContentState>, source: string | readonly string[], name: string): Page[] {
  const { state } = context
  const patterns = [source].flat().map(locate)
  const matches = matcher(
    patterns.flatMap((pattern) => [pattern, pattern === '.' ? '**' : `${pattern}/**`]),
    { dot: true },
  )
  const bases = new Set(patterns.flatMap(basesOf))
  const isMember = (file: string): boolean =>
    matches(file) && !(/(^|\/)(_?index|readme)\.\w+$/i.test(file) && bases.has(path.posix.dirname(file)))
  const pages = allPages(state).filter((page) => {
    if (page.file === undefined || !isListed(page)) return false
    const neutral = neutralFile(page)
    return (
      isMember(neutral) ||
      (neutral !== page.file && page.generated === undefined && !matches(neutral) && isMember(page.file))
    )
  })
  if (pages.length === 0) {
    const cure = 'Check the path, and that content() reads it before collections() runs.'
    const message = `The collection "${name}" is empty: no page comes from ${[source].flat().join(' or ')}. ${cure}`
    context.warn({ code: 'EMPTY_COLLECTION', message })
  }
  return pages
}

function basesOf(pattern: string): string[] {
  const own = pattern.replace('{,content/}', '')
  const base = isGlob(own) ? globBase(own) : own
  return own === pattern ? [base || '.'] : [base || '.', path.posix.join('content', base)]
}

function pageOf(context: Context<ContentState>, item: unknown, position: number, name: string): Page {
  if (isPage(item)) return item
  const where = `Item ${position + 1} of the collection "${name}"`
  if (!isRecord(item))
    throw new PenstockError('BAD_ITEM', `${where} is not an object. Give { title, … } for each item.`)
  const text = item.content ?? item.body
  return new Page(context, {
    route: '',
    title: textOf(item.title ?? item.name ?? item.slug ?? item.id),
    data: { ...item },
    date: item.date == null ? undefined : parseDate(item.date, { file: where }),
    text: typeof text === 'string' ? text : undefined,
    reader: RECORD_READER,
  })
}

/** Makes a page, with no route yet, of each record that a source gives. */
export async function pagesOf(context: Context<ContentState>, source: Source, name: string): Promise<Page[]> {
  const items: unknown[] = []
  try {
    const given = await (typeof source === 'function' ? source(context.state) : source)
    if (typeof given !== 'object' || given === null || !(Symbol.iterator in given || Symbol.asyncIterator in given)) {
      throw new TypeError('"from" must be a folder, a glob, a list of objects, or a function that gives such a list.')
    }
    for await (const item of given as Items) items.push(item)
  } catch (cause) {
    throw new PenstockError('BAD_SOURCE', `The collection "${name}" cannot be loaded. ${messageOf(cause)}`, { cause })
  }
  const pages = items.map((item, position) => pageOf(context, item, position, name))
  return context.settings.drafts ? pages : pages.filter((page) => page.data.draft !== true)
}
