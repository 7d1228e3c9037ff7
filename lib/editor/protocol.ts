// What the editor's server and its page say to each other. Types only, so that both can import it.

/** The kinds of control that a form has. */
export type FieldType =
  | 'text'
  | 'textarea'
  | 'slug'
  | 'email'
  | 'url'
  | 'number'
  | 'boolean'
  | 'date'
  | 'tags'
  | 'image'
  | 'select'
  | 'object'
  | 'list'

/** A value that a form can set. `null` removes the field. */
export type Value = string | number | boolean | null | Value[] | { [name: string]: Value }

/** One choice of a select. */
export interface Choice {
  value: string | number
  label: string
}

/** One field of a form, and one column of a table. */
export interface Field {
  name: string
  type: FieldType
  label: string
  description?: string | undefined
  required: boolean
  /** The least and most of a number, of a text's length or of a list's. */
  min?: number | undefined
  max?: number | undefined
  pattern?: string | undefined
  /** What to say when `pattern` does not match. */
  message?: string | undefined
  choices?: Choice[] | undefined
  /** The collection whose entries are the choices. */
  relation?: string | undefined
  multiple?: boolean | undefined
  /** The fields of an `object`, or of each item of a `list`. */
  fields?: Field[] | undefined
  inTable: boolean
  sortable: boolean
  filterable: boolean
  align?: string | undefined
}

/** How a collection is shown and edited. */
export interface Form {
  label: string
  description?: string | undefined
  icon?: string | undefined
  labelPattern: string
  detailLabelPattern: string
  view: 'table' | 'grid'
  main: boolean
  assetPath: string
  languages: string[]
  sort?: { field: string; descending: boolean } | undefined
  fields: Field[]
}

/** A folder of entries. */
export interface Collection extends Form {
  /** The folder, relative to the project. */
  id: string
  inferred: boolean
}

/** An entry as a list shows it. */
export interface Row {
  /** Relative to the project, with forward slashes. */
  file: string
  collection: string
  /** Its path in the collection, without language or extension. Translations share it. */
  key: string
  /** `''` for an entry outside the language folders. */
  language: string
  values: Record<string, unknown>
  /** The first heading of its body, which stands in for a missing label. */
  heading?: string | undefined
  /** Why its fields cannot be read. */
  problem?: string | undefined
}

/** Everything that the lists need. */
export interface Overview {
  name: string
  /** The folders that hold the collections. */
  areas: string[]
  collections: Collection[]
  rows: Row[]
}

/** A file's text, taken apart. */
export interface Parts {
  /** The whole text, with line feeds. */
  source: string
  values: Record<string, unknown>
  /** A data file has none. */
  body?: string | undefined
  /** The folder that the file is in, or will be in. */
  folder: string
  /** Controls for the values that the collection's form does not name, or does not describe in full. */
  extras: Field[]
  /** The values that no control can show. */
  nested: string[]
  problem?: string | undefined
}

/** An entry opened for editing. */
export interface Entry extends Parts {
  file: string
  /** The digest of the file as it was read. */
  version: string
}

/** Unsaved work: a text, and what the writer has changed in it. */
export interface Draft {
  /** A new entry has none, unless it is a translation. */
  file?: string | undefined
  /** A new entry has none. */
  version?: string | undefined
  collection: string
  language?: string | undefined
  /** What to make a new entry's file name from. */
  name?: string | undefined
  source: string
  /** The text that `version` stands for, if `source` is no longer that. */
  original?: string | undefined
  changes: Record<string, Value>
  body?: string | undefined
}

/** A save that found the file changed or gone. */
export interface Conflict {
  mine: string
  theirs: Entry | undefined
  /** Both sets of changes in one text, if they touch different parts of it. */
  combined: string | undefined
  /** The folder that holds a copy of each version. */
  kept: string
}

/** The body of every answer that is not a success. */
export interface Failure {
  code: string
  message: string
  /** What is wrong with each field, by its path, such as `authors.0.name`. */
  fields?: Record<string, string> | undefined
  /** Controls for those of the fields that the form has none for. */
  controls?: Field[] | undefined
  conflict?: Conflict | undefined
  /** What git said. */
  detail?: string | undefined
}

/** A file that differs from the last commit. */
export interface Change {
  file: string
  kind: 'new' | 'changed' | 'deleted' | 'conflicted'
}

/** The state of the repository, or why there is none. */
export type GitStatus =
  | { available: false; reason: string }
  | {
      available: true
      branch: string
      hasRemote: boolean
      /** Where a push would go. */
      remote: string | undefined
      /** The number of commits that a push would send, and the subjects of the latest. */
      ahead: number
      unsent: string[]
      behind: number
      changes: Change[]
    }

/** One commit in an entry's history. */
export interface Revision {
  hash: string
  author: string
  date: string
  subject: string
  /** The entry's path in the repository at that commit. */
  path: string
}

/** Work that has not been saved to its file. */
export interface Unsaved {
  /** Each opening of an entry has its own, so that two tabs never write over each other. */
  id: string
  /** The screen on which it was written. */
  address: string
  title: string
  /** When it was last changed, in milliseconds since 1970. */
  time: number
  draft: Draft
}

/** The result of a rename. */
export interface Renamed {
  file: string
  /** The route of its page, if it has one. */
  route: string | undefined
  /** The addresses that now lead to the new ones. */
  aliases: string[]
  /** The other files in which links were mended. */
  mended: string[]
  /** The files that may still name the old place, and that the editor could not change. */
  unmended: string[]
}

/** An image that an entry can use. */
export interface Picture {
  file: string
  /** What an entry writes to show it. */
  address: string
}
