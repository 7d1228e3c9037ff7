import { inParallel } from '../../lib/base/in-parallel.js'
import { isPenstockError, messageOf, PenstockError } from '../../lib/contracts/error.js'
import type { ObjectLabels, Store } from './store.js'

/** What a listing says of an object. */
export interface Listed {
  size: number | undefined
  time: number | undefined
}

/** Calls a store for one build: fills in what the store leaves out, stops once cancelled, and says which call failed. */
export class StoreClient {
  readonly prefix: string
  readonly keepsNotes: boolean
  readonly #store: Store
  readonly #concurrency: number
  readonly #signal: AbortSignal

  constructor(store: Store, concurrency: number, signal: AbortSignal) {
    this.prefix = store.prefix ?? ''
    this.keepsNotes = store.noteOf !== undefined
    this.#store = store
    this.#concurrency = concurrency
    this.#signal = signal
  }

  /** How messages name an object, or with no path the whole store. */
  nameOf(path = ''): string {
    return (this.#store.name?.replace(/\/?$/, '/') ?? '') + path || 'the store'
  }

  /** The code of an error, such as `STORE_FAILED`. */
  codeOf(kind: 'FAILED' | 'MANIFEST'): string {
    return `${this.#store.codePrefix ?? 'STORE'}_${kind}`
  }

  async #call<Result>(verb: string, path: string, call: () => Result | Promise<Result>): Promise<Result> {
    this.#signal.throwIfAborted()
    try {
      return await call()
    } catch (cause) {
      this.#signal.throwIfAborted()
      if (isPenstockError(cause)) throw cause
      const reason = `Cannot ${verb} ${this.nameOf(path)}: ${messageOf(cause)}`
      throw new PenstockError(this.codeOf('FAILED'), reason, { cause })
    }
  }

  checkPath(path: string): void {
    this.#store.checkPath?.(path)
  }

  list(): Promise<Map<string, Listed>> {
    return this.#call('list', '', async () => {
      const objects = new Map<string, Listed>()
      for await (const item of await this.#store.list()) {
        const { path, size, time } = typeof item === 'string' ? { path: item } : item
        if (typeof path !== 'string') throw new Error('list must give paths, or objects that have a path.')
        objects.set(path, { size, time: time === undefined ? undefined : Number(time) })
      }
      return objects
    })
  }

  get(path: string): Promise<Buffer | undefined> {
    return this.#call('read', path, async () => {
      const stored = await this.#store.get(path)
      if (stored === undefined || stored === null) return undefined
      if (typeof stored === 'string') return Buffer.from(stored)
      if (!ArrayBuffer.isView(stored)) throw new Error('get must give a Buffer, a Uint8Array or undefined.')
      return Buffer.from(stored.buffer, stored.byteOffset, stored.byteLength)
    })
  }

  noteOf(path: string): Promise<string | undefined> {
    return this.#call('read', path, () => this.#store.noteOf?.(path))
  }

  async put(path: string, bytes: Buffer, labels: ObjectLabels): Promise<void> {
    await this.#call('upload', path, () => this.#store.put(path, bytes, labels))
  }

  async putParts(path: string, parts: AsyncIterable<Buffer>, labels: ObjectLabels): Promise<void> {
    const store = this.#store
    if (store.putParts) {
      await this.#call('upload', path, () => store.putParts?.(path, parts, labels))
      return
    }
    const all: Buffer[] = []
    for await (const part of parts) all.push(part)
    await this.put(path, Buffer.concat(all), labels)
  }

  async abandonParts(paths: ReadonlySet<string>): Promise<void> {
    await this.#call('end the uploads to', '', () => this.#store.abandonParts?.(paths))
  }

  async delete(paths: readonly string[]): Promise<void> {
    const store = this.#store
    if (store.deleteMany) await this.#call('delete from', '', () => store.deleteMany?.(paths))
    else await inParallel(paths, this.#concurrency, (path) => this.#call('delete', path, () => store.delete(path)))
  }

  /** Deletes `leftovers`, also after a cancellation, and lets go of the store. A fault in that must not hide the first. */
  async close(leftovers: readonly string[]): Promise<void> {
    const store = this.#store
    const tidy = async (): Promise<unknown> =>
      store.deleteMany ? store.deleteMany(leftovers) : Promise.allSettled(leftovers.map((path) => store.delete(path)))
    const close = async (): Promise<unknown> => store.close?.()
    if (leftovers.length > 0) await Promise.allSettled([tidy()])
    await Promise.allSettled([close()])
  }
}
