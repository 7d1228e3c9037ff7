import fs from 'node:fs'
import { digestOf } from '../base/digest.js'
import { checkTextSize, decode } from '../read/decode.js'
import type { Catalog, Shelf } from './catalog.js'
import { checkForm, checkSite } from './check.js'
import { readDocument } from './document.js'
import { nameFor, partsOf, resolveDraft } from './drafts.js'
import { encodeLike } from './encoding.js'
import { keep } from './kept.js'
import { combine } from './merge.js'
import type { Draft, Entry } from './protocol.js'
import { Refusal } from './refusal.js'
import type { Site } from './site.js'
import { swapFile } from './swap.js'

const MOST_ATTEMPTS = 5
const CONVERTED = 'Saved as UTF-8, since the old encoding cannot hold all of the text.'

/** A saved entry, with anything that the writer should know about it. */
interface Saved {
  entry: Entry
  remark?: string | undefined
}

/** A file's bytes, if it exists. */
export function bytesOf({ workspace }: Catalog, file: string): Buffer | undefined {
  const real = workspace.resolve(file)
  const stats = fs.statSync(real, { throwIfNoEntry: false })
  if (!stats?.isFile()) return undefined
  checkTextSize(stats.size, file)
  return fs.readFileSync(real)
}

function entryFrom({ workspace }: Catalog, bytes: Buffer, file: string, shelf: Shelf): Entry {
  return { file, version: digestOf(bytes), ...partsOf(decode(bytes, file, workspace.encoding).text, file, shelf) }
}

function existingBytesOf(catalog: Catalog, file: string): Buffer {
  catalog.shelfOf(file)
  const bytes = bytesOf(catalog, file)
  if (bytes !== undefined) return bytes
  throw new Refusal(404, 'NOT_FOUND', `There is no ${file}. It may have been moved or deleted.`)
}

/** Opens an entry. */
export function readEntry(catalog: Catalog, file: string): Entry {
  return entryFrom(catalog, existingBytesOf(catalog, file), file, catalog.shelfOf(file))
}

/** Gives nothing if the file changed between the comparison and the write, which is then undone. */
async function trySaving(catalog: Catalog, site: Site, draft: Draft): Promise<Saved | undefined> {
  catalog.scan()
  const { shelf, file: standIn, text } = resolveDraft(catalog, draft)
  const after = readDocument(text, standIn)
  if (draft.version === undefined) checkForm(catalog, shelf, standIn, after)
  const file = draft.file ?? nameFor(catalog, shelf, draft, after.values)
  const earlier = bytesOf(catalog, file)
  const current = earlier && entryFrom(catalog, earlier, file, shelf)
  if (current?.source === text) return { entry: current }
  const { bytes, converted } = encodeLike(text, earlier, catalog.workspace.encoding)
  if (current?.version !== draft.version) {
    const kept = keep(catalog.workspace, file, { yours: bytes, 'on-disk': earlier })
    const combined = current && draft.version && combine(draft.original ?? draft.source, text, current.source, file)
    const conflict = { mine: text, theirs: current, combined, kept }
    throw new Refusal(409, 'CONFLICT', `${file} has changed on disk. Both versions are in ${kept}.`, { conflict })
  }
  if (current) checkForm(catalog, shelf, file, after, readDocument(current.source, file))
  const remark = await checkSite(site, shelf, file, text)
  if (!(await swapFile(catalog.workspace, file, earlier, bytes))) return undefined
  return { entry: entryFrom(catalog, bytes, file, shelf), remark: converted ? CONVERTED : remark }
}

/** Writes a draft, unless it is invalid or its file is no longer as the writer found it. */
export async function saveEntry(catalog: Catalog, site: Site, draft: Draft): Promise<Saved> {
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const saved = await trySaving(catalog, site, draft)
    if (saved) return saved
  }
  throw new Refusal(409, 'CHANGED', 'Not saved, since another program keeps writing to this file. Try again.')
}

/** Refuses a draft that the site could not be built with, as a save would, and writes nothing. */
export async function checkDraft(catalog: Catalog, site: Site, draft: Draft): Promise<void> {
  const { shelf, file, text } = resolveDraft(catalog, draft)
  await checkSite(site, shelf, file, text)
}

/** Deletes an entry that is as the writer last saw it, and gives the folder that holds a copy. */
export async function deleteEntry(catalog: Catalog, file: string, version: string): Promise<string> {
  const words = 'This entry has changed on disk since you opened it. Open it again before you delete it.'
  const bytes = existingBytesOf(catalog, file)
  if (digestOf(bytes) !== version) throw new Refusal(409, 'CHANGED', words)
  const kept = keep(catalog.workspace, file, { deleted: bytes })
  if (!(await swapFile(catalog.workspace, file, bytes, undefined))) throw new Refusal(409, 'CHANGED', words)
  return kept
}
