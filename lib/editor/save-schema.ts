import fs from 'node:fs'
import path from 'node:path'
import { parseDocument, stringify } from 'yaml'
import { decode } from '../read/decode.js'
import type { Catalog } from './catalog.js'
import { encodeLike } from './encoding.js'
import { SCHEMA_NAME } from './folders.js'
import { Refusal } from './refusal.js'
import { swapFile } from './swap.js'

/** Adds the inferred collections to the end of each area's schema, and gives the names of the files written. */
export async function saveSchema(catalog: Catalog): Promise<string[]> {
  const shelves = catalog.scan()
  const written: string[] = []
  for (const area of catalog.workspace.areas) {
    const added = shelves
      .filter((shelf) => shelf.area === area && shelf.inferred?.fields)
      .map(({ name, inferred, collection }) => {
        const languages = collection.languages.filter(Boolean)
        return [name, { label: collection.label, languages: languages.length > 0 ? languages : undefined, ...inferred }]
      })
    if (added.length === 0) continue
    const file = path.posix.join(area, SCHEMA_NAME)
    const real = catalog.workspace.resolve(file)
    const earlier = fs.existsSync(real) ? fs.readFileSync(real) : undefined
    const text =
      decode(earlier ?? Buffer.alloc(0), file).text.replace(/(?<=[^\n])$/, '\n') + stringify(Object.fromEntries(added))
    if (parseDocument(text).errors.length > 0) {
      throw new Refusal(
        422,
        'TANGLED',
        `${file} is written in a way that cannot be added to. Add the collections by hand.`,
      )
    }
    if (!(await swapFile(catalog.workspace, file, earlier, encodeLike(text, earlier).bytes))) {
      throw new Refusal(409, 'CHANGED', `${file} changed while it was being saved. Try again.`)
    }
    written.push(file)
  }
  return written
}
