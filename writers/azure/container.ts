import { randomUUID } from 'node:crypto'
import { buffer } from 'node:stream/consumers'
import type {
  BlockBlobClient,
  BlockBlobUploadOptions,
  ContainerClient,
  ContainerListBlobFlatSegmentResponse,
} from '@azure/storage-blob'
import { inParallel } from '../../lib/base/in-parallel.js'
import { PenstockError } from '../../lib/contracts/error.js'
import type { Address } from '../store/options.js'
import { Retrier } from '../store/retry.js'
import type { ListedObject, ObjectLabels, Store } from '../store/store.js'
import { createClient } from './client.js'
import { explainAzureError, isPassing, unlessMissing } from './faults.js'
import type { WriteAzureOptions } from './options.js'

const LONGEST_NAME = 1024
const BLOCKS_AT_ONCE = 3
/** The SDK would wait for ever on a connection that has gone silent. In milliseconds. */
const TIME_LIMITS = { list: 60_000, delete: 30_000, read: 300_000, upload: 300_000 }

function optionsOf({ contentType, cacheControl, note }: ObjectLabels): BlockBlobUploadOptions {
  const blobHTTPHeaders = { blobContentType: contentType, blobCacheControl: cacheControl }
  return { blobHTTPHeaders, metadata: { penstock: note } }
}

/** The part of a container under a prefix. Every path is relative to that, so nothing outside it can be touched. */
export class Container implements Store {
  readonly name: string
  readonly prefix: string
  readonly codePrefix = 'AZURE'
  readonly #client: ContainerClient
  readonly #signal: AbortSignal
  readonly #retrier: Retrier
  readonly #underWay = new Set<AbortController>()

  constructor({ bucket, prefix }: Address, options: WriteAzureOptions, signal: AbortSignal) {
    this.name = `azblob://${bucket}/${prefix}`
    this.prefix = prefix
    this.#client = createClient(bucket, options)
    this.#signal = signal
    this.#retrier = new Retrier(signal, isPassing)
    signal.addEventListener('abort', this.#cancel)
  }

  readonly #cancel = (): void => {
    for (const request of this.#underWay) request.abort()
  }

  close(): void {
    this.#signal.removeEventListener('abort', this.#cancel)
  }

  checkPath(path: string): void {
    if ((this.prefix + path).length > LONGEST_NAME) {
      throw new PenstockError(
        'BAD_PATH',
        `The name of "${path}" is longer than ${LONGEST_NAME} characters. Shorten it.`,
      )
    }
    // Such a blob can be listed under another name than it was given, and would then never be deleted.
    if (/\.(\/|$)|[\0-\x1f\x7f]/.test(path)) {
      const fault = 'has a control character, or a name that ends in a dot'
      throw new PenstockError(
        'BAD_PATH',
        `The path ${JSON.stringify(path)} ${fault}, which Azure may not keep. Rename it.`,
      )
    }
  }

  #blob(path: string): BlockBlobClient {
    return this.#client.getBlockBlobClient(this.prefix + path)
  }

  #request<Result>(
    verb: keyof typeof TIME_LIMITS,
    path: string,
    send: (abortSignal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    const attempt = async (): Promise<Result> => {
      const request = new AbortController()
      const timer = setTimeout(() => request.abort(), TIME_LIMITS[verb])
      this.#underWay.add(request)
      try {
        return await send(request.signal)
      } finally {
        clearTimeout(timer)
        this.#underWay.delete(request)
      }
    }
    const explain = (error: unknown): Error => {
      const { containerName: container, url } = this.#client
      return explainAzureError(error, { action: `${verb} ${this.name}${path}`, container, store: new URL(url).origin })
    }
    // Once a build is cancelled, only its stage is still deleted.
    return this.#retrier.run(attempt, explain, verb === 'delete' && this.#signal.aborted)
  }

  async *list(): AsyncIterable<ListedObject> {
    const { prefix } = this
    let continuationToken: string | undefined
    do {
      const page = await this.#request('list', '', async (abortSignal) => {
        const pages = this.#client.listBlobsFlat({ prefix, abortSignal }).byPage({ continuationToken })
        return (await pages.next()).value as ContainerListBlobFlatSegmentResponse
      })
      for (const { name, properties } of page.segment.blobItems) {
        yield { path: name.slice(prefix.length), size: properties.contentLength, time: properties.lastModified }
      }
      continuationToken = page.continuationToken
    } while (continuationToken)
  }

  get(path: string): Promise<Buffer | undefined> {
    return this.#request('read', path, async (abortSignal) => {
      const blob = await this.#blob(path).download(0, undefined, { abortSignal }).catch(unlessMissing)
      return blob?.readableStreamBody && buffer(blob.readableStreamBody)
    })
  }

  /** The note is stored as `x-ms-meta-penstock`. */
  noteOf(path: string): Promise<string | undefined> {
    return this.#request('read', path, async (abortSignal) => {
      const properties = await this.#blob(path).getProperties({ abortSignal }).catch(unlessMissing)
      return properties?.metadata?.penstock
    })
  }

  async put(path: string, bytes: Buffer, labels: ObjectLabels): Promise<void> {
    await this.#request('upload', path, (abortSignal) =>
      this.#blob(path).upload(bytes, bytes.length, { ...optionsOf(labels), abortSignal }),
    )
  }

  /** Blocks that are never committed stay out of sight, and Azure discards them after a week. */
  async putParts(path: string, parts: AsyncIterable<Buffer>, labels: ObjectLabels): Promise<void> {
    const blob = this.#blob(path)
    const ids: string[] = []
    await inParallel(parts, BLOCKS_AT_ONCE, (part) => {
      const id = btoa(randomUUID())
      ids.push(id)
      return this.#request('upload', path, (abortSignal) => blob.stageBlock(id, part, part.length, { abortSignal }))
    })
    await this.#request('upload', path, (abortSignal) =>
      blob.commitBlockList(ids, { ...optionsOf(labels), abortSignal }),
    )
  }

  async delete(path: string): Promise<void> {
    await this.#request('delete', path, (abortSignal) => this.#blob(path).delete({ abortSignal }).catch(unlessMissing))
  }
}
