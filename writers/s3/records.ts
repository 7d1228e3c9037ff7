import { randomUUID } from 'node:crypto'
import { digestOf } from '../../lib/base/digest.js'
import { PenstockError } from '../../lib/contracts/error.js'
import type { Bucket, Listed } from './bucket.js'
import { inParallel } from '../../lib/base/in-parallel.js'
import { decodeManifest, encodeManifest, type Entry, type Manifest } from './manifest.js'

/** The folder under the prefix that is Penstock's own. */
export const OWN_FOLDER = '.penstock/'
/** The folder in which pages wait when they are too many for memory. */
export const STAGE_FOLDER = `${OWN_FOLDER}stage/`
const MANIFEST = `${OWN_FOLDER}manifest.json`

/** One deploy's knowledge of what is in the bucket, and its right to change the manifest. */
export class Records {
  /** Names this deploy. */
  readonly id: string = randomUUID()
  /** The manifest as it was found. */
  manifest: Manifest = { files: new Map(), pending: new Set() }
  /** The objects that are ours and really there. */
  readonly live: Map<string, Entry> = new Map()
  /** What killed deploys left on the stage. */
  leftovers: string[] = []
  /** Whether the manifest needs writing even if the site has not changed. */
  isOutOfDate = false
  readonly #bucket: Bucket
  /** The deploy that wrote the manifest last, as far as this one knows. */
  #author: string | undefined

  constructor(bucket: Bucket) {
    this.#bucket = bucket
  }

  /** The note that marks an object as ours. It names the place, so that a copy, or a site under this one, is not ours. */
  noteFor(path: string, fingerprint: string): string {
    return `${digestOf(`${this.#bucket.prefix}\0${path}`).slice(0, 8)}.${fingerprint}`
  }

  /** Reads the manifest and holds it against a listing. Where they leave a doubt, the object's own note decides. */
  async load(concurrency: number): Promise<void> {
    const reading = this.#bucket.get(MANIFEST)
    const listing = this.#bucket.list()
    await Promise.allSettled([reading, listing])
    const [listed, stored] = await Promise.all([listing, reading])
    const manifest = stored && decodeManifest(stored.bytes, this.#bucket.urlOf(MANIFEST))
    const isDamaged = stored !== undefined && manifest === undefined
    this.manifest = manifest ?? { files: isDamaged ? this.live : new Map(), pending: new Set() }
    this.#author = stored?.note

    const savedAt = listed.get(MANIFEST)?.time ?? Infinity
    const doubtful: [string, Listed][] = []
    for (const [path, object] of listed) {
      const entry = manifest?.files.get(path)
      if (path.startsWith(STAGE_FOLDER)) this.leftovers.push(path)
      else if (isDamaged || this.manifest.pending.has(path)) doubtful.push([path, object])
      else if (entry && (entry.size !== object.size || object.time > savedAt)) doubtful.push([path, object])
      else if (entry && path !== MANIFEST) this.live.set(path, entry)
    }
    await inParallel(doubtful, concurrency, async ([path, { size }]) => {
      const note = await this.#bucket.noteOf(path)
      const start = this.noteFor(path, '')
      if (note?.startsWith(start)) this.live.set(path, { fingerprint: note.slice(start.length), size })
    })
    this.isOutOfDate =
      isDamaged || doubtful.length > 0 || this.manifest.pending.size > 0 || this.live.size !== this.manifest.files.size
  }

  async save(manifest: Manifest): Promise<void> {
    const labels = { ContentType: 'application/json; charset=utf-8', CacheControl: 'no-store', note: this.id }
    await this.#bucket.put(MANIFEST, encodeManifest(manifest), labels)
    this.#author = this.id
  }

  /**
   * Notes the paths that are about to change. Saving makes older objects look undisturbed, so those that were found
   * missing or altered are noted too.
   */
  async begin(paths: readonly string[]): Promise<void> {
    const { files, pending } = this.manifest
    const disturbed = [...files.keys()].filter((path) => this.live.get(path) !== files.get(path))
    await this.save({ files, pending: new Set([...pending, ...disturbed, ...paths]) })
  }

  /** Throws if another deploy has written the manifest meanwhile, having told the next deploy to check `touched`. */
  async checkAlone(touched: readonly string[]): Promise<void> {
    if ((await this.#bucket.noteOf(MANIFEST)) === this.#author) return
    if (touched.length > 0) {
      const stored = await this.#bucket.get(MANIFEST)
      const theirs = (stored && decodeManifest(stored.bytes, this.#bucket.urlOf(MANIFEST))) ?? this.manifest
      await this.save({ files: theirs.files, pending: new Set([...theirs.pending, ...touched]) })
    }
    const reason = `Another deploy has changed ${this.#bucket.urlOf('')} meanwhile. Build again when it has finished.`
    throw new PenstockError('OUTPUT_LOCKED', reason)
  }
}
