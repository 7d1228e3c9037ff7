import type { CompletedPart, PutObjectRequest, S3Client } from '@aws-sdk/client-s3'
import { inParallel } from '../../lib/base/in-parallel.js'
import { PenstockError } from '../../lib/contracts/error.js'
import { type Address, CONCURRENCY } from '../store/options.js'
import type { ListedObject, ObjectLabels, Store } from '../store/store.js'
import { Connection, type Send } from './connection.js'
import { isPassing, rightRegionOf, statusOf } from './faults.js'
import { listObjects } from './listing.js'
import type { WriteS3Options } from './options.js'

const LONGEST_KEY = 1024
const KEYS_PER_DELETE = 1000
const PARTS_AT_ONCE = 3
/** What XML cannot carry, or a store may trim from it. */
const UNSAFE_IN_XML = /[\0-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]|^ | $/

/** Rethrows all but "no such object". */
function unlessMissing(error: unknown): undefined {
  if (statusOf(error) !== 404 || (error as Error).name === 'NoSuchBucket') throw error
}

/** The part of a bucket under a prefix. Every path is relative to that, so nothing outside it can be touched. */
export class Bucket implements Store {
  readonly name: string
  readonly prefix: string
  readonly codePrefix = 'S3'
  readonly #Bucket: string
  readonly #connection: Connection
  readonly #sdk: Connection['sdk']
  readonly #concurrency: number
  readonly #signal: AbortSignal
  #takesBatches = true

  constructor({ bucket, prefix }: Address, options: WriteS3Options, signal: AbortSignal) {
    this.name = `s3://${bucket}/${prefix}`
    this.prefix = prefix
    this.#Bucket = bucket
    this.#concurrency = options.concurrency ?? CONCURRENCY
    this.#connection = new Connection(bucket, { ...options, concurrency: this.#concurrency }, signal)
    this.#sdk = this.#connection.sdk
    this.#signal = signal
  }

  checkPath(path: string): void {
    if (Buffer.byteLength(this.prefix + path) <= LONGEST_KEY) return
    throw new PenstockError('BAD_PATH', `The key of "${path}" is longer than ${LONGEST_KEY} bytes. Shorten it.`)
  }

  close(): void {
    this.#connection.close()
  }

  #at(path: string): { Bucket: string; Key: string } {
    return { Bucket: this.#Bucket, Key: this.prefix + path }
  }

  #objectAt(path: string, { contentType, cacheControl, note }: ObjectLabels): PutObjectRequest {
    return { ...this.#at(path), ContentType: contentType, CacheControl: cacheControl, Metadata: { penstock: note } }
  }

