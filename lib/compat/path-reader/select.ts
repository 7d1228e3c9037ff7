import fs from 'node:fs'
import path from 'node:path'
import type { PenstockError } from '../../contracts/error.js'
import { globMatcher } from '../../read/glob.js'
import { walk, type WalkEntry } from '../../read/walk.js'

/** Tests a base name: a regular expression, or exact names and globs. */
export type NameFilter = RegExp | string | readonly string[]

/** The options of every function of path-reader. */
export interface Options<Value = string> {
  /** Return the list, in place of passing it to a callback. */
  sync?: boolean | undefined
  /** `false` stays in the folder itself. */
  recursive?: boolean | undefined
  /** `true` gives base names, and `'relative'` paths from the folder. */
  shortName?: boolean | 'relative' | undefined
  /** Leave out files whose names start with a dot. Such folders are still entered. */
  excludeHidden?: boolean | undefined
  /** Makes the value to list. `null` or `undefined` leaves out a file, or a folder with all that it holds. */
  valuetizer?: ((stat: fs.Stats, name: string, path: string, isDir: boolean) => Value | null | undefined) | undefined
  match?: NameFilter | undefined
  exclude?: NameFilter | undefined
  matchDir?: NameFilter | undefined
  excludeDir?: NameFilter | undefined
  /** Return `false` to leave out the file with this base name. */
  filter?: ((name: string) => unknown) | undefined
  reverse?: boolean | undefined
  /** `'reverse'`, `'desc'` and `'descending'` are the same as `reverse`. Anything else is ascending. */
  sort?: boolean | string | undefined
  /** What `readFiles` and `readFilesStream` decode with. The default is UTF-8, and `null` gives Buffers. */
  encoding?: BufferEncoding | null | undefined
  /** `false` goes on past what cannot be read. */
  doneOnErr?: boolean | undefined
}

/** An entry that the options admit, and what to list for it. */
export interface Selected extends WalkEntry {
  value: unknown
}

function toTest(filter: NameFilter | undefined, otherwise: boolean): (name: string) => boolean {
  if (!filter) return () => otherwise
  // Unlike `test`, `search` keeps no state in a global expression.
  if (filter instanceof RegExp) return (name) => name.search(filter) !== -1
  const names = new Set([filter].flat())
  const matches = globMatcher(filter)
  return (name) => names.has(name) || matches(name)
}

function toAdmission(options: Options<unknown>): (entry: WalkEntry) => boolean {
  const [match, exclude] = [toTest(options.match, true), toTest(options.exclude, false)]
  const [matchDir, excludeDir] = [toTest(options.matchDir, true), toTest(options.excludeDir, false)]
  const { excludeHidden, filter = () => true } = options
  return ({ name, isFolder }) =>
    isFolder
      ? matchDir(name) && !excludeDir(name)
      : !(excludeHidden && name.startsWith('.')) && match(name) && !exclude(name) && Boolean(filter(name))
}

/** What `shortName` makes of an entry. */
export function nameOf(entry: WalkEntry, { shortName }: Options<unknown>): string {
  if (shortName === 'relative') return path.normalize(entry.file)
  return shortName ? entry.name : entry.path
}

/** Walks as path-reader does: by code unit, with a broken link as a file, and a link that loops listed but not entered. */
export function* select(dir: string, options: Options<unknown>, statOptions?: fs.StatOptions): Generator<Selected> {
  const { valuetizer, recursive, sort } = options
  const admits = toAdmission(options)
  const links: Selected[] = []
  // The walker asks about an entry just before it yields that entry or reports its fault.
  let value: unknown
  const skip = (entry: WalkEntry): boolean => {
    if (!admits(entry)) return true
    const stat = (): fs.Stats =>
      (fs.existsSync(entry.path) ? fs.statSync : fs.lstatSync)(entry.path, statOptions) as fs.Stats
    value = valuetizer ? valuetizer(stat(), entry.name, entry.path, entry.isFolder) : nameOf(entry, options)
    return value === null || value === undefined
  }
  const onFault = (fault: PenstockError, entry: WalkEntry): void => {
    if (fault.code === 'BROKEN_LINK' || fault.code === 'LINK_LOOP') links.push({ ...entry, value })
    else if (options.doneOnErr !== false) throw fault
  }
  const reverse = options.reverse === true || (typeof sort === 'string' && /reverse|desc/i.test(sort))
  for (const entry of walk(dir, { order: 'code-units', folders: true, recursive, reverse, skip, onFault })) {
    if (links.length > 0) yield* links.splice(0)
    yield { ...entry, value }
  }
  yield* links
}
