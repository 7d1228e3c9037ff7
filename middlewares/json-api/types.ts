import type { Page } from '../../lib/plugin.js'

/** One resource of an API, as it is written. */
export interface ApiItem {
  /** The name of its file, without `.json`. */
  id: string
  /** The names of the folders that it was found in, by level. */
  tags: Record<string, string>
  data: unknown
}

/** One folder of an API. It gets an `index.json`. */
export interface ApiGroup {
  /** The folder below the output, or `''` for the top. */
  path: string
  items: ApiItem[]
  /** Whether each item also gets a file here. That is so at the deepest level. */
  leaf: boolean
}

/** Turns a file into an item's data. `name` is the file's name, and `file` its path. */
export type ApiParser = (source: { name: string; file: string; content: string }) => unknown

/** A folder, or a function that gives pages or records. */
export type ApiSource<State> = string | ((state: State) => ApiRecords | Promise<ApiRecords>)

type ApiRecord = Page | { id: string | number; tags?: Record<string, string>; data: unknown }
type ApiRecords = Iterable<ApiRecord> | AsyncIterable<ApiRecord>

/** The options of `jsonApi`. */
export interface JsonApiOptions {
  /** The folder in the site. The default is `api`. */
  output?: string | undefined
  /** Globs, relative to the source folder, of the files to read. The default is all but hidden ones. */
  include?: string | readonly string[] | undefined
  /** Names for the levels of the source folder, such as `['year', 'month']`. They become each item's `tags`. */
  levels?: readonly string[] | undefined
  /** The levels of the output: for each, a tag, a field of the data, or a function. A list puts an item in several groups. */
  groupBy?: readonly (string | ((item: ApiItem) => unknown))[] | undefined
  /** Parsers by extension, such as `.csv`. JSON, YAML, TOML and Markdown have built-in ones. */
  parsers?: Readonly<Record<string, ApiParser>> | undefined
  /** Changes the groups before they are written, in place or by returning others. */
  edit?: ((groups: ApiGroup[]) => ApiGroup[] | void | Promise<ApiGroup[] | void>) | undefined
  /** @internal Read hidden files, use only the given parsers, and refuse two items with one id even in different groups. */
  exact?: boolean | undefined
}