  #request<Result>(verb: string, path: string, send: Send<Result>, tidies?: boolean): Promise<Result> {
    return this.#connection.request(() => `${verb} ${this.name}${path}`, send, tidies)
  }

  list(): Promise<Iterable<ListedObject>> {
    return listObjects(this.#connection, { bucket: this.#Bucket, prefix: this.prefix })
  }

  get(path: string): Promise<Uint8Array | undefined> {
    return this.#request('read', path, async (client) => {
      const object = await client.send(new this.#sdk.GetObjectCommand(this.#at(path))).catch(unlessMissing)
      return object?.Body?.transformToByteArray()
    })
  }

  /** The note is stored as `x-amz-meta-penstock`. */
  noteOf(path: string): Promise<string | undefined> {
    return this.#request('read', path, async (client) => {
      const object = await client.send(new this.#sdk.HeadObjectCommand(this.#at(path))).catch(unlessMissing)
      return object?.Metadata?.penstock
    })
  }

  async put(path: string, Body: Uint8Array, labels: ObjectLabels): Promise<void> {
    const input = { ...this.#objectAt(path, labels), Body }
    await this.#request('upload', path, (client) => client.send(new this.#sdk.PutObjectCommand(input)))
  }

  /** Uploads an object in parts, holding only a few at a time. It appears only if `parts` ends without throwing. */
  async putParts(path: string, parts: AsyncIterable<Uint8Array>, labels: ObjectLabels): Promise<void> {
    const sdk = this.#sdk
    const object = this.#objectAt(path, labels)
    const { UploadId } = await this.#request('upload', path, (client) =>
      client.send(new sdk.CreateMultipartUploadCommand(object)),
    )
    const upload = { ...this.#at(path), UploadId }
    const Parts: CompletedPart[] = []
    let count = 0
    try {
      await inParallel(parts, PARTS_AT_ONCE, async (Body) => {
        const PartNumber = ++count
        const input = { ...upload, PartNumber, Body }
        const { ETag } = await this.#request('upload', path, (client) => client.send(new sdk.UploadPartCommand(input)))
        Parts[PartNumber - 1] = { ETag, PartNumber }
      })
      const input = { ...upload, MultipartUpload: { Parts } }
      await this.#request('upload', path, (client) => client.send(new sdk.CompleteMultipartUploadCommand(input)))
    } catch (error) {
      // If the answer to the last request was lost, its repeat fails although the object is there.
      const [note] = await Promise.allSettled([this.noteOf(path), this.#abandon(path, UploadId)])
      if (note.status === 'rejected' || note.value !== labels.note) throw error
    }
  }

  async #abandon(path: string, UploadId: string | undefined): Promise<void> {
    const command = new this.#sdk.AbortMultipartUploadCommand({ ...this.#at(path), UploadId })
    await this.#request('end the upload of', path, (client) => client.send(command).catch(unlessMissing), true)
  }

  /** Discards the parts of unfinished uploads to these paths, where the store and the credentials allow it. */
  async abandonParts(paths: ReadonlySet<string>): Promise<void> {
    const unlessRefused = (error: unknown): undefined => {
      if (![403, 405, 501].includes(statusOf(error) ?? 0)) throw error
    }
    let markers: { KeyMarker?: string | undefined; UploadIdMarker?: string | undefined } = {}
    for (let more = true; more;) {
      const input = { Bucket: this.#Bucket, Prefix: this.prefix, ...markers }
      const page = await this.#request('list the uploads to', '', (client) =>
        client.send(new this.#sdk.ListMultipartUploadsCommand(input)).catch(unlessRefused),
      )
      for (const { Key = '', UploadId } of page?.Uploads ?? []) {
        const path = Key.slice(this.prefix.length)
        if (paths.has(path)) await this.#abandon(path, UploadId)
      }
      const next = { KeyMarker: page?.NextKeyMarker, UploadIdMarker: page?.NextUploadIdMarker }
      const hasMoved = next.KeyMarker !== markers.KeyMarker || next.UploadIdMarker !== markers.UploadIdMarker
      more = page?.IsTruncated === true && next.KeyMarker !== undefined && hasMoved
      markers = next
    }
  }

  async delete(path: string, tidies?: boolean): Promise<void> {
    const input = this.#at(path)
    await this.#request(
      'delete',
      path,
      (client) => client.send(new this.#sdk.DeleteObjectCommand(input)).catch(unlessMissing),
      tidies,
    )
  }

  /** Deletes in batches, and one by one what a batch cannot name or the store will not take in one. */
  async deleteMany(paths: readonly string[]): Promise<void> {
    // Once a build is cancelled, only its stage is still deleted.
    const tidies = this.#signal.aborted
    const isPlain = (path: string): boolean => !UNSAFE_IN_XML.test(this.prefix + path)
    const plain = paths.filter(isPlain)
    const singles = paths.filter((path) => !isPlain(path))
    for (let start = 0; start < plain.length; start += KEYS_PER_DELETE) {
      const batch = plain.slice(start, start + KEYS_PER_DELETE)
      if (this.#takesBatches) await this.#deleteBatch(batch, tidies)
      if (!this.#takesBatches) singles.push(...batch)
    }
    await inParallel(singles, this.#concurrency, (path) => this.delete(path, tidies))
  }

  /** Stores refuse batches with many codes. If the cause is another, such as a permission, a single deletion names it. */
  readonly #unlessBatchRefused = (error: unknown): undefined => {
    if (statusOf(error) === undefined || isPassing(error) || rightRegionOf(error) !== undefined) throw error
    this.#takesBatches = false
  }

  /** The store answers 200 and lists the keys that failed. Only those are sent again. */
  #deleteBatch(paths: readonly string[], tidies?: boolean): Promise<void> {
    let Objects = paths.map((path) => ({ Key: this.prefix + path }))
    const action = (): string => {
      const first = `s3://${this.#Bucket}/${Objects[0]?.Key}`
      return `delete ${first}${Objects.length > 1 ? ` and ${Objects.length - 1} more` : ''}`
    }
    const send = async (client: S3Client): Promise<void> => {
      const command = new this.#sdk.DeleteObjectsCommand({ Bucket: this.#Bucket, Delete: { Objects, Quiet: true } })
      const answer = await client.send(command).catch(this.#unlessBatchRefused)
      const Errors = answer?.Errors ?? []
      const failed = new Set(Errors.filter(({ Code }) => Code !== 'NoSuchKey').map(({ Key }) => Key))
      if (failed.size === 0) return
      const left = Objects.filter(({ Key }) => failed.has(Key))
      if (left.length === failed.size) Objects = left
      const errors = Errors.filter(({ Key }) => failed.has(Key)).map(({ Code, Message }) =>
        Object.assign(new Error(Message), { name: Code }),
      )
      throw errors.find(isPassing) ?? errors[0]
    }
    return this.#connection.request(action, send, tidies)
  }
}
