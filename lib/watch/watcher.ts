import fs from 'node:fs'
import path from 'node:path'
import { isEditorFile } from '../base/editor-file.js'
import { isInside } from '../base/paths.js'
import { codeOf, PenstockError } from '../contracts/error.js'
import { createListeners, type Listeners } from './listeners.js'

/** What a watcher reports to. */
export interface WatcherOptions {
  /** Called with the absolute paths that changed, once a burst of changes has ended. */
  onChange(paths: string[]): void
  /** Called when a folder can't be watched. The others still are. */
  onError(error: PenstockError): void
  /** Leaves out a file or folder, by its absolute path, inside a watched folder. */
  ignore?: ((path: string) => boolean) | undefined
}

/** Milliseconds of quiet that end a save, and a burst of many changes; and the longest that a report is put off. */
const QUIET = 3
const QUIET_AFTER_BURST = 60
const LONGEST_WAIT = 1000
const BURST = 16
/** The system drops events in silence when too many queue up, so after this many every folder is looked at again. */
const FLOOD = 1000
/** A file's change time may lag the clock by this many milliseconds. */
const CLOCK_TICK = 20
const SKIPPED = /^(\.git|\.hg|\.penstock(-.*)?|node_modules)$/
const UNREACHABLE = new Set(['ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES', 'EPERM'])

/**
 * Watches files and folders, whether or not they exist. It listens to folders and never to files, so a file that is
 * replaced by a rename stays watched, and to the folders above, so one that is deleted and made again does too.
 */
export class Watcher {
  #options: WatcherOptions
  #root = process.cwd()
  #sources = new Set<string>()
  /** The folders above sources, each with those of its entries that are sources or lead to one. */
  #above = new Map<string, Set<string>>()
  /** The folders in which everything counts, each with its subfolders. */
  #trees = new Map<string, Set<string>>()
  /** What links lead to. */
  #targets = new Set<string>()
  #listeners: Listeners
  #changed = new Set<string>()
  #events = 0
  #firstEventAt = 0
  #timer: NodeJS.Timeout | undefined
  #searchTimer: NodeJS.Timeout | undefined
  #searchedAt = Date.now()
  /** The change times of what was last reported, and of its folders, so that a search does not report them again. */
  #reported = new Map<string, number | undefined>()
  #closed = false
  #hasFailed = false

