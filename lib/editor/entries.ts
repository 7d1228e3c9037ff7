import fs from 'node:fs'
import path from 'node:path'
import { replaceFile } from '../../writers/disk/replace-file.js'
import { digestOf } from '../base/digest.js'
import { checkTextSize, decode } from '../read/decode.js'
import { type Catalog, referenceTo, type Shelf } from './catalog.js'
import { changedFields, combine, type Document, readDocument } from './document.js'
import { nameFor, partsOf, resolveDraft } from './drafts.js'
import { encodeLike } from './encoding.js'
import type { Draft, Entry, Field, Row } from './protocol.js'
import { Refusal } from './refusal.js'
import { validate } from './validate.js'
import { forControls } from './values.js'

const KEPT = '.penstock/kept'
const NOTHING = Buffer.alloc(0)

function bytesOf({ workspace }: Catalog, file: string): Buffer | undefined {
  const real = workspace.resolve(file)
  const stats = fs.statSync(real, { throwIfNoEntry: false })
  if (!stats?.isFile()) return undefined
  checkTextSize(stats.size, file)
  return fs.readFileSync(real)
}

function entryFrom(bytes: Buffer, file: string, shelf: Shelf): Entry {
  return { file, version: digestOf(bytes), ...partsOf(decode(bytes, file).text, file, shelf) }
}

/** Opens an entry. */
export function readEntry(catalog: Catalog, file: string): Entry {
  const shelf = catalog.shelfOf(file)
  const bytes = bytesOf(catalog, file)
  if (bytes === undefined)
    throw new Refusal(404, 'NOT_FOUND', `There is no ${file}. It may have been moved or deleted.`)
  return entryFrom(bytes, file, shelf)
}

/** Puts copies of a file where neither builds nor git will see them, and gives their folder. */
function keep({ workspace }: Catalog, file: string, copies: Record<string, Buffer | undefined>): string {
  const store = path.join(workspace.root, KEPT)
  replaceFile(path.join(store, '.gitignore'), '*\n')
  const folder = fs.mkdtempSync(path.join(store, `${new Date().toISOString().slice(0, 19).replaceAll(':', '.')}-`))
  for (const [name, bytes] of Object.entries(copies)) if (bytes) replaceFile(path.join(folder, name, file), bytes)
  return `${KEPT}/${path.basename(folder)}`
}

function withChoices(catalog: Catalog, field: Field): Field {
  if (field.relation === undefined) return field
  return {
    ...field,
    choices: catalog.shelf(field.relation).rows.map((row) => ({ value: referenceTo(row), label: '' })),
  }
}

/** Checks a new entry in full, and of any other what has changed: an old gap must not stand in the way of a correction. */
function check(catalog: Catalog, { collection, rows }: Shelf, file: string, after: Document, before?: Document): void {
  if (after.problem) throw new Refusal(422, 'UNREADABLE', after.problem)
  const changed = before && !before.problem ? changedFields(before, after) : undefined
  const fields = collection.fields
    .filter(({ name }) => changed?.includes(name) ?? !before)
    .map((field) => withChoices(catalog, field))
  const faults = validate({ ...after.values, ...forControls(after.values, fields) }, fields)
  const isRival = (row: Row): boolean =>
    row.file !== file && path.dirname(row.file) === path.dirname(file) && referenceTo(row) === after.values.slug
  const rival = fields.some(({ name }) => name === 'slug') && rows.find(isRival)
  if (rival) faults.slug ??= `${rival.file} has this slug already. Choose another.`
  const labels = fields.filter(({ name }) => Object.hasOwn(faults, name)).map(({ label }) => label)
  if (labels.length > 0)
    throw new Refusal(422, 'INVALID', `Not saved. Please check: ${labels.join(', ')}.`, { fields: faults })
}

/** Writes a draft, unless it is invalid or its file is no longer as the writer found it. */
export function saveEntry(catalog: Catalog, draft: Draft): { entry: Entry; remark?: string | undefined } {
  catalog.scan()
  const { shelf, file: standIn, text } = resolveDraft(catalog, draft)
  const after = readDocument(text, standIn)
  if (draft.version === undefined) check(catalog, shelf, standIn, after)
  const file = draft.file ?? nameFor(catalog, shelf, draft, after.values)
  // Nothing from here to the write is asynchronous, so no other request can come between the comparison and it.
  const earlier = bytesOf(catalog, file)
  const current = earlier && entryFrom(earlier, file, shelf)
  if (current?.source === text) return { entry: current }
  const { bytes, converted } = encodeLike(text, earlier ?? NOTHING)
  if (current?.version !== draft.version) {
    const kept = keep(catalog, file, { yours: bytes, 'on-disk': earlier })
    const conflict = {
      mine: text,
      theirs: current,
      combined: current && draft.version && combine(draft.original ?? draft.source, text, current.source, file),
      kept,
    }
    throw new Refusal(409, 'CONFLICT', `${file} has changed on disk. Both versions are in ${kept}.`, { conflict })
  }
  if (current) check(catalog, shelf, file, after, readDocument(current.source, file))
  const real = catalog.workspace.resolve(file)
  if (current) fs.accessSync(real, fs.constants.W_OK)
  replaceFile(real, bytes)
  const remark = converted ? 'Saved as UTF-8, since the old encoding cannot hold all of the text.' : undefined
  return { entry: entryFrom(bytes, file, shelf), remark }
}

/** Deletes an entry that is as the writer last saw it, and gives the folder that holds a copy. */
export function deleteEntry(catalog: Catalog, file: string, version: string): string {
  if (readEntry(catalog, file).version !== version) {
    throw new Refusal(
      409,
      'CHANGED',
      'This entry has changed on disk since you opened it. Open it again before you delete it.',
    )
  }
  const kept = keep(catalog, file, { deleted: bytesOf(catalog, file) })
  fs.rmSync(path.join(catalog.workspace.root, file))
  return kept
}
