import type { Stats } from 'node:fs'
import { messageOf, PenstockError } from '../../lib/contracts/error.js'
import { outputPathOf } from '../../lib/base/route.js'
import { type FileFacts, stampOf } from '../../lib/base/stamp.js'
import type { Changes, FileSummary, OutputFile, WriterSession } from '../../lib/contracts/writer.js'
import { statAhead } from '../../lib/parallel/look-ahead.js'
import { filesToRescue, type Ownership, strayPageNotices } from './foreign.js'
import { guardOutput } from './guards.js'
import { lockOutput } from './lock.js'
import type { Manifest } from './manifest.js'
import { OutputTree, type Location } from './output-tree.js'
import { planRemovals, type Outcome, type Removals } from './plan.js'
import { realPathOf } from './real-path.js'
import { Records } from './records.js'
import { Rescue } from './rescue.js'
import { type Misspelling, Spellings } from './spelling.js'
import { Stage } from './stage.js'
import { Transaction } from './transaction.js'
import { checkWindowsNames } from './windows-names.js'

/** How a build treats its output. */
export interface DiskSettings {
  sweep: Outcome['sweep']
  dryRun: boolean
}

/** What a build needs of its session. */
type Session = Pick<WriterSession, 'root' | 'sources' | 'notice'>

/** Where an output is. `root` and `output` are real paths. */
interface Situation {
  root: string
  output: string
  /** The source that the output is inside, if any. */
  outerSource: string | undefined
  notice: Session['notice']
}

const KEPT = 1
const WRITTEN = 2

/**
 * The stamp of a file that a commit has put in place. Its rename counts as a change, but a modification time from well
 * before the commit shows that nobody has written to it since.
 */
function stampAfterCommit(entry: Stats | undefined, began: number): number {
  if (!entry) return 0
  const isUntouched = entry.mtimeMs % 1000 !== 0 && entry.mtimeMs < began - 20
  return stampOf(entry, isUntouched ? Date.now() : began)
}

/** One build's hold on an output folder, from the lock to the commit. */
export class DiskBuild {
  readonly records: Records
  readonly tree: OutputTree
  readonly #settings: DiskSettings
  readonly #situation: Situation
  readonly #unlock: () => void
  readonly #stage: Stage
  /** In memory it runs ahead of the output: it has the hashes of staged files, which have no stamp yet. */
  readonly #manifest: Manifest
  /** The rows from this one on are new in this build. */
  readonly #firstNewRow: number
  /** With no records and no output, every path is new and no link can join two. */
  readonly #isFirst: boolean
  /** What this build did with each row. A row that has no fate is stale. */
  readonly #fates: (typeof KEPT | typeof WRITTEN | undefined)[]
  readonly #factsOf: (row: number) => FileFacts | undefined
  readonly #written: string[] = []
  /** What the manifest said of each row before this build gave it new bytes. */
  readonly #replaced = new Map<number, { hash: string; stamp: number }>()
  #unchanged = 0
  #isManifestChanged = false

  /** Checks the output, locks it, and takes over from a build that was killed. */
  static async open(directory: string, session: Session, settings: DiskSettings): Promise<DiskBuild> {
    checkWindowsNames(directory, 'Choose another output.')
    const output = realPathOf(directory)
    const root = realPathOf(session.root)
    const records = new Records(root, output, settings.sweep === 'nothing')
    const known = records.has('manifest') || records.has('journal')
    const outerSource = guardOutput({ output, root, sources: session.sources, known })
    const unlock = settings.dryRun ? () => {} : await lockOutput(output)
    try {
      return new DiskBuild({ root, output, outerSource, notice: session.notice }, records, settings, unlock)
    } catch (error) {
      unlock()
      throw error
    }
  }

  private constructor(situation: Situation, records: Records, settings: DiskSettings, unlock: () => void) {
    const { output } = situation
    this.#situation = situation
    this.records = records
    this.tree = new OutputTree(output, settings.sweep === 'all')
    this.#settings = settings
    this.#unlock = unlock
    this.#stage = new Stage(records, output)
    this.#manifest = records.read('manifest')
    if (!settings.dryRun) this.#stage.clear()
    if (records.has('journal')) this.#recover()
    this.#firstNewRow = this.#manifest.paths.length
    this.#isFirst = this.#firstNewRow === 0 && !this.tree.exists
    const { paths } = this.#manifest
    this.#fates = paths.map(() => undefined)
    this.#factsOf = statAhead('lstat', this.tree.exists ? paths.map((path) => this.tree.absolute(path)) : [])
  }

