import fs from 'node:fs'
import path from 'node:path'
import type { BaseContext, Context } from '../../contracts/context.js'
import { PenstockError, type Place } from '../../contracts/error.js'
import { createPage } from '../../base/page.js'
import { signed } from '../../base/signature.js'
import { type Page } from '../../contracts/page.js'
import { isRecord } from '../../read/data.js'
import { parseDate } from '../../read/date.js'
import { decode } from '../../read/decode.js'
import { placeOfField, splitFrontMatter } from '../../read/front-matter.js'
import { parseLooseFrontMatter } from '../../read/loose-yaml.js'

/** The name of the `BodyReader` of these pages. */
export const READER = 'spiderworks'

const RENDERERS = ['html', 'default', 'nunjucks', 'json']

/** What a page's front matter, or else its file's name, says about its output. */
export interface Target {
  baseURL: string
  filename: string
  /** The indentation of a JSON page, and `undefined` for an HTML one. */
  spaces: number | string | undefined
}

/** A page that has been read from the pages folder. */
export type SourcePage = Page & { file: string; digest: string; target: Target }

type Refuse = (field: string, reason: string, code?: string) => never

/** Reads the page in `file`. `name` is its path below the pages folder. */
export function readPage(file: string, name: string, context: Context): SourcePage {
  const parse = signed((bytes: Buffer) => {
    const { text, warning } = decode(bytes, file)
    return { data: parseLooseFrontMatter(text, file).data, ...(warning && { warning }) }
  })
  const { digest, value } = context.remember(READER, file, parse)
  if (value.warning) context.warn(value.warning)
  const placeOf = (field: string): Place => placeIn({ file, digest }, field, context)
  const refuse: Refuse = (field, reason, code = 'BAD_FRONT_MATTER') => {
    throw new PenstockError(code, reason, placeOf(field))
  }
  const { data } = value
  const { birthtimeMs, birthtime, mtime } = fs.statSync(file)
  const date = parseDate(data.created ?? (birthtimeMs > 0 ? birthtime : mtime), () => placeOf('created'))
  data.created = date
  data.modified = parseDate(data.modified ?? mtime, () => placeOf('modified'))

  const target = targetOf(name, data, refuse)
  const place = path.posix.join('.', `${target.baseURL}/${target.filename}`.replaceAll('\\', '/'))
  if (/^\.\.(\/|$)/.test(place)) {
    const field = ['baseURL', 'slug'].find((key) => String(data[key]).includes('..')) ?? 'filename'
    refuse(field, `The path "${place}" leaves the output. Remove the ".." from ${field}.`, 'BAD_PATH')
  }
  if (place === '.' || place.endsWith('/')) refuse('filename', 'filename must name a file, such as "index.html".')
  const route = `/${place}`.replace(/\/index\.html$/, '/')
  const layout = textOf(data, 'template', refuse)
  const title = String(data.title ?? '')
  const page = createPage(context, { route, title, data, date, layout, file, digest, reader: READER })
  return Object.assign(page, { file, digest, target })
}

/** A page's Markdown, and the line of its file on which that starts. */
export function bodyOf({ file, digest }: SourcePage, context: BaseContext): { text: string; line: number } {
  const { text } = decode(context.reread(file, digest), file)
  const { bodyStart, bodyLine } = splitFrontMatter(text)
  return { text: text.slice(bodyStart), line: bodyLine }
}

/** Where a field of a page's front matter is. It is slow: call it for errors only. */
export function placeIn(
  { file, digest }: { file: string; digest: string },
  field: string,
  context: BaseContext,
): Place {
  return { file, ...placeOfField(decode(context.reread(file, digest), file).text, field) }
}

function textOf(data: Record<string, unknown>, field: string, refuse: Refuse): string | undefined {
  const value = data[field] ?? ''
  if (value === '' || value === false) return undefined
  if (typeof value === 'string' || typeof value === 'number') return String(value)
  return refuse(field, `${field} must be text. Put its value in quotes.`)
}

function targetOf(name: string, data: Record<string, unknown>, refuse: Refuse): Target {
  const slug = textOf(data, 'slug', refuse)
  const folder = textOf(data, 'baseURL', refuse) ?? path.posix.dirname(`/${name}`)
  const baseURL = slug === undefined ? folder : `${folder.replace(/\/$/, '')}/${slug}`
  const named = textOf(data, 'filename', refuse) ?? path.posix.basename(name).replace(/\.md$/, '.html')
  const filename = slug === undefined ? named : 'index.html'

  const options = isRecord(data.renderer) ? data.renderer : { name: data.renderer }
  const renderer = options.name ?? 'default'
  if (!RENDERERS.includes(renderer as string)) {
    refuse('renderer', `There is no renderer ${JSON.stringify(renderer)}. Use "nunjucks" or "json".`)
  }
  if (renderer !== 'json') return { baseURL, filename, spaces: undefined }
  const extension = String(options.extension ?? 'json').replace(/^\.?(?=.)/, '.')
  const spaces = (options.spaces ?? (options.prettyPrint ? 4 : 0)) as number | string
  return { baseURL, filename: filename.replace(/(\.[^./]*)?$/, () => extension), spaces }
}
