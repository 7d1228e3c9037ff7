import { isSameFile } from '../../lib/base/file-id.js'
import { PenstockError } from '../../lib/contracts/error.js'
import type { OutputTree } from './output-tree.js'
import { fold, type Spellings } from './spelling.js'
import type { Arrival } from './stage.js'

const GIT = /(^|\/)\.git(\/|$)/i
const UNTIDY = /(^|[/\\])\.{0,2}([/\\]|$)|^\.git\//i

/** What a build knows when it is about to commit. */
export interface Outcome {
  tree: OutputTree
  spellings: Spellings
  arrivals: readonly Arrival[]
  /** The paths that earlier builds wrote and this one did not. */
  stale: readonly string[]
  /** The paths of this build. */
  current: { has(path: string): boolean; all(): Iterable<string> }
  /** What is to go beside files in the way: nothing, stale files, or all that is not of this build. */
  sweep: 'nothing' | 'stale' | 'all'
  stageName: string
}

/** What a commit takes out of the output. */
export interface Removals {
  /** Every file that goes. */
  files: Set<string>
  /** The files, and whole folders, that must go before the arrival of the same path. */
  obstacles: Set<string>
  /** Those of `files` that go with no obstacle. */
  loose: Set<string>
  /** The folders to remove if they are left empty, inner ones first. */
  folders: string[]
}

function blocked(tree: OutputTree, file: string, needs: string): PenstockError {
  const reason = `The site needs ${needs}, but no build wrote this file. Move it away, or build with --clean.`
  return new PenstockError('OUTPUT_BLOCKED', reason, { file: tree.absolute(file) })
}

/** Where a file system ignores case or Unicode form, a stale name may be another spelling of a file of this build. */
function dropOtherSpellings(files: Set<string>, { tree, current }: Outcome): void {
  if (files.size === 0) return
  const spellings = new Map([...files].map((file) => [fold(file), file]))
  for (const file of current.all()) {
    const other = spellings.get(fold(file))
    if (other !== undefined && isSameFile(tree.absolute(other), tree.absolute(file))) files.delete(other)
  }
}

/** Decides what goes, and throws if a file that is not ours to remove stands in the way. It changes nothing. */
export function planRemovals(outcome: Outcome): Removals {
  const { tree, arrivals, current, sweep } = outcome
  const loose = new Set<string>()
  const folders = new Set<string>()
  const addFoldersOf = (file: string): void => {
    for (let end = file.indexOf('/'); end !== -1; end = file.indexOf('/', end + 1)) {
      if (tree.kindOf(file.slice(0, end)) !== 'folder') return
      folders.add(file.slice(0, end))
    }
  }

  // Records may come from a shared cache, so their paths are not taken on trust.
  const stale = new Set(outcome.stale.filter((file) => !UNTIDY.test(file)))
  if (sweep === 'all' && tree.exists) {
    let childless: string | undefined
    for (const { file, isFolder } of tree.list('', (file) => GIT.test(file) || file === outcome.stageName)) {
      if (childless !== undefined && !file.startsWith(`${childless}/`)) addFoldersOf(`${childless}/`)
      childless = isFolder ? file : undefined
      if (!isFolder && !current.has(file)) loose.add(file)
    }
    if (childless !== undefined) addFoldersOf(`${childless}/`)
  }
  if (sweep !== 'nothing' && tree.exists) {
    for (const file of stale) {
      if (tree.isDirect(file) && tree.entry(file)?.isFile()) loose.add(file)
      else addFoldersOf(file)
    }
  }
  dropOtherSpellings(loose, outcome)
  loose.forEach(addFoldersOf)

  const files = new Set(loose)
  const obstacles = new Set<string>()
  const takeObstacle = (obstacle: string, needs: string): void => {
    const file = outcome.spellings.stored(obstacle)
    if (!loose.delete(file) && !stale.has(file)) throw blocked(tree, file, needs)
    files.add(file)
  }
  for (const { path, isFolder } of tree.exists ? arrivals : []) {
    const kind = tree.kindOf(path)
    if (kind === 'missing' || isFolder === (kind === 'folder')) continue
    obstacles.add(path)
    if (isFolder) takeObstacle(path, 'a folder here')
    else {
      for (const inner of tree.list(path)) if (!inner.isFolder) takeObstacle(inner.file, `"${path}" to be a file`)
    }
  }
  return { files, obstacles, loose, folders: [...folders].sort((a, b) => b.length - a.length) }
}
