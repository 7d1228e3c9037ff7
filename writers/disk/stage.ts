import fs from 'node:fs'
import path from 'node:path'
import { codeOf } from '../../lib/contracts/error.js'
import { isHtmlType } from '../../lib/base/route.js'
import type { OutputFile } from '../../lib/contracts/writer.js'
import { makeFolders } from '../../lib/parallel/file-jobs.js'
import { MANY_FILES } from '../../lib/parallel/file-thread.js'
import type { Location } from './output-tree.js'
import { entryAt } from './real-path.js'
import type { Records } from './records.js'
import { BatchWriter } from './batch-writer.js'

/** Files up to this size are read whole, which is quicker than a stream. */
const SMALL_FILE = 1024 * 1024

/** A file, or a whole new folder, that waits on the stage for one rename into the output. */
export interface Arrival {
  /** Its name on the stage. */
  readonly slot: number
  readonly path: string
  readonly isFolder: boolean
  hasPage: boolean
}

function nearestExisting(folder: string): string {
  return entryAt(folder) ? folder : nearestExisting(path.dirname(folder))
}

/** Two mounts of one device refuse renames too. Linux says so before it looks for the file, so a trial changes nothing. */
function canRename(from: string, to: string): boolean {
  if (fs.statSync(from).dev !== fs.statSync(to).dev) return false
  try {
    fs.renameSync(path.join(from, '.penstock-no-such-file'), path.join(to, '.penstock-no-such-file'))
  } catch (error) {
    return codeOf(error) !== 'EXDEV'
  }
  return true
}

/** Where a build keeps new files until its commit, and old ones until that has succeeded. Made on first use. */
export class Stage {
  /** The name of the stage, in whichever folder it is. */
  readonly name: string
  readonly arrivals: Arrival[] = []
  /** Writes the files of a large site. Call its `finish` before the commit. */
  batchWriter: BatchWriter | undefined
  readonly #records: Records
  readonly #output: string
  readonly #newFolders = new Map<string, Arrival>()
  #prefix: string | undefined
  #slots = 0
  #stored = 0

  constructor(records: Records, output: string) {
    this.name = `.penstock-stage-${records.id}`
    this.#records = records
    this.#output = output
  }

  /** The stage must be a rename away from the output: among the records, or else beside the output, or else in it. */
  #make(): string {
    this.#records.makeFolder()
    const near = nearestExisting(this.#output)
    if (canRename(this.#records.folder, near)) return this.#makeIn(this.#records.folder)
    if (near !== this.#output) return this.#makeIn(near)
    try {
      if (canRename(path.dirname(near), near)) return this.#makeIn(path.dirname(near))
    } catch (error) {
      if (!['EACCES', 'EPERM', 'EROFS'].includes(codeOf(error) ?? '')) throw error
    }
    return this.#makeIn(near)
  }

  /** The inner folder's name is unique, so that a build that the lock cannot reach makes this one fail and not mix. */
  #makeIn(folder: string): string {
    fs.mkdirSync(path.join(folder, this.name))
    return fs.mkdtempSync(path.join(folder, this.name, path.sep)) + path.sep
  }

  /** A name that nothing on the stage has yet. */
  newSlot(): number {
    return this.#slots++
  }

  pathOf(slot: number): string {
    return this.folder + slot
  }

  /** The folder of the slots, with a separator at its end. */
  get folder(): string {
    this.#prefix ??= this.#make()
    return this.#prefix
  }

  /** Notes that a file will arrive, alone or with its new folder. */
  expect(file: OutputFile, { path, newFolder }: Location): Arrival {
    let arrival = newFolder === undefined ? undefined : this.#newFolders.get(newFolder)
    if (!arrival) {
      arrival = { slot: this.newSlot(), path: newFolder ?? path, isFolder: newFolder !== undefined, hasPage: false }
      this.arrivals.push(arrival)
      if (newFolder !== undefined) this.#newFolders.set(newFolder, arrival)
    }
    arrival.hasPage ||= isHtmlType(file.contentType)
    return arrival
  }

  /** Stores a file that is expected. It needs no await where the contents are in memory. */
  store(file: OutputFile, location: Location, arrival: Arrival, row: number): void | Promise<void> {
    let target = this.pathOf(arrival.slot)
    const top = target.length
    if (arrival.isFolder) target += arrival.path === '' ? `/${location.path}` : location.path.slice(arrival.path.length)
    const { contents } = file
    if (++this.#stored > MANY_FILES / 2 && contents !== undefined) {
      // A file keeps its stamp when its folder is renamed, and not when it is renamed itself.
      return (this.batchWriter ??= new BatchWriter()).add(target, top, contents, arrival.isFolder ? row : -1)
    }
    makeFolders(target, top)
    if (file.staged !== undefined) return fs.renameSync(file.staged, target)
    if (contents !== undefined) return fs.writeFileSync(target, contents)
    if (file.size <= SMALL_FILE) return file.bytes().then((bytes) => fs.writeFileSync(target, bytes))
    return fs.promises.writeFile(target, file.stream)
  }

  /** Removes the stage, and any that a killed build left. */
  clear(): void {
    this.batchWriter?.abandon()
    const folders = [this.#records.folder, this.#output]
    for (let folder = this.#output; folder !== path.dirname(folder);) folders.push((folder = path.dirname(folder)))
    for (const stage of folders.map((folder) => path.join(folder, this.name))) {
      if (entryAt(stage)) fs.rmSync(stage, { recursive: true, force: true, maxRetries: 3 })
    }
  }
}
