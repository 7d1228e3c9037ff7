import type { Draft, Entry, Parts, Unsaved } from '../protocol.js'
import { get, post, RequestError } from './api.js'
import { editingScreen, type Opening } from './entry.js'
import { collectionOf, linkTo, rowOf, type Screen } from './store.js'
import { findUnsaved } from './unsaved.js'

function missing(): RequestError {
  return new RequestError({ code: 'NOT_FOUND', message: 'There is no such entry. It may have been moved or deleted.' })
}

async function resumption(unsaved: Unsaved): Promise<Pick<Opening, 'draft' | 'parts' | 'resumed'>> {
  const { draft } = unsaved
  return { draft, parts: await post<Parts>('compose', { ...draft, changes: {}, body: undefined }), resumed: unsaved }
}

/** Work that was left unsaved at an address comes before what `open` would give, even if its file is gone. */
async function screenAt(
  address: string,
  open: () => Promise<Pick<Opening, 'draft' | 'parts'>>,
  from?: string | null,
): Promise<Screen> {
  const unsaved = await findUnsaved(address)
  const opening = await (unsaved ? resumption(unsaved) : open())
  const collection = collectionOf(opening.draft.collection)
  if (collection === undefined) throw missing()
  return editingScreen({ ...opening, address, collection, original: rowOf(from) })
}

/** The screen for an entry that exists. */
export function entryScreen(file: string): Promise<Screen> {
  return screenAt(linkTo('entry', { file }), async () => {
    const row = rowOf(file)
    if (row === undefined) throw missing()
    const parts = await get<Entry>('entry', { file })
    const { collection, language } = row
    return { draft: { file, version: parts.version, collection, language, source: parts.source, changes: {} }, parts }
  })
}

/** The screen for a new entry: an empty one in `collection`, or a copy of `from` to put into `language`. */
export function newEntryScreen(query: URLSearchParams): Promise<Screen> {
  const wanted = Object.fromEntries(query)
  return screenAt(linkTo('new', wanted), () => get<{ draft: Draft; parts: Parts }>('new', wanted), query.get('from'))
}
