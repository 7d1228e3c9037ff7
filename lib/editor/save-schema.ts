import fs from 'node:fs'
import path from 'node:path'
import { parseDocument, stringify } from 'yaml'
import { replaceFile } from '../../writers/disk/replace-file.js'
import { decode } from '../read/decode.js'
import type { Catalog } from './catalog.js'
import { encodeLike } from './encoding.js'
import { Refusal } from './refusal.js'
import { SCHEMA_NAME } from './workspace.js'

/** Adds the inferred collections to the end of each area's schema, and gives the names of the files written. */
export function saveSchema(catalog: Catalog): string[] {
  const shelves = catalog.scan()
  return catalog.workspace.areas.flatMap((area) => {
    const added = shelves
      .filter((shelf) => shelf.area === area && shelf.inferred?.fields)
      .map(({ name, inferred, collection }) => {
        const languages = collection.languages.filter(Boolean)
        return [name, { label: collection.label, languages: languages.length > 0 ? languages : undefined, ...inferred }]
      })
    if (added.length === 0) return []
    const file = path.posix.join(area, SCHEMA_NAME)
    const real = catalog.workspace.resolve(file)
    const earlier = fs.existsSync(real) ? fs.readFileSync(real) : Buffer.alloc(0)
    const text = decode(earlier, file).text.replace(/(?<=[^\n])$/, '\n') + stringify(Object.fromEntries(added))
    if (parseDocument(text).errors.length > 0) {
      throw new Refusal(
        422,
        'TANGLED',
        `${file} is written in a way that cannot be added to. Add the collections by hand.`,
      )
    }
    replaceFile(real, encodeLike(text, earlier).bytes)
    return [file]
  })
}
