import { PenstockError } from '../../lib/contracts/error.js'
import { contentTypeOf, isHtmlType, outputPathOf } from '../../lib/base/route.js'
import type { Changes, FileSummary, OutputFile } from '../../lib/contracts/writer.js'
import { Backlog } from './backlog.js'
import { Bucket } from './bucket.js'
import { Connection } from './connection.js'
import { fingerprintOf, headerRules, type Headers } from './headers.js'
import type { Entry } from './manifest.js'
import type { Address, WriteS3Options } from './options.js'
import { OWN_FOLDER, Records, STAGE_FOLDER } from './records.js'

const LONGEST_KEY = 1024
/** So few files may always go, as long as a file is left. */
const SMALL_DELETION = 5

/** The order of uploads. Each wave may refer to those before it, and starts when they are stored. */
const WAVES = ['hashed-assets', 'assets', 'new-pages', 'changed-pages'] as const

/** One build's deploy to a bucket. Nothing that visitors see changes before `commit`. */
export class Deploy {
  readonly #options: WriteS3Options & { concurrency: number }
  readonly #connection: Connection
  readonly #bucket: Bucket
  readonly #records: Records
  readonly #headersOf: (file: FileSummary) => Headers
  readonly #backlogs: Map<(typeof WAVES)[number], Backlog>
  readonly #site = new Map<string, Entry>()
  readonly #uploads: string[] = []
  #newHashedAssets = 0

  constructor(address: Address, options: WriteS3Options, signal: AbortSignal) {
    this.#options = { ...options, concurrency: options.concurrency ?? 32 }
    this.#headersOf = headerRules(options.cacheControl)
    this.#connection = new Connection(address.bucket, this.#options, signal)
    this.#bucket = new Bucket(this.#connection, address)
    this.#records = new Records(this.#bucket)
    const stage = STAGE_FOLDER + this.#records.id
    this.#backlogs = new Map(WAVES.map((wave) => [wave, new Backlog(this.#bucket, `${stage}-${wave}`)]))
  }

  open(): Promise<void> {
    return this.#records.load(this.#options.concurrency)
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
    this.#uploads.push(path)
    if (immutable && isNew) this.#newHashedAssets++
    if (this.#options.dryRun) return
    const asset = immutable ? 'hashed-assets' : 'assets'
    const backlog = this.#backlogs.get(!isHtmlType(file.contentType) ? asset : isNew ? 'new-pages' : 'changed-pages')
    await backlog?.add(file, { ...headers, note: this.#records.noteFor(path, fingerprint) })
  }

  #checkPath(path: string): void {
    if (outputPathOf(path) !== path || path.startsWith(OWN_FOLDER)) {
      throw new PenstockError('BAD_PATH', `The path "${path}" cannot be part of a site in a bucket. Choose another.`)
    }
    if (Buffer.byteLength(this.#bucket.prefix + path) > LONGEST_KEY) {
      throw new PenstockError('BAD_PATH', `The key of "${path}" is longer than ${LONGEST_KEY} bytes. Shorten it.`)
    }
  }

  /** A wrong folder or an empty checkout makes a nearly empty site, which must not replace the real one unasked. */
  #checkDeletions(deletions: readonly string[]): void {
    const before = this.#records.live.size
    // A hashed asset that gives way to its next version is no loss.
    const assets = deletions.filter((path) => !isHtmlType(contentTypeOf(path))).length
    const lost = deletions.length - Math.min(assets, this.#newHashedAssets)
    const isMass = lost > before / 2 && (lost > SMALL_DELETION || this.#site.size === 0)
    if (!isMass || this.#options.allowMassDelete) return
    const reason = `This deploy would delete ${deletions.length} of the ${before} files in ${this.#bucket.urlOf('')}, so nothing was changed. See them with --dry-run. If they should go, add --allow-mass-delete (allowMassDelete for writeS3).`
    throw new PenstockError('MASS_DELETE', reason)
  }

  /** What killed deploys did counts too, since no report has told a CDN of it. */
  #changes(deletions: readonly string[]): Changes {
    const { files, pending } = this.#records.manifest
    const written = new Set(this.#uploads)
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
    const touched = [...this.#uploads, ...deletions]
    if (touched.length === 0 && records.leftovers.length === 0 && !records.isOutOfDate) return changes

    await records.checkAlone([])
    if (records.manifest.pending.size > 0) await this.#bucket.abandonUploads(records.manifest.pending)
    if (touched.length > 0) await records.begin(touched)
    for (const backlog of this.#backlogs.values()) await backlog.upload(this.#options.concurrency)
    await records.checkAlone(touched)
    const obsolete = [...deletions, ...records.leftovers, ...this.#takePacks()]
    if (obsolete.length > 0) {
      await this.#bucket.delete(obsolete)
      await records.checkAlone(touched)
    }
    await records.save({ files: this.#site, pending: new Set() })
    return changes
  }

  #takePacks(): string[] {
    return [...this.#backlogs.values()].flatMap(({ packs }) => packs.splice(0).map(({ path }) => path))
  }

  /** Clears the stage and closes the sockets. Packs that cannot be deleted now are deleted by the next deploy. */
  async close(): Promise<void> {
    await Promise.allSettled([this.#bucket.delete(this.#takePacks(), true)])
    this.#connection.close()
  }
}
