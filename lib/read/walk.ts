import fs from 'node:fs'
import path from 'node:path'
import { compareCodeUnits } from '../base/compare.js'
import { codeOf, PenstockError } from '../contracts/error.js'
import { readFailure } from '../base/read-failure.js'
import { sortForReading } from './order.js'

/** How often links may lead into one folder. Links that fan out at each level would otherwise never end. */
const MOST_VISITS = 1000

/** A file or a folder that the walk has reached. */
export interface WalkEntry {
  /** Relative to the root, with forward slashes. */
  file: string
  /** `file` joined with the root. */
  path: string
  /** The last part of `file`. */
  name: string
  /** Whether it is a folder, or a link to one. */
  isFolder: boolean
  /** Set if it is a symbolic link. */
  isLink?: true
}

/** What to walk, and how. */
export interface WalkOptions {
  /** Leave out files and folders whose names start with a dot. */
  ignoreHidden?: boolean | undefined
  /** Return `true` to leave out a file, or a folder with all that it holds. */
  skip?: ((entry: WalkEntry) => boolean) | undefined
  /** Also yield each folder, before what it holds. */
  folders?: boolean | undefined
  /** `false` stays in the root. */
  recursive?: boolean | undefined
  /** `false` yields each link as a file, whatever it leads to, and pipes and sockets too. */
  followLinks?: boolean | undefined
  /** Turn the order round. In reading order, `index.md` stays first and `footer.md` last. */
  reverse?: boolean | undefined
  /** `code-units` is the order of a plain `sort()`, which some older tools promise. */
  order?: 'reading' | 'code-units' | undefined
  /**
   * Receives each `BROKEN_LINK`, `LINK_LOOP` and folder that cannot be listed, and the walk goes on without that entry.
   * Without it they are thrown. A root that cannot be listed always throws.
   */
  onFault?: ((fault: PenstockError, entry: WalkEntry) => void) | undefined
}

interface Level {
  /** The prefixes of `file` and `path` for this folder's entries. */
  file: string
  path: string
  /** The entries still to come, last first, so that each is let go when it has been yielded. */
  pending: fs.Dirent[]
  /** The folder's real path, once a link has made it matter. */
  real?: string
}

function list(folder: string, { ignoreHidden, order, reverse }: WalkOptions): fs.Dirent[] {
  const all = fs.readdirSync(folder, { withFileTypes: true })
  const entries = ignoreHidden ? all.filter(({ name }) => !name.startsWith('.')) : all
  if (order !== 'code-units') return sortForReading(entries, reverse).reverse()
  return entries.sort((a, b) => compareCodeUnits(a.name, b.name) * (reverse ? 1 : -1))
}

function follow(link: string): fs.Stats | PenstockError {
  try {
    return fs.statSync(link)
  } catch (cause) {
    const place = { file: link, cause }
    if (codeOf(cause) === 'ELOOP') {
      return new PenstockError('LINK_LOOP', 'This link leads back to itself. Remove it.', place)
    }
    if (codeOf(cause) !== 'ENOENT' && codeOf(cause) !== 'ENOTDIR') return readFailure(cause, link)
    const reason = `This link leads to "${fs.readlinkSync(link)}", which does not exist. Repair or remove it.`
    return new PenstockError('BROKEN_LINK', reason, place)
  }
}

function findLoop(link: string, levels: Level[], visits: Map<string, number>): PenstockError | undefined {
  const realFolder = (folder: string): string => path.join(fs.realpathSync.native(folder || '.'), path.sep)
  const target = realFolder(link)
  if (levels.some((level) => (level.real ??= realFolder(level.path)).startsWith(target))) {
    const reason = 'This link leads to a folder that holds it, which makes a loop. Remove it.'
    return new PenstockError('LINK_LOOP', reason, { file: link })
  }
  const count = (visits.get(target) ?? 0) + 1
  visits.set(target, count)
  if (count <= MOST_VISITS) return undefined
  const reason = `Links lead into the folder behind this one more than ${MOST_VISITS} times. Remove some of them.`
  throw new PenstockError('LINK_LIMIT', reason, { file: link })
}

/**
 * Yields the files under `root`, depth first and in reading order. It lists a folder only on reaching it, holds no
 * file open, follows links, and leaves out what is neither a file nor a folder, such as a pipe.
 */
export function* walk(root: string, options: WalkOptions = {}): Generator<WalkEntry, void, undefined> {
  const follows = options.followLinks !== false
  const levels: Level[] = []
  const visits = new Map<string, number>()
  const enter = (folder: string, file: string, prefix: string): PenstockError | undefined => {
    try {
      return void levels.push({ file, path: prefix, pending: list(folder, options) })
    } catch (cause) {
      return readFailure(cause, folder, 'folder')
    }
  }
  const rootFault = enter(root, '', path.join(root, '_').slice(0, -1))
  if (rootFault) throw rootFault

  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    const dirent = level.pending.pop()
    if (!dirent) {
      levels.pop()
      continue
    }
    const { name } = dirent
    const kind = follows && dirent.isSymbolicLink() ? follow(level.path + name) : dirent
    const isFolder = !(kind instanceof Error) && kind.isDirectory()
    const entry: WalkEntry = { file: level.file + name, path: level.path + name, name, isFolder }
    if (dirent.isSymbolicLink()) entry.isLink = true
    const isSpecial = !(kind instanceof Error || isFolder || kind.isFile())
    if ((follows && isSpecial) || options.skip?.(entry)) continue

    const descends = isFolder && options.recursive !== false
    let fault = kind instanceof Error ? kind : undefined
    if (descends && dirent.isSymbolicLink()) fault = findLoop(entry.path, levels, visits)
    if (!fault && (!isFolder || options.folders)) yield entry
    if (!fault && descends) fault = enter(entry.path, `${entry.file}/`, entry.path + path.sep)
    if (fault && !options.onFault) throw fault
    if (fault) options.onFault?.(fault, entry)
  }
}
