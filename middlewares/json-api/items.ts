import path from 'node:path'
import {
  basePathOf,
  type Context,
  glob,
  isDraft,
  isFolder,
  isPage,
  isPenstockError,
  joinErrors,
  messageOf,
  parseData,
  parseFrontMatter,
  PenstockError,
  privateFileTest,
  readText,
  siteUrlOf,
  type WalkEntry,
} from '../../lib/plugin.js'
import type { ApiItem, ApiParser, ApiSource, JsonApiOptions } from './types.js'

/** Stands for a level or a field that an item lacks. */
export const MISSING = '_'

const parseDataFile: ApiParser = ({ content, file }) => parseData(content, file)
const parseMarkdown: ApiParser = ({ content, file }) => {
  const { data, body } = parseFrontMatter(content, file)
  return { ...data, body: body.trimEnd() }
}
const BUILT_IN: Record<string, ApiParser> = {
  '.json': parseDataFile,
  '.yaml': parseDataFile,
  '.yml': parseDataFile,
  '.toml': parseDataFile,
  '.md': parseMarkdown,
  '.markdown': parseMarkdown,
}

/** Items in reading order, each with its source file, if it has one. */
export type Items = Map<ApiItem, string | undefined>

/** Reads a folder's files, or a function's pages and records, as items. */
export async function readItems(source: ApiSource<object>, options: JsonApiOptions, context: Context): Promise<Items> {
  if (typeof source === 'string') return readFolder(source, options, context)
  if (typeof source !== 'function') {
    throw new PenstockError('BAD_OPTION', 'jsonApi() takes a folder, or a function that gives pages or records.')
  }
  const items: Items = new Map()
  const pages: { url: string }[] = []
  for await (const record of await source(context.state)) {
    if (isPage(record)) {
      const id = record.route.replace(/^\/|\/$|\.html$/g, '').replaceAll('/', '-') || 'home'
      const { url, title, date, data } = record
      const fields = { ...data, url, title, date }
      pages.push(fields)
      items.set({ id, tags: {}, data: fields }, record.file)
    } else if (typeof record?.id === 'string' || typeof record?.id === 'number') {
      items.set({ id: String(record.id), tags: record.tags ?? {}, data: record.data }, undefined)
    } else
      throw new PenstockError('BAD_ITEM', `Record ${items.size + 1} given to jsonApi() has no id. Give { id, data }.`)
  }
  context.afterMiddlewares(() => {
    const base = basePathOf(siteUrlOf(context))
    for (const fields of pages) fields.url = base + fields.url
  })
  return items
}

async function readFolder(folder: string, options: JsonApiOptions, context: Context): Promise<Items> {
  const { include, levels = [], parsers = {}, exact = false } = options
  context.watch(folder)
  if (!isFolder(folder)) {
    throw new PenstockError('MISSING_SOURCE', 'There is no such folder. Create it, or correct its name.', {
      file: folder,
    })
  }
  const isPrivate = privateFileTest(context, folder)
  const skip = (entry: WalkEntry): boolean =>
    (entry.isFolder && path.resolve(entry.path) === context.outputDirectory) || isPrivate(entry)
  const items: Items = new Map()
  const faults: PenstockError[] = []
  for (const relative of glob(include ?? '**', { cwd: folder, skip, dot: exact && include === undefined })) {
    const file = path.posix.join(folder, relative)
    const { base: name, name: stem, ext } = path.posix.parse(relative)
    const parse = parsers[ext] ?? (exact ? undefined : (parsers[ext.toLowerCase()] ?? BUILT_IN[ext.toLowerCase()]))
    if (!parse) {
      context.warn({
        code: 'NO_PARSER',
        file,
        message: 'No parser takes this kind of file, so it is left out. Add one, or narrow include.',
      })
      continue
    }
    const folders = relative.normalize().split('/').slice(0, -1)
    const tags = Object.fromEntries(levels.map((level, depth) => [level, folders[depth] ?? MISSING]))
    try {
      const data = await parse({ name, file, content: readText(file, (warning) => context.warn(warning)) })
      const isHeldBack = parse === parseMarkdown && !context.settings.drafts
      if (isHeldBack && isDraft(data as Record<string, unknown>, () => ({ file }))) continue
      items.set({ id: stem.normalize().toLowerCase(), tags, data }, file)
    } catch (cause) {
      faults.push(
        isPenstockError(cause)
          ? cause
          : new PenstockError('PARSER_FAILED', `The parser failed: ${messageOf(cause)}`, { file, cause }),
      )
    }
  }
  if (faults.length > 0) throw joinErrors(faults)
  return items
}
