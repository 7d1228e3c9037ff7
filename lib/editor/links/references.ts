import { isRecord } from '../../read/data.js'
import { type Catalog, referenceTo, type Shelf } from '../catalog.js'
import { readDocument } from '../document.js'
import type { Field, Row, Value } from '../protocol.js'
import type { Site } from '../site.js'
import { linksIn } from './find.js'
import { Targets } from './targets.js'

/** The entry that selects point to, by its collection and its name there. */
export interface Reference {
  collection: string
  name: string
}

function withReference(value: unknown, field: Field, reference: Reference, newName: string): unknown {
  if (Array.isArray(value)) return value.map((item) => withReference(item, field, reference, newName))
  if (isRecord(value)) return { ...value, ...referenceChanges(value, field.fields ?? [], reference, newName) }
  return field.relation === reference.collection && String(value) === reference.name ? newName : value
}

/** The changes that make an entry's selects point to `newName` where they pointed to `reference`. */
export function referenceChanges(
  values: Record<string, unknown>,
  fields: Field[],
  reference: Reference,
  newName: string,
): Record<string, Value> {
  const changes = fields
    .map((field) => [field.name, withReference(values[field.name], field, reference, newName)] as const)
    .filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(values[name]))
  return Object.fromEntries(changes) as Record<string, Value>
}

/** The entries that link to a file, or that have chosen it in a select. */
export async function linksTo(catalog: Catalog, site: Site, file: string): Promise<string[]> {
  const { workspace } = catalog
  const shelves = catalog.scan()
  const home = catalog.shelfOf(file)
  const row = home.rows.find((other) => other.file === file)
  // A translation answers to the same name, so a select still has something to point to.
  const isSole = row && home.rows.filter((other) => referenceTo(other) === referenceTo(row)).length === 1
  const reference = isSole && { collection: home.collection.id, name: referenceTo(row) }
  const targets = new Targets(workspace, await site.surveyRoutes())
  const leadsHere = (from: Row, { collection }: Shelf): boolean => {
    if (from.file === file || from.problem) return false
    const text = workspace.read(from.file)
    if (linksIn(text, from.file).some((link) => targets.find(link, from.file) === file)) return true
    if (!reference || !text.includes(reference.name)) return false
    const changes = referenceChanges(readDocument(text, from.file).values, collection.fields, reference, '')
    return Object.keys(changes).length > 0
  }
  return shelves.flatMap((shelf) => shelf.rows.filter((from) => leadsHere(from, shelf))).map((from) => from.file)
}
