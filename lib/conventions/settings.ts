import path from 'node:path'
import { isFile, projectPath } from '../base/paths.js'
import { PenstockError } from '../contracts/error.js'
import { type DataFormat, isRecord, parseData } from '../read/data.js'
import { readText } from '../read/decode.js'
import type { Reading } from './convention.js'

/** The fields of another tool's config. Nothing about them is known until it has been checked. */
export type Fields = Record<string, unknown>

/** The set of fields at a path of keys, or an empty one. */
export function fieldsAt(value: unknown, ...keys: string[]): Fields {
  let found = value
  for (const key of keys) found = isRecord(found) ? found[key] : undefined
  return isRecord(found) ? found : {}
}

/** A value that should be text, if it is there. */
export function textOf(value: unknown): string | undefined {
  if (typeof value === 'number') return String(value)
  return typeof value === 'string' && value.trim() !== '' ? value.trim() : undefined
}

/** A value that may be one item or a list, as a list. */
export function listOf(value: unknown): unknown[] {
  return value === undefined || value === null ? [] : [value].flat()
}

/** The texts of such a list. */
export function textsOf(value: unknown): string[] {
  return listOf(value).flatMap((item) => textOf(item) ?? [])
}

/** The text of a file that a project need not have. */
export function readOptional(file: string, reading: Pick<Reading, 'watch'> & Partial<Reading>): string | undefined {
  reading.watch(file)
  return isFile(file) ? readText(file, reading.warn) : undefined
}

/** The fields of a YAML, JSON or TOML file. A file that is missing or empty has none. */
export function readFields(file: string, reading: Pick<Reading, 'watch'>, format?: DataFormat): Fields {
  const text = readOptional(file, reading)
  return asFields(text === undefined ? null : parseData(text, file, format), file)
}

/** Refuses a config that is a list or a single value. */
export function asFields(parsed: unknown, file: string): Fields {
  if (parsed === null || isRecord(parsed)) return parsed ?? {}
  throw new PenstockError('BAD_DATA', 'This file must hold named settings, not a list or a single value.', { file })
}

/** A folder that a config names, from the folder `base`, as a path in the project. */
export function folderAt(base: string, given: unknown, usual: string): string {
  return projectPath(path.resolve(base, textOf(given) ?? usual))
}

/** A file's path inside the folder that it was read from. */
export function nameIn(folder: string, file: string | undefined): string {
  return (file ?? '').slice(folder === '.' ? 0 : folder.length + 1).normalize('NFC')
}

/** A path without its extension. */
export function withoutExtension(name: string): string {
  return name.replace(/\.\w+$/, '')
}

/** The site's address from a host and a base path. A base path alone is not enough for one, so the user is told. */
export function addressOf(host: unknown, base: unknown, reading: Reading): string | undefined {
  const origin = textOf(host)
  const folder = path.posix.join('/', textOf(base) ?? '', '/')
  if (origin !== undefined && /^https?:\/\/[^/]/i.test(origin) && URL.canParse(origin)) {
    return folder === '/' ? origin : new URL(folder, origin).href
  }
  if (folder !== '/') {
    const message = `The site is built for the root of a host. To publish it at ${folder}, add --url https://HOST${folder}`
    reading.notice({ code: 'NO_ADDRESS', message, file: reading.marker })
  }
  return undefined
}

/** A glob that matches only this path. */
export function literalGlob(name: string): string {
  return name.replace(/[*?[\]{}()!]/g, '\\$&')
}

/** What goes before `page.file` to edit a page, from the URL that goes before its path inside `folder`. */
export function editUrlOf(url: string | undefined, folder = '.'): string | undefined {
  if (url === undefined || !/^https?:\/\/[^{}]*$/.test(url) || /\/:\w/.test(url)) return undefined
  const whole = url.replace(/\/?$/, '/')
  if (folder === '.') return whole
  return whole.endsWith(`/${folder}/`) ? whole.slice(0, -folder.length - 1) : undefined
}
