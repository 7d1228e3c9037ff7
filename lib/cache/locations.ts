import fs from 'node:fs'
import path from 'node:path'
import { digestOf } from '../base/digest.js'
import type { ResultsLocation } from '../contracts/render-pool.js'
import type { OutputOptions } from '../contracts/report.js'
import type { Writer } from '../contracts/writer.js'

/** Where tables are kept: in a file, in memory under an object, or nowhere. */
export type CacheLocation = string | object | undefined

/** A digest as a file's name, which must not depend on letter case. */
export function fileNameOf(text: string, bytes: number): string {
  return Buffer.from(digestOf(text), 'base64url').toString('hex', 0, bytes)
}

/** Makes a folder that git ignores. */
export function makeCacheFolder(folder: string): void {
  if (fs.mkdirSync(folder, { recursive: true })) fs.writeFileSync(path.join(folder, '.gitignore'), '*\n')
}

/** Each output has its own tables, which are of use only to a writer that can keep files. All share the results. */
export function cacheLocations(
  writer: Writer | undefined,
  { session, cache = '.penstock', url }: OutputOptions,
): { tables: CacheLocation; results: ResultsLocation | undefined } {
  if (cache === false) return { tables: undefined, results: undefined }
  const folder = path.join(cache, 'cache')
  const isLasting = writer !== undefined && !writer.ephemeral
  const output = fileNameOf(
    writer?.directory === undefined ? `elsewhere ${url}` : path.relative('.', writer.directory),
    8,
  )
  return {
    tables: session ?? (isLasting && writer.keep ? path.resolve(folder, output) : undefined),
    results: { folder, mayWrite: isLasting || session !== undefined, output: isLasting ? output : undefined },
  }
}
