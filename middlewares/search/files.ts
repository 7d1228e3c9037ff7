import { hash } from 'node:crypto'
import type { BaseContext } from '../../lib/plugin.js'
import { FOLDER } from './format.js'

/** What errors call a file of the index. */
export const ORIGIN = 'the search index'

/** Adds a file of the index that is named by its contents, and gives the name. */
export function emitFile(context: Pick<BaseContext, 'emit'>, contents: Buffer): string {
  const name = hash('sha256', contents).slice(0, 14)
  context.emit({ destination: `/${FOLDER}/${name}.json`, contents, immutable: true, origin: ORIGIN })
  return name
}

/** The same for a value. */
export function emitJson(context: Pick<BaseContext, 'emit'>, value: unknown): string {
  return emitFile(context, Buffer.from(JSON.stringify(value)))
}
