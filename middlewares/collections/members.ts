import path from 'node:path'
import {
  allPages,
  type ContentState,
  type Context,
  copyPage,
  createPage,
  datesIn,
  fileWithoutLanguage,
  forwardSlashes,
  globBase,
  globMatcher,
  isDraft,
  isGlob,
  isIndexFile,
  isPage,
  isRecord,
  messageOf,
  type Page,
  PenstockError,
  scheduleOf,
  valueAsText,
} from '../../lib/plugin.js'

/** In a map of records, each one's key is its slug unless it has one. */
type Items = Iterable<object> | AsyncIterable<object> | Record<string, object>

/** Folders or globs of pages that `content` has read; records or pages; or a function that gives those. */
export type Source =
  | string
  | readonly string[]
  | Items
  | Promise<Items>
  | ((state: ContentState & { data?: Record<string, unknown> }) => unknown)

/** Whether a source names files. */
export function isPatterns(source: unknown): source is string | readonly string[] {
  return typeof source === 'string' || (Array.isArray(source) && typeof source[0] === 'string')
}

/** The globs that a folder or a pattern stands for. It is relative to the project, or to `content/`. */
function globsOf(pattern: string): string[] {
  if (pattern.startsWith('!')) return globsOf(pattern.slice(1)).map((glob) => `!${glob}`)
  const relative = forwardSlashes(path.isAbsolute(pattern) ? path.relative('.', pattern) : pattern)
  const globs = isGlob(relative) ? [relative] : [relative, `${relative || '.'}/**`]
  return globs.flatMap((glob) => [path.posix.normalize(glob), path.posix.join('content', glob)])
}

/** The pages in some folders or globs, in reading order, without the index of each folder named. */
export function pagesIn(context: Context<ContentState>, source: string | readonly string[], name: string): Page[] {
  const globs = [source].flat().flatMap(globsOf)
  const matches = globMatcher(globs, { dot: true })
  const named = new Set(globs.filter(isGlob).map((glob) => globBase(glob) || '.'))
  const isMember = (file: string): boolean =>
    matches(file) && !(isIndexFile(file) && named.has(path.posix.dirname(file)))
  const pages = allPages(context.state).filter((page) => {
    if (page.file === undefined || page.route.endsWith('/404.html')) return false
    const neutral = fileWithoutLanguage(page)
    if (neutral === page.file || matches(neutral)) return isMember(neutral)
    // The source names one language's folder.
    return page.generated === undefined && isMember(page.file)
  })
  if (pages.length === 0) {
    const cure = 'Check the path, and that content() reads it before collections() runs.'
    const message = `The collection "${name}" is empty: no page comes from ${[source].flat().join(' or ')}. ${cure}`
    context.warn({ code: 'EMPTY_COLLECTION', message })
  }
  return pages
}

function nameOf(position: number, collection: string): string {
  return `Item ${position + 1} of the collection "${collection}"`
}

/** The page of an item, unless it is left out. Dates hold back only what would get a route. */
function pageOf(context: Context<ContentState>, item: unknown, where: string, hasRoute: boolean): Page | undefined {
  const place = { file: where }
  const { drafts } = context.settings
  if (isPage(item)) return drafts || !isDraft(item.data, () => place) ? item : undefined
  if (!isRecord(item))
    throw new PenstockError('BAD_ITEM', `${where} is not an object. Give { title, … } for each item.`)
  if (!drafts && isDraft(item, () => place)) return undefined
  const written = datesIn(
    item,
    () => place,
    (notice) => context.notice(notice),
  )
  const { date, isHeldBack } = scheduleOf(context, written, place, hasRoute ? {} : { future: true })
  if (isHeldBack && hasRoute && !drafts) return undefined
  const text = item.content ?? item.body
  return createPage(context, {
    route: '',
    title: valueAsText(item.title ?? item.name ?? item.slug ?? item.id),
    data: { ...item },
    date,
    text: typeof text === 'string' ? text : undefined,
    reader: 'markdown',
  })
}

/** An iterator or a stream can be read only once, and a kit may be built many times. */
const drained = new WeakMap<object, Promise<unknown[]>>()

async function drain(items: AsyncIterable<unknown>): Promise<unknown[]> {
  const all: unknown[] = []
  for await (const item of items) all.push(item)
  return all
}

async function itemsOf(given: unknown): Promise<unknown[]> {
  if (typeof given !== 'object' || given === null) {
    throw new TypeError(
      `Its "from" gave ${String(given)}. Give a folder, a glob, a list of objects, or a function for one.`,
    )
  }
  if (('next' in given && typeof given.next === 'function') || Symbol.asyncIterator in given) {
    if (!drained.has(given)) drained.set(given, drain(given as AsyncIterable<unknown>))
    return drained.get(given) as Promise<unknown[]>
  }
  if (Symbol.iterator in given) return [...(given as Iterable<unknown>)]
  return Object.entries(given).map(([slug, item]) => (isRecord(item) && !isPage(item) ? { slug, ...item } : item))
}

/** Makes a page, with no route yet, of each record that a source gives. */
export async function pagesOf(
  context: Context<ContentState>,
  source: Source,
  name: string,
  hasRoutes: boolean,
): Promise<Page[]> {
  let items: unknown[]
  try {
    items = await itemsOf(await (typeof source === 'function' ? source(context.state) : source))
  } catch (cause) {
    throw new PenstockError('BAD_SOURCE', `The collection "${name}" cannot be loaded. ${messageOf(cause)}`, { cause })
  }
  return items.flatMap((item, position) => pageOf(context, item, nameOf(position, name), hasRoutes) ?? [])
}

/** A record is in the language that its `language` field names, or else in all of them. */
export function inEveryLanguage(context: Context<ContentState>, page: Page): Page[] {
  const languages = context.state.site?.languages
  if (languages === undefined) return [page]
  const own = languages.filter(({ code }) => code === page.data.language)
  const copies = (own.length > 0 ? own : languages).map(({ code }) => copyPage(context, page, code, ''))
  for (const copy of copies) copy.translations = copies
  return copies
}
