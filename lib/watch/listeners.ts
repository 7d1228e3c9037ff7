import fs from 'node:fs'
import path from 'node:path'
import { isInside } from '../base/paths.js'

/** What listeners report to. */
export interface FolderEvents {
  /** An entry of a folder has changed, or with no name the folder itself. */
  onEvent(folder: string, name: string | null): void
  /** The system has dropped events, which may have been about anything. */
  onOverflow(): void
}

/** Hears of changes to the entries of some folders. */
export interface Listeners {
  /** Throws the system's error. `isTree` says that the folders below this one will be added too. */
  add(folder: string, isTree: boolean): void
  remove(folder: string): void
  close(): void
}

/** The listeners that suit this system, for a project at `root`. */
export function createListeners(root: string, events: FolderEvents): Listeners {
  return process.platform === 'win32' ? new RecursiveListeners(root, events) : new FolderListeners(events)
}

/** Takes one of the system's watches for each folder. */
class FolderListeners implements Listeners {
  readonly #events: FolderEvents
  readonly #watches = new Map<string, fs.FSWatcher>()

  constructor(events: FolderEvents) {
    this.#events = events
  }

  add(folder: string): void {
    if (this.#watches.has(folder)) return
    const watch = fs.watch(folder, (_, name) => this.#events.onEvent(folder, name))
    watch.on('error', () => this.#events.onEvent(folder, null))
    this.#watches.set(folder, watch)
  }

  remove(folder: string): void {
    this.#watches.get(folder)?.close()
    this.#watches.delete(folder)
  }

  close(): void {
    for (const folder of this.#watches.keys()) this.remove(folder)
  }
}

/** One of the system's watches, at a real path. */
interface SharedWatch {
  top: string
  isRecursive: boolean
  watch: fs.FSWatcher
  /** The folders that it serves, by their real paths. Links can give one several names. */
  folders: Map<string, Set<string>>
}

/**
 * A watch on Windows holds its folder open, which keeps people from deleting or renaming it and those above it. So one
 * recursive watch serves the whole project, and one each tree outside it.
 */
class RecursiveListeners implements Listeners {
  readonly #root: string
  readonly #events: FolderEvents
  readonly #watches = new Set<SharedWatch>()
  readonly #added = new Map<string, { real: string; shared: SharedWatch }>()

  constructor(root: string, events: FolderEvents) {
    this.#root = fs.realpathSync.native(root)
    this.#events = events
  }

  add(folder: string, isTree: boolean): void {
    if (this.#added.has(folder)) return
    // A recursive watch does not follow links, and reports names as they are stored.
    const real = fs.realpathSync.native(folder)
    const shared = this.#watchOver(real, isTree)
    shared.folders.set(real, (shared.folders.get(real) ?? new Set<string>()).add(folder))
    this.#added.set(folder, { real, shared })
  }

  remove(folder: string): void {
    const added = this.#added.get(folder)
    if (added === undefined) return
    const { real, shared } = added
    this.#added.delete(folder)
    shared.folders.get(real)?.delete(folder)
    if (shared.folders.get(real)?.size === 0) shared.folders.delete(real)
    // The project's watch goes on, so that nothing is missed while its folders are added again.
    if (shared.folders.size === 0 && shared.top !== this.#root) this.#end(shared)
  }

  close(): void {
    for (const shared of this.#watches) this.#end(shared)
  }

  #watchOver(real: string, isTree: boolean): SharedWatch {
    for (const shared of this.#watches) if (shared.isRecursive && isInside(shared.top, real)) return shared
    return isInside(this.#root, real) ? this.#start(this.#root, true) : this.#start(real, isTree)
  }

  #start(top: string, isRecursive: boolean): SharedWatch {
    const watch = fs.watch(top, { recursive: isRecursive }, (kind, name) => this.#pass(shared, kind, name))
    const shared: SharedWatch = { top, isRecursive, watch, folders: new Map() }
    watch.on('error', () => this.#lose(shared))
    this.#watches.add(shared)
    return shared
  }

  #pass(shared: SharedWatch, kind: string, name: string | null): void {
    if (name === null) return this.#events.onOverflow()
    // The deletion of the watched folder itself comes as an error, or as its whole path.
    if (path.isAbsolute(name)) return this.#lose(shared)
    const entry = path.join(shared.top, name)
    const folders = shared.folders.get(path.dirname(entry))
    // A folder is said to change whenever something in it does, the output included.
    if (folders === undefined || (kind === 'change' && isRealFolder(entry))) return
    for (const folder of folders) this.#events.onEvent(folder, path.basename(entry))
  }

  #lose(shared: SharedWatch): void {
    this.#end(shared)
    for (const folders of shared.folders.values()) for (const folder of folders) this.#events.onEvent(folder, null)
  }

  #end(shared: SharedWatch): void {
    shared.watch.close()
    this.#watches.delete(shared)
  }
}

function isRealFolder(entry: string): boolean {
  try {
    return fs.lstatSync(entry).isDirectory()
  } catch {
    return false
  }
}
