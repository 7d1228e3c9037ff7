// Where a file system ignores case, writing about/index.html leaves a folder called About as it is. The site then works
// here, and not on the server that it is copied to.
import fs from 'node:fs'
import path from 'node:path'
import type { OutputTree } from './output-tree.js'
import { renameWithRetry } from './rename.js'

/** A name or a path as file systems that ignore case and Unicode form see it. */
export function fold(file: string): string {
  return file.normalize().toLowerCase()
}

/** A file or folder of the output whose last name is stored as `stored`, and not as in `path`. */
export interface Misspelling {
  path: string
  stored: string
}

/** Tells how the names in an output are stored, before a commit. Each folder is listed at most once. */
export class Spellings {
  readonly #tree: OutputTree
  readonly #listings = new Map<string, Set<string>>()

  constructor(tree: OutputTree) {
    this.#tree = tree
  }

  /** A path with each of its names as it is stored. */
  stored(file: string): string {
    const names = file.split('/')
    for (const { path, stored } of this.#along(file)) names[path.split('/').length - 1] = stored
    return names.join('/')
  }

  /** The names on the way to these files that are stored otherwise, each once, outer ones first. */
  misspelt(files: readonly string[]): Misspelling[] {
    const all = files.flatMap((file) => this.#along(file))
    return [...new Map(all.map((each) => [fold(each.path), each])).values()]
  }

  #along(file: string): Misspelling[] {
    const found: Misspelling[] = []
    let folder = ''
    for (const name of file.split('/')) {
      const entry = path.posix.join(folder, name)
      if (this.#tree.kindOf(folder) !== 'folder' || this.#tree.kindOf(entry) === 'missing') break
      const stored = this.#storedName(folder, name)
      if (stored !== name) found.push({ path: entry, stored })
      folder = entry
    }
    return found
  }

  #storedName(folder: string, name: string): string {
    const names = this.#listings.get(folder) ?? new Set(namesIn(this.#tree.absolute(folder)))
    this.#listings.set(folder, names)
    if (names.has(name)) return name
    const folded = fold(name)
    return [...names].find((other) => fold(other) === folded) ?? name
  }
}

/** A folder may be open to writing and closed to listing. */
function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder)
  } catch {
    return []
  }
}

/** Gives an entry of a folder another spelling of its name. */
export function respell(folder: string, from: string, to: string): void {
  const [before, after] = [path.join(folder, from), path.join(folder, to)]
  renameWithRetry(before, after)
  if (!namesIn(folder).includes(from)) return
  // Some file systems take that for a rename to itself. The stage is no place for the step between: a folder may hold
  // files that no build wrote, and a killed build's stage is deleted.
  const between = path.join(folder, `.penstock-rename-${process.pid}`)
  renameWithRetry(before, between)
  try {
    renameWithRetry(between, after)
  } catch (error) {
    renameWithRetry(between, before)
    throw error
  }
}