  constructor(options: WatcherOptions) {
    this.#options = options
    this.#listeners = createListeners(this.#root, {
      onEvent: (folder, name) => this.#notice(folder, name),
      onOverflow: () => this.#searchSoon(),
    })
  }

  /** Whether changes have been seen and not yet reported. */
  get pending(): boolean {
    return this.#changed.size > 0
  }

  /** Watches a file, or a folder with all below it, from this moment on. Adding one again costs nothing. */
  add(source: string): void {
    if (this.#closed || this.#sources.has(source)) return
    const absolute = path.resolve(source)
    this.#sources.add(absolute)
    this.#listenAbove(absolute)
    const isCovered = this.#trees.has(path.dirname(absolute)) && !this.#skips(absolute)
    if (!isCovered) this.#enter(absolute)
  }

  /** Whether a link leads to a path or to a folder above it, so that a change there shows under another name too. */
  isLinkedTo(entry: string): boolean {
    return [...this.#targets].some((target) => isInside(target, entry))
  }

  /** Stops for good. */
  close(): void {
    this.#closed = true
    clearTimeout(this.#timer)
    clearTimeout(this.#searchTimer)
    this.#listeners.close()
  }

  #listenAbove(entry: string): void {
    const folder = path.dirname(entry)
    if (folder === entry || `${this.#root}${path.sep}`.startsWith(entry + path.sep)) return
    const known = this.#above.get(folder)
    if (known !== undefined) return void known.add(entry)
    this.#above.set(folder, new Set([entry]))
    this.#listenAbove(folder)
    this.#listen(folder)
  }

  /** Listens to whatever is now at a path that counts. A link is watched as the file or folder that it leads to. */
  #enter(entry: string): void {
    const stats = attempt(() => fs.lstatSync(entry, { throwIfNoEntry: false }))
    if (stats?.isSymbolicLink()) {
      const target = attempt(() => path.resolve(fs.realpathSync(path.dirname(entry)), fs.readlinkSync(entry)))
      if (target !== undefined) {
        this.#targets.add(target)
        this.add(target)
      }
    }
    if (!stats?.isDirectory() || this.#trees.has(entry)) return
    this.#trees.get(path.dirname(entry))?.add(entry)
    this.#trees.set(entry, new Set())
    this.#listen(entry)
    for (const child of attempt(() => fs.readdirSync(entry, { withFileTypes: true })) ?? []) {
      if (child.isFile()) continue
      const inner = path.join(entry, child.name)
      if (this.#sources.has(inner) || !this.#skips(inner)) this.#enter(inner)
    }
  }

  #listen(folder: string): void {
    try {
      this.#listeners.add(folder, this.#trees.has(folder))
    } catch (cause) {
      if (UNREACHABLE.has(codeOf(cause) ?? '') || this.#hasFailed) return
      this.#hasFailed = true
      const cure = 'Close other watchers, or raise the limit (fs.inotify.max_user_watches on Linux).'
      const reason = `The system can watch no more folders (${codeOf(cause)}), so changes here will be missed. ${cure}`
      const file = path.relative(this.#root, folder) || '.'
      this.#options.onError(new PenstockError('WATCH_FAILED', reason, { file, cause }))
    }
  }

  #notice(folder: string, name: string | null): void {
    const named = name === null ? folder : path.join(folder, name)
    if (this.#closed || (name !== null && !this.#counts(named))) return
    // Linux reports what happens to the folder itself as if to an entry of the same name.
    const entry = name === path.basename(folder) && !fs.existsSync(named) ? folder : named
    if (!this.pending) this.#firstEventAt = performance.now()
    this.#changed.add(entry)
    this.#events += 1
    if (performance.now() - this.#firstEventAt > LONGEST_WAIT && this.#timer !== undefined) return
    clearTimeout(this.#timer)
    this.#timer = setTimeout(() => this.#report(), this.#changed.size > BURST ? QUIET_AFTER_BURST : QUIET)
  }

  #searchSoon(): void {
    clearTimeout(this.#searchTimer)
    this.#searchTimer = setTimeout(() => this.#search(), QUIET_AFTER_BURST)
  }

  /** Finds what dropped events were about. A build's own files can cause the loss, so that alone must start no build. */
  #search(): void {
    const since = this.#searchedAt - CLOCK_TICK
    this.#searchedAt = Date.now()
    const entries = new Set([...this.#sources, ...this.#above.keys()])
    for (const folder of this.#trees.keys()) {
      const inside = (attempt(() => fs.readdirSync(folder)) ?? []).map((name) => path.join(folder, name))
      for (const entry of inside) if (this.#counts(entry)) entries.add(entry)
    }
    // What was deleted shows in the time of its folder.
    for (const entry of entries) {
      const time = changeTimeOf(entry)
      if (time !== undefined && time >= since && time !== this.#reported.get(entry)) this.#notice(entry, null)
    }
  }

  #counts(entry: string): boolean {
    if (this.#sources.has(entry) || this.#above.has(entry)) return true
    if (!this.#trees.has(path.dirname(entry)) || this.#skips(entry)) return false
    // An editor's file starts no build by coming. Its going does, since a build may have met it meanwhile.
    return !isEditorFile(entry) || !fs.existsSync(entry)
  }

  #skips(entry: string): boolean {
    return SKIPPED.test(path.basename(entry)) || this.#options.ignore?.(entry) === true
  }

  #report(): void {
    const paths = [...this.#changed]
    const stale = this.#events > FLOOD ? this.#tops() : paths
    this.#changed.clear()
    this.#events = 0
    this.#timer = undefined
    for (const entry of stale) this.#leave(entry)
    for (const entry of stale) this.#return(entry)
    const touched = new Set(paths.flatMap((entry) => [entry, path.dirname(entry)]))
    this.#reported = new Map([...touched].map((entry) => [entry, changeTimeOf(entry)]))
    this.#options.onChange(paths)
  }

  #tops(): string[] {
    const all = new Set([...this.#above.keys(), ...this.#sources])
    return [...all].filter((entry) => !this.#above.get(path.dirname(entry))?.has(entry))
  }

  /** A listener follows its folder when that is moved, and dies with it, so a changed folder needs new ones. */
  #leave(entry: string): void {
    const below = [...(this.#trees.get(entry) ?? []), ...(this.#above.get(entry) ?? [])]
    this.#listeners.remove(entry)
    this.#trees.delete(entry)
    this.#trees.get(path.dirname(entry))?.delete(entry)
    for (const inner of new Set(below)) this.#leave(inner)
  }

  #return(entry: string): void {
    const inTree = this.#trees.has(path.dirname(entry)) && !this.#skips(entry)
    if (inTree || this.#sources.has(entry)) this.#enter(entry)
    if (!this.#above.has(entry)) return
    this.#listen(entry)
    for (const inner of this.#above.get(entry) ?? []) this.#return(inner)
  }
}

function changeTimeOf(entry: string): number | undefined {
  return fs.existsSync(entry) ? attempt(() => fs.lstatSync(entry).ctimeMs) : undefined
}

/** Gives `undefined` for a path that has gone or is closed to us. The build reports it, if it needs that path. */
function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read()
  } catch (error) {
    if (UNREACHABLE.has(codeOf(error) ?? '') || codeOf(error) === 'EINVAL') return undefined
    throw error
  }
}
