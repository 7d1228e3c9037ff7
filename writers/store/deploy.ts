import { PenstockError } from '../../lib/contracts/error.js'
import { contentTypeOf, isHtmlType, outputPathOf } from '../../lib/base/route.js'
import type { Changes, FileSummary, OutputFile, WriterSession } from '../../lib/contracts/writer.js'
import { Backlog } from './backlog.js'
import { fingerprintOf, headerRules, type Headers } from './headers.js'
import type { Entry } from './manifest.js'
import { CONCURRENCY } from './options.js'
import { MANIFEST, OWN_FOLDER, Records, STAGE_FOLDER } from './records.js'
import { StoreClient } from './store-client.js'
import type { Store, WriteStoreOptions } from './store.js'

/** So few files may always go, as long as a file is left. */
const SMALL_DELETION = 5

/** The order of uploads. Each wave may refer to those before it, and starts when they are stored. */
const WAVES = ['hashed-assets', 'assets', 'new-pages', 'changed-pages'] as const
type Wave = (typeof WAVES)[number]

function waveOf({ contentType, immutable }: FileSummary, isNew: boolean): Wave {
  if (isHtmlType(contentType)) return isNew ? 'new-pages' : 'changed-pages'
  return immutable ? 'hashed-assets' : 'assets'
}

/** One build's deploy to a store. Nothing that visitors see changes before `commit`. */
export class Deploy {
  readonly #options: WriteStoreOptions & { concurrency: number }
  readonly #session: WriterSession
  readonly #store: StoreClient
  readonly #records: Records
  readonly #headersOf: (file: FileSummary) => Headers
  readonly #backlogs: Map<Wave, Backlog>
  readonly #site = new Map<string, Entry>()
  /** The hash of each file that is to go up. */
  readonly #uploads = new Map<string, string>()
  #newHashedAssets = 0

  constructor(store: Store, options: WriteStoreOptions, session: WriterSession) {
    this.#options = { ...options, concurrency: options.concurrency ?? CONCURRENCY }
    this.#headersOf = headerRules(options.cacheControl)
    this.#session = session
    this.#store = new StoreClient(store, this.#options.concurrency, session.signal)
    this.#records = new Records(this.#store)
    const stage = STAGE_FOLDER + this.#records.id
    this.#backlogs = new Map(WAVES.map((wave) => [wave, new Backlog(this.#store, `${stage}-${wave}`)]))
  }

  async open(): Promise<void> {
    await this.#records.load(this.#options.concurrency)
    if (!this.#records.isDamaged || this.#store.keepsNotes) return
    const message =
      'The manifest is damaged, so every file is uploaded again. Files that only earlier builds made stay: delete them by hand.'
    this.#session.notice?.({ code: 'DAMAGED_MANIFEST', message, file: this.#store.nameOf(MANIFEST) })
  }

  keep(file: FileSummary): boolean {
    const live = this.#records.live.get(file.path)
    if (live === undefined || live.fingerprint !== fingerprintOf(file.hash, this.#headersOf(file))) return false
    this.#site.set(file.path, live)
    return true
  }

  async write(file: OutputFile): Promise<void> {
    if (this.keep(file)) return
    const { path, hash, size, immutable } = file
    this.#checkPath(path)
    const headers = this.#headersOf(file)
    const fingerprint = fingerprintOf(hash, headers)
    const isNew = !this.#records.live.has(path)
    this.#site.set(path, { fingerprint, size })
    this.#uploads.set(path, hash)
    if (immutable && isNew) this.#newHashedAssets++
    if (this.#options.dryRun) return
    const backlog = this.#backlogs.get(waveOf(file, isNew))
    await backlog?.add(file, { ...headers, note: this.#records.noteFor(path, fingerprint) })
  }

  #checkPath(path: string): void {
    if (outputPathOf(path) !== path || path.startsWith(OWN_FOLDER)) {
      throw new PenstockError('BAD_PATH', `The path "${path}" cannot be part of a site in a store. Choose another.`)
    }
    this.#store.checkPath(path)
  }

  /** A wrong folder or an empty checkout makes a nearly empty site, which must not replace the real one unasked. */
  #checkDeletions(deletions: readonly string[]): void {
    const before = this.#records.live.size
    // A hashed asset that gives way to its next version is no loss.
    const assets = deletions.filter((path) => !isHtmlType(contentTypeOf(path))).length
    const lost = deletions.length - Math.min(assets, this.#newHashedAssets)
    const isMass = lost > before / 2 && (lost > SMALL_DELETION || this.#site.size === 0)
    if (!isMass || this.#options.allowMassDelete) return
    const reason = `This deploy would delete ${deletions.length} of the ${before} files in ${this.#store.nameOf()}, so nothing was changed. See them with --dry-run. If they should go, add --allow-mass-delete (the writer's option allowMassDelete).`
    throw new PenstockError('MASS_DELETE', reason)
  }

  /** What killed deploys did counts too, since no report has told a CDN of it. */
  #changes(deletions: readonly string[]): Changes {
    const { files, pending } = this.#records.manifest
    const written = new Set(this.#uploads.keys())
    const removed = new Set(deletions)
    for (const path of pending) {
      const now = this.#site.get(path)
      if (now && now.fingerprint !== files.get(path)?.fingerprint) written.add(path)
      if (!now && files.has(path)) removed.add(path)
    }
    return { written: [...written], removed: [...removed], unchanged: this.#site.size - written.size }
  }

  async commit(): Promise<Changes> {
    const records = this.#records
    const deletions = [...records.live.keys()].filter((path) => !this.#site.has(path))
    const changes = this.#changes(deletions)
    if (this.#options.dryRun) return changes
    this.#checkDeletions(deletions)
    const touched = [...this.#uploads.keys(), ...deletions]
    if (touched.length === 0 && records.leftovers.length === 0 && !records.isOutOfDate) return changes

    await records.checkAlone([])
    if (records.manifest.pending.size > 0) await this.#store.abandonParts(records.manifest.pending)
    if (touched.length > 0) await records.begin(this.#uploads, deletions)
    for (const backlog of this.#backlogs.values()) await backlog.upload(this.#options.concurrency)
    await records.checkAlone(touched)
    const obsolete = [...deletions, ...records.leftovers, ...this.#takePacks()]
    if (obsolete.length > 0) {
      await this.#store.delete(obsolete)
      await records.checkAlone(touched)
    }
    await records.save({ files: this.#site, pending: new Set() })
    return changes
  }

  #takePacks(): string[] {
    return [...this.#backlogs.values()].flatMap(({ packs }) => packs.splice(0).map(({ path }) => path))
  }

  /** Clears the stage and lets go of the store. Packs that cannot be deleted now are deleted by the next deploy. */
  close(): Promise<void> {
    return this.#store.close(this.#takePacks())
  }
}
