import { createDigest, digestOf } from '../../lib/base/digest.js'
import { PenstockError } from '../../lib/contracts/error.js'
import type { OutputFile } from '../../lib/contracts/writer.js'
import { inParallel } from '../../lib/base/in-parallel.js'
import { sourceChanged } from '../../lib/base/read-failure.js'
import type { StoreClient } from './store-client.js'
import type { ObjectLabels } from './store.js'

const MEBIBYTE = 1024 * 1024
/** How much one backlog holds in memory before it moves that to the store's stage. */
const PACK_SIZE = 32 * MEBIBYTE
/** Larger files go up in parts of this size, or in larger ones if they would be too many. */
const PART_SIZE = 8 * MEBIBYTE
const MOST_PARTS = 10_000
/** Copies above this size go up only a few at a time, since each is in memory while it is sent. */
const SMALL_FILE = MEBIBYTE
const LARGE_FILES_AT_ONCE = 3

interface Held {
  path: string
  labels: ObjectLabels
  size: number
}

/** Cuts a file into parts of one size, as some stores demand. Throws at the end if they are not the bytes expected. */
async function* partsOf(file: OutputFile): AsyncIterable<Buffer> {
  const size = Math.max(PART_SIZE, Math.ceil(file.size / MOST_PARTS))
  const digest = createDigest()
  let part = Buffer.allocUnsafe(size)
  let filled = 0
  for await (const chunk of file.stream as AsyncIterable<Buffer>) {
    digest.update(chunk)
    for (let taken = 0; taken < chunk.length;) {
      const copied = chunk.copy(part, filled, taken)
      taken += copied
      filled += copied
      if (filled < size) continue
      yield part
      part = Buffer.allocUnsafe(size)
      filled = 0
    }
  }
  if (digest.finish() !== file.hash) throw sourceChanged(file.source ?? file.path)
  if (filled > 0) yield part.subarray(0, filled)
}

/**
 * Files that wait for the commit, in bounded memory and with no copy on disk. Copies are read only when they are sent.
 * What is generated waits in memory, and when that grows too much, packed into one object on the store's stage.
 */
export class Backlog {
  /** The packs on the stage, which the owner must delete. */
  readonly packs: { path: string; files: Held[] }[] = []
  readonly #store: StoreClient
  readonly #packName: string
  readonly #unread: { file: OutputFile; labels: ObjectLabels }[] = []
  #held: (Held & { bytes: Buffer })[] = []
  #heldSize = 0
  #packing: Promise<void> | undefined

  constructor(store: StoreClient, packName: string) {
    this.#store = store
    this.#packName = packName
  }

  /** Takes a file. While a pack is being sent it makes the build wait. */
  async add(file: OutputFile, labels: ObjectLabels): Promise<void> {
    if (file.contents === undefined || file.size > PART_SIZE) return void this.#unread.push({ file, labels })
    const bytes = Buffer.from(file.contents)
    this.#held.push({ path: file.path, labels, size: bytes.length, bytes })
    this.#heldSize += bytes.length
    if (this.#heldSize >= PACK_SIZE) this.#packing = this.#pack(this.#packing)
    await this.#packing
  }

  async #pack(earlier: Promise<void> | undefined): Promise<void> {
    const path = `${this.#packName}-${this.packs.length}`
    const body = Buffer.concat(this.#held.map(({ bytes }) => bytes))
    this.packs.push({ path, files: this.#held.map(({ path, labels, size }) => ({ path, labels, size })) })
    this.#held = []
    this.#heldSize = 0
    await earlier
    await this.#store.put(path, body, {
      contentType: 'application/octet-stream',
      cacheControl: 'no-store',
      note: 'pack',
    })
  }

  /** Uploads every file to its place in the site. */
  async upload(concurrency: number): Promise<void> {
    const store = this.#store
    await inParallel(this.#held.splice(0), concurrency, ({ path, bytes, labels }) => store.put(path, bytes, labels))
    for (const { path: pack, files } of this.packs) {
      const bytes = await store.get(pack)
      if (bytes?.length !== files.reduce((sum, { size }) => sum + size, 0)) {
        const reason = 'Something removed or altered these staged pages during the deploy. Build again.'
        throw new PenstockError(store.codeOf('FAILED'), reason, { file: store.nameOf(pack) })
      }
      let end = 0
      const slices = files.map((file) => {
        end += file.size
        return { ...file, bytes: bytes.subarray(end - file.size, end) }
      })
      await inParallel(slices, concurrency, ({ path, bytes, labels }) => store.put(path, bytes, labels))
    }
    await this.#uploadUnread(-1, SMALL_FILE, concurrency)
    await this.#uploadUnread(SMALL_FILE, PART_SIZE, Math.min(concurrency, LARGE_FILES_AT_ONCE))
    await this.#uploadUnread(PART_SIZE, Infinity, 1)
  }

  #uploadUnread(above: number, upTo: number, limit: number): Promise<void> {
    const chosen = this.#unread.filter(({ file }) => file.size > above && file.size <= upTo)
    return inParallel(chosen, limit, async ({ file, labels }) => {
      if (file.size > PART_SIZE) return this.#store.putParts(file.path, partsOf(file), labels)
      const bytes = await file.bytes()
      if (digestOf(bytes) !== file.hash) throw sourceChanged(file.source ?? file.path)
      await this.#store.put(file.path, bytes, labels)
    })
  }
}