  /** A path in the journal is ours only if it has our bytes: the killed build may never have reached it. */
  #recover(): void {
    const journal = this.records.read('journal')
    const tree = new OutputTree(this.tree.root, true)
    journal.paths.forEach((path, row) => {
      const hash = journal.hashAt(row)
      if (tree.isDirect(path) && tree.entry(path)?.isFile() && tree.digest(path) === hash)
        this.#manifest.set(path, hash, 0)
    })
    if (this.#settings.dryRun) return
    this.records.write('manifest', this.#manifest.encode())
    this.records.remove('journal')
  }

  #settle(row: number, fate: typeof KEPT | typeof WRITTEN): true {
    if (this.#fates[row] !== undefined) {
      const reason = `Two files of the site would be stored as ${this.tree.absolute(this.#manifest.paths[row] as string)}. Give one another path, or remove the link that joins their folders.`
      throw new PenstockError('ROUTE_CLASH', reason)
    }
    this.#fates[row] = fate
    if (fate === KEPT) this.#unchanged++
    return true
  }

  /** Keeps the file at a location if it has this hash. It is read only if its stamp is not the recorded one. */
  #keepAt({ path, newFolder }: Location, hash: string, size?: number): boolean {
    const entry = newFolder === undefined ? this.tree.entry(path) : undefined
    if (!entry?.isFile() || (size !== undefined && entry.size !== size)) return false
    const row = this.#manifest.find(path)
    if (row !== undefined && this.#manifest.stampAt(row) === stampOf(entry)) {
      return this.#manifest.hashAt(row) === hash && this.#settle(row, KEPT)
    }
    const stamp = stampOf(entry, Date.now())
    if (this.tree.digest(path) !== hash) return false
    this.#isManifestChanged = true
    return this.#settle(this.#manifest.set(path, hash, stamp), KEPT)
  }

  /** A file with its recorded stamp is the very one that was written, so the folders above it need no look. */
  #keepRecorded({ path, hash }: FileSummary): boolean {
    const row = this.#manifest.find(path)
    if (row === undefined || this.#settings.sweep === 'all' || this.#manifest.hashAt(row) !== hash) return false
    const entry = this.#factsOf(row) ?? this.tree.entry(path)
    return entry !== undefined && this.#manifest.stampAt(row) === stampOf(entry) && this.#settle(row, KEPT)
  }

  stageFolder(): string | undefined {
    return this.#settings.dryRun ? undefined : this.#stage.folder
  }

  keep(file: FileSummary): boolean {
    return this.#keepRecorded(file) || this.#keepAt(this.tree.locate(outputPathOf(file.path)), file.hash)
  }

  write(file: OutputFile): void | Promise<void> {
    if (!this.#isFirst && this.#keepRecorded(file)) return
    const location = this.tree.locate(outputPathOf(file.path))
    if (location.newFolder === undefined && this.#keepAt(location, file.hash, file.size)) return
    const row = this.#isFirst ? this.#manifest.add(location.path, file.hash, 0) : this.#record(location.path, file.hash)
    this.#settle(row, WRITTEN)
    this.#written.push(file.path)
    const arrival = this.#stage.expect(file, location)
    if (!this.#settings.dryRun) return this.#stage.store(file, location, arrival, row)
  }

  #record(path: string, hash: string): number {
    const row = this.#manifest.find(path)
    if (row === undefined) return this.#manifest.add(path, hash, 0)
    this.#replaced.set(row, this.#recordAt(row))
    return this.#manifest.set(path, hash, 0)
  }

  #recordAt(row: number): { hash: string; stamp: number } {
    return { hash: this.#manifest.hashAt(row), stamp: this.#manifest.stampAt(row) }
  }

  #earlierRow(path: string): number | undefined {
    const row = this.#manifest.find(path)
    return row !== undefined && row < this.#firstNewRow ? row : undefined
  }

  /** Whether there is something at a path whose bytes no build is known to have put there. */
  #isForeign(path: string, spellings: Spellings): boolean {
    const entry = this.tree.entry(path)
    if (entry === undefined || entry.isDirectory()) return false
    const row = this.#earlierRow(path) ?? this.#earlierRow(spellings.stored(path))
    if (row === undefined || !entry.isFile()) return true
    const { hash, stamp } = this.#replaced.get(row) ?? this.#recordAt(row)
    return stamp !== stampOf(entry) && hash !== this.tree.digest(path)
  }

  commit(): Changes {
    this.#stage.batchWriter?.finish()
    this.tree.confirm(this.#stage.arrivals)
    const { paths } = this.#manifest
    const stale = paths.filter((_, row) => this.#fates[row] === undefined)
    const spellings = new Spellings(this.tree)
    const outcome: Outcome = {
      tree: this.tree,
      spellings,
      arrivals: this.#stage.arrivals,
      stale,
      current: {
        has: (path) => this.#fates[this.#manifest.find(path) ?? -1] !== undefined,
        all: () => paths.filter((_, row) => this.#fates[row] !== undefined),
      },
      sweep: this.#settings.sweep,
      stageName: this.#stage.name,
    }
    const removals = planRemovals(outcome)
    const { root, outerSource, notice } = this.#situation
    const ownership: Ownership = { root, outerSource, isForeign: (path) => this.#isForeign(path, spellings) }
    const rescue = new Rescue(root, this.tree, filesToRescue(outcome, removals, ownership))
    const strays = this.#firstNewRow === 0 ? strayPageNotices(outcome, root) : []
    const misspelt = this.tree.exists ? spellings.misspelt(paths.slice(this.#firstNewRow)) : []
    const changes = this.#written.length + stale.length + removals.files.size + removals.folders.length
    if (!this.#settings.dryRun && (changes > 0 || this.#isManifestChanged)) this.#publish(removals, misspelt, rescue)
    for (const each of [...rescue.notices(), ...strays]) notice?.(each)
    return { written: this.#written, removed: [...removals.files], unchanged: this.#unchanged }
  }

  /** The journal lets the next build tell what a killed commit wrote from what a person did. */
  #publish(removals: Removals, misspelt: readonly Misspelling[], rescue: Rescue): void {
    const manifest = this.#manifest
    if (this.#written.length > 0) {
      this.records.write(
        'journal',
        manifest.encode((row) => this.#fates[row] === WRITTEN),
      )
    }
    const transaction = new Transaction(this.tree, this.#stage)
    const began = Date.now()
    try {
      rescue.save()
      transaction.apply(removals, misspelt)
      this.#stage.batchWriter?.forEach(
        (row, facts) => row >= 0 && facts && manifest.setStamp(row, stampOf(facts, began)),
      )
      manifest.paths.forEach((path, row) => {
        if (this.#fates[row] !== WRITTEN || manifest.stampAt(row) !== 0) return
        manifest.setStamp(row, stampAfterCommit(this.tree.entry(path), began))
      })
      const lingers = (row: number): boolean =>
        this.#settings.sweep === 'nothing' && !removals.files.has(manifest.paths[row] as string)
      this.records.write(
        'manifest',
        manifest.encode((row) => this.#fates[row] !== undefined || lingers(row)),
      )
    } catch (cause) {
      const [stuck] = transaction.undo()
      if (stuck === undefined) {
        rescue.discard()
        this.records.remove('journal')
        throw cause
      }
      const reason = `The commit to ${this.tree.root} failed (${messageOf(cause)}) and could not be wholly undone (${messageOf(stuck)}). Each file is whole. Mend the fault and build again.`
      throw new PenstockError('WRITE_FAILED', reason, { cause })
    }
    // The site is published. A journal that cannot be removed is harmless, and the next build removes it.
    bestEffort(() => this.records.remove('journal'))
  }

  /** Removes the stage and releases the lock. A stage that cannot be removed is left to the next build. */
  close(): void {
    if (!this.#settings.dryRun) bestEffort(() => this.#stage.clear())
    this.#unlock()
  }
}

/** Runs tidying whose failure must neither fail a build that is committed nor hide why another one failed. */
function bestEffort(tidy: () => void): void {
  try {
    tidy()
  } catch (error) {
    process.emitWarning(`Temporary files are left until the next build: ${messageOf(error)}`, 'PenstockWarning')
  }
}
