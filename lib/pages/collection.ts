import type { ContentState, Page } from '../contracts/page.js'

/** The state that `collections` adds. */
export interface CollectionsState<Name extends string = string> extends ContentState {
  /** Each collection's pages, in its order. On a site with languages, those of the default one. */
  collections: Record<Name, Page[]>
  /** @internal The same for each language. */
  collectionsByLanguage?: Record<string, Record<string, Page[]>>
}

/** A collection's pages in one language. */
export function collectionIn(state: Partial<CollectionsState>, name: string, language?: string): Page[] | undefined {
  return (language === undefined ? state.collections : state.collectionsByLanguage?.[language])?.[name]
}
