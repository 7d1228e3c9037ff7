import type { CompletedPart, S3Client } from '@aws-sdk/client-s3'
import { unescape } from 'node:querystring'
import type { Connection } from './connection.js'
import { isPassing, statusOf } from './faults.js'
import type { Headers } from './headers.js'
import { inParallel } from '../../lib/base/in-parallel.js'
import type { Address } from './options.js'

const KEYS_PER_DELETE = 1000
const PARTS_AT_ONCE = 3
/** What XML cannot carry, or a store may trim from it. */
const UNSAFE_IN_XML = /[\0-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]|^ | $/

/** An object as a listing shows it. */
export interface Listed {
  size: number
  /** When it was stored, by the store's clock. */
  time: number
}

/** An object's headers and our own note on it, which is stored as `x-amz-meta-penstock`. */
export interface Labels extends Headers {
  note: string
}

/** Rethrows all but "no such object". */
function unlessMissing(error: unknown): undefined {
  if (statusOf(error) !== 404 || (error as Error).name === 'NoSuchBucket') throw error
}

/** The part of a bucket under a prefix. Every path is relative to that, so nothing outside it can be touched. */
export class Bucket {
  readonly prefix: string
  readonly #Bucket: string
  readonly #connection: Connection
  readonly #sdk: Connection['sdk']

  constructor(connection: Connection, { bucket, prefix }: Address) {
    this.prefix = prefix
    this.#Bucket = bucket
    this.#connection = connection
    this.#sdk = connection.sdk
  }

  urlOf(path: string): string {
    return `s3://${this.#Bucket}/${this.prefix}${path}`
  }

  #at(path: string): { Bucket: string; Key: string } {
    return { Bucket: this.#Bucket, Key: this.prefix + path }
  }

  #objectAt(
    path: string,
    { note, ...headers }: Labels,
  ): Headers & { Bucket: string; Key: string; Metadata: { penstock: string } } {
    return { ...this.#at(path), ...headers, Metadata: { penstock: note } }
  }

  #request<Result>(
    verb: string,
    path: string,
    send: (client: S3Client) => Promise<Result>,
    tidies?: boolean,
  ): Promise<Result> {
    return this.#connection.request(() => `${verb} ${this.urlOf(path)}`, send, tidies)
  }

  async list(): Promise<Map<string, Listed>> {
    const objects = new Map<string, Listed>()
    let ContinuationToken: string | undefined
    do {
      const input = { Bucket: this.#Bucket, Prefix: this.prefix, EncodingType: 'url' as const, ContinuationToken }
      const page = await this.#request('list', '', (client) => client.send(new this.#sdk.ListObjectsV2Command(input)))
      for (const { Key = '', Size = 0, LastModified } of page.Contents ?? []) {
        const key = page.EncodingType === 'url' ? decodeKey(Key) : Key
        if (key.startsWith(this.prefix))
          objects.set(key.slice(this.prefix.length), { size: Size, time: Number(LastModified) })
      }
      ContinuationToken = page.IsTruncated ? page.NextContinuationToken : undefined
    } while (ContinuationToken)
    return objects
  }

  /** An object's bytes and our note on it, or `undefined` if there is no such object. */
  get(path: string): Promise<{ bytes: Buffer; note: string | undefined } | undefined> {
    return this.#request('read', path, async (client) => {
      const object = await client.send(new this.#sdk.GetObjectCommand(this.#at(path))).catch(unlessMissing)
      const bytes = await object?.Body?.transformToByteArray()
      return (
        bytes && { bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), note: object?.Metadata?.penstock }
      )
    })
  }

  /** Our note on an object, if there is such an object and it has one. */
  noteOf(path: string): Promise<string | undefined> {
    return this.#request('read', path, async (client) => {
      const object = await client.send(new this.#sdk.HeadObjectCommand(this.#at(path))).catch(unlessMissing)
      return object?.Metadata?.penstock
    })
  }

  async put(path: string, Body: Uint8Array, labels: Labels): Promise<void> {
    const input = { ...this.#objectAt(path, labels), Body }
    await this.#request('upload', path, (client) => client.send(new this.#sdk.PutObjectCommand(input)))
  }

  /** Uploads an object in parts, holding only a few at a time. It appears only if `parts` ends without throwing. */
  async putParts(path: string, parts: AsyncIterable<Uint8Array>, labels: Labels): Promise<void> {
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
  async abandonUploads(paths: ReadonlySet<string>): Promise<void> {
    const unlessRefused = (error: unknown): undefined => {
      if (![403, 405, 501].includes(statusOf(error) ?? 0)) throw error
    }
    let markers = {}
    for (let more = true; more;) {
      const input = { Bucket: this.#Bucket, Prefix: this.prefix, ...markers }
      const page = await this.#request('list the uploads to', '', (client) =>
        client.send(new this.#sdk.ListMultipartUploadsCommand(input)).catch(unlessRefused),
      )
      for (const { Key = '', UploadId } of page?.Uploads ?? []) {
        const path = Key.slice(this.prefix.length)
        if (paths.has(path)) await this.#abandon(path, UploadId)
      }
      markers = { KeyMarker: page?.NextKeyMarker, UploadIdMarker: page?.NextUploadIdMarker }
      more = page?.IsTruncated === true
    }
  }

  /** Deletes objects. Set `tidies` to do so also after the build has been cancelled. */
  async delete(paths: readonly string[], tidies?: boolean): Promise<void> {
    const isPlain = (path: string): boolean => !UNSAFE_IN_XML.test(this.prefix + path)
    const plain = paths.filter(isPlain)
    for (let start = 0; start < plain.length; start += KEYS_PER_DELETE) {
      await this.#deleteBatch(plain.slice(start, start + KEYS_PER_DELETE), tidies)
    }
    for (const path of paths.filter((path) => !isPlain(path))) {
      await this.#request(
        'delete',
        path,
        (client) => client.send(new this.#sdk.DeleteObjectCommand(this.#at(path))),
        tidies,
      )
    }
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
      const { Errors = [] } = await client.send(command)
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

/** Some stores write a space as `+`, and all write a real `+` as `%2B`. Bytes that are not UTF-8 are not an error. */
function decodeKey(key: string): string {
  return unescape(key.replaceAll('+', ' '))
}
