import { randomUUID } from 'node:crypto'
import { digestOf } from '../../lib/base/digest.js'
import { inParallel } from '../../lib/base/in-parallel.js'
import { PenstockError } from '../../lib/contracts/error.js'
import { decodeManifest, encodeManifest, type Entry, type Manifest } from './manifest.js'
import type { Listed, StoreClient } from './store-client.js'

/** The folder in the store that is Penstock's own. */
export const OWN_FOLDER = '.penstock/'
/** The folder in which pages wait when they are too many for memory. */
export const STAGE_FOLDER = `${OWN_FOLDER}stage/`
/** The manifest's path. */
export const MANIFEST = `${OWN_FOLDER}manifest.json`
/** The fingerprint of an object that is ours, but whose bytes or headers are in doubt. No file has it. */
const UNKNOWN = ''

/** One deploy's knowledge of what is in the store, and its right to change the manifest. */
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
  /** Whether there was a manifest that could not be read. */
  isDamaged = false
  readonly #store: StoreClient
  /** The digest of the manifest as it was found, if there was one. */
  #found: string | undefined
  #hasSaved = false

  constructor(store: StoreClient) {
    this.#store = store
  }

  /** The note that marks an object as ours. It names the place, so that a copy, or a site under this one, is not ours. */
  noteFor(path: string, fingerprint: string): string {
    return `${digestOf(`${this.#store.prefix}\0${path}`).slice(0, 8)}.${fingerprint}`
  }

  /** Reads the manifest and holds it against a listing. Where they leave a doubt, the object itself decides. */
  async load(concurrency: number): Promise<void> {
    const listing = this.#store.list()
    const reading = this.#read(() => listing)
    await Promise.allSettled([listing, reading])
    const listed = await listing
    const stored = await reading
    if (stored && !listed.has(MANIFEST)) await this.#checkListing()
    const manifest = this.#decode(stored)
    this.#found = stored && digestOf(stored)
    this.isDamaged = stored !== undefined && manifest === undefined
    this.manifest = manifest ?? { files: this.isDamaged ? this.live : new Map(), pending: new Set() }

    const savedAt = listed.get(MANIFEST)?.time ?? Infinity
    const doubtful: [string, Listed][] = []
    for (const [path, object] of listed) {
      const entry = manifest?.files.get(path)
      if (path.startsWith(STAGE_FOLDER)) this.leftovers.push(path)
      else if (this.isDamaged || this.manifest.pending.has(path)) doubtful.push([path, object])
      else if (entry && isDisturbed(object, entry, savedAt)) doubtful.push([path, object])
      else if (entry && path !== MANIFEST) this.live.set(path, entry)
    }
    await inParallel(doubtful, concurrency, async ([path, { size = 0 }]) => {
      const fingerprint = await (this.#store.keepsNotes
        ? this.#fingerprintByNote(path)
        : this.#fingerprintByClaim(path))
      if (fingerprint !== undefined) this.live.set(path, { fingerprint, size })
    })
    const { files, pending } = this.manifest
    this.isOutOfDate = this.isDamaged || doubtful.length > 0 || pending.size > 0 || this.live.size !== files.size
  }

  /** Some stores refuse to read an object that is missing, so a refusal counts only if the listing has the manifest. */
  async #read(list = (): Promise<Map<string, Listed>> => this.#store.list()): Promise<Buffer | undefined> {
    try {
      return await this.#store.get(MANIFEST)
    } catch (error) {
      if ((await list()).has(MANIFEST)) throw error
      return undefined
    }
  }

  /** A listing that leaves objects out would make the manifest forget them, and they would never be deleted. */
  async #checkListing(): Promise<void> {
    if ((await this.#store.list()).has(MANIFEST)) throw this.#overlap()
    const cure = 'It must give every object, at any depth, by the path that put was given.'
    const reason = `The listing of ${this.#store.nameOf()} lacks ${MANIFEST}, which is there. ${cure}`
    throw new PenstockError(this.#store.codeOf('FAILED'), reason)
  }

  #decode(stored: Buffer | undefined): Manifest | undefined {
    const decoded = stored && decodeManifest(stored)
    if (typeof decoded !== 'number') return decoded
    const reason = `A newer Penstock deployed this site: the manifest is of version ${decoded}. Upgrade Penstock.`
    throw new PenstockError(this.#store.codeOf('MANIFEST'), reason, { file: this.#store.nameOf(MANIFEST) })
  }

  async #fingerprintByNote(path: string): Promise<string | undefined> {
    const note = await this.#store.noteOf(path)
    const start = this.noteFor(path, '')
    return note?.startsWith(start) ? note.slice(start.length) : undefined
  }

  async #fingerprintByClaim(path: string): Promise<string | undefined> {
    if (this.isDamaged) return undefined
    const claim = this.manifest.claims?.get(path)
    if (claim === undefined) return UNKNOWN
    const bytes = await this.#store.get(path)
    return bytes && digestOf(bytes) === claim ? UNKNOWN : undefined
  }

  async save({ files, pending, claims }: Manifest): Promise<void> {
    const manifest = this.#store.keepsNotes ? { files, pending } : { files, pending, claims, author: this.id }
    const labels = { contentType: 'application/json; charset=utf-8', cacheControl: 'no-store', note: this.id }
    await this.#store.put(MANIFEST, encodeManifest(manifest), labels)
    this.#hasSaved = true
  }

  /**
   * Notes the paths that are about to change, given the hash of each upload. Saving makes older objects look
   * undisturbed, so those that were found missing or altered are noted too.
   */
  async begin(uploads: ReadonlyMap<string, string>, deletions: readonly string[]): Promise<void> {
    const { files, pending, claims = [] } = this.manifest
    const disturbed = [...files.keys()].filter((path) => this.live.get(path) !== files.get(path))
    await this.save({
      files,
      pending: new Set([...pending, ...disturbed, ...uploads.keys(), ...deletions]),
      claims: new Map([...claims, ...uploads].filter(([path]) => !this.live.has(path))),
    })
  }

  /** Throws if another deploy has written the manifest meanwhile, having told the next deploy to check `touched`. */
  async checkAlone(touched: readonly string[]): Promise<void> {
    if (await this.#isAlone()) return
    if (touched.length > 0) {
      const theirs = this.#decode(await this.#read()) ?? this.manifest
      for (const path of touched) theirs.claims?.delete(path)
      await this.save({ ...theirs, pending: new Set([...theirs.pending, ...touched]) })
    }
    throw this.#overlap()
  }

  async #isAlone(): Promise<boolean> {
    if (this.#hasSaved && this.#store.keepsNotes) return (await this.#store.noteOf(MANIFEST)) === this.id
    const stored = await this.#read()
    if (this.#hasSaved) return this.#decode(stored)?.author === this.id
    return (stored && digestOf(stored)) === this.#found
  }

  #overlap(): PenstockError {
    const reason = `Another deploy has changed ${this.#store.nameOf()} meanwhile. Build again when it has finished.`
    return new PenstockError('OUTPUT_LOCKED', reason)
  }
}

/** Whether someone has written to an object since the manifest was saved. */
function isDisturbed({ size, time }: Listed, entry: Entry, savedAt: number): boolean {
  return (size !== undefined && size !== entry.size) || (time !== undefined && time > savedAt)
}
