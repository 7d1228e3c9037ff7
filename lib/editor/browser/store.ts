import type { Collection, GitStatus, Overview, Row } from '../protocol.js'
import { get } from './api.js'

/** What the page knows of the project. `changes` fires `change` when that is renewed. */
export const store = {
  overview: { name: '', areas: [], collections: [], rows: [] } as Overview,
  git: undefined as GitStatus | undefined,
  changes: new EventTarget(),
}

let byCollection = new Map<string, Row[]>()

/** Reads the state of the repository again. */
export async function refreshGit(): Promise<void> {
  store.git = await get<GitStatus>('git/status')
  store.changes.dispatchEvent(new Event('change'))
}

/** Reads the collections and their entries again. The repository, which may be slow, follows by itself. */
export async function refresh(): Promise<void> {
  store.overview = await get<Overview>('overview')
  byCollection = new Map(store.overview.collections.map(({ id }) => [id, []]))
  for (const row of store.overview.rows) byCollection.get(row.collection)?.push(row)
  store.changes.dispatchEvent(new Event('change'))
  void refreshGit()
}

/** A collection by its id. */
export function collectionOf(id: string | null | undefined): Collection | undefined {
  return store.overview.collections.find((collection) => collection.id === id)
}

/** The entries of a collection, in every language. */
export function rowsOf(id: string): Row[] {
  return byCollection.get(id) ?? []
}

/** An entry by its file. */
export function rowOf(file: string | null | undefined): Row | undefined {
  return store.overview.rows.find((row) => row.file === file)
}

/** One row for each entry among its translations: that in `language`, or else the first. */
export function onePerEntry(rows: Row[], language: string | undefined): Row[] {
  const chosen = new Map<string, Row>()
  for (const row of rows) {
    const other = chosen.get(row.key)
    if (other?.language === row.language) chosen.set(row.file, row)
    else if (other === undefined || row.language === language) chosen.set(row.key, row)
  }
  return [...chosen.values()]
}

/** The address of a screen. */
export function linkTo(screen: 'list' | 'entry' | 'new' | 'changes', query: Record<string, string> = {}): string {
  return `#/${screen}?${new URLSearchParams(query)}`
}

/** One screen of the editor. */
export interface Screen {
  title: string
  element: HTMLElement
  /** What the side bar marks: a collection's id, `all` or `changes`. */
  section: string
  /** What to focus in place of the heading. */
  focus?: HTMLElement | null | undefined
  /** Present on a screen that can hold unsaved work. `save` tells whether it was saved. */
  work?: { isUnsaved(): boolean; save(): Promise<boolean>; discard(): Promise<void> }
}
