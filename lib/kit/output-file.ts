import fs from 'node:fs'
import type { Readable } from 'node:stream'
import { createDigest } from '../base/digest.js'
import { lazy } from '../base/package.js'
import { readFailure, sourceChanged } from '../base/read-failure.js'
import type { Body } from '../contracts/render-pool.js'
import type { FileSummary, OutputFile } from '../contracts/writer.js'

const streams = lazy<typeof import('node:stream')>('node:stream')

/** An output's fields, but for its bytes. */
export type FileFields = FileSummary & Pick<OutputFile, 'source' | 'destination' | 'route'>

/** A byte stream that gives the chunks. */
export function streamOf(chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Readable {
  return streams().Readable.from(chunks, { objectMode: false })
}

/** Whether contents are text or bytes, and not a staged file. */
export function isInMemory(body: Body): body is string | Uint8Array {
  return typeof body === 'string' || body instanceof Uint8Array
}

/** An output whose bytes are in memory, on the stage or, given only their number, in its source. */
export class Output implements OutputFile {
  readonly path: string
  readonly destination: string
  readonly route: string | null
  readonly source: string | null
  readonly contentType: string
  readonly immutable: boolean
  readonly hash: string
  readonly contents: string | Uint8Array | undefined
  readonly staged: string | undefined
  #size: number | undefined
  #stream: Readable | undefined

  constructor(fields: FileFields, body: Body | number) {
    this.path = fields.path
    this.destination = fields.destination
    this.route = fields.route
    this.source = fields.source
    this.contentType = fields.contentType
    this.immutable = fields.immutable
    this.hash = fields.hash
    if (typeof body === 'number') this.#size = body
    else if (isInMemory(body)) this.contents = body
    else {
      this.staged = body.file
      this.#size = body.size
    }
  }

  get size(): number {
    this.#size ??= Buffer.byteLength(this.contents ?? '')
    return this.#size
  }

  get stream(): Readable {
    if (!this.#stream?.readable) this.#stream = streamOf(this.#chunks())
    return this.#stream
  }

  async bytes(): Promise<Buffer> {
    if (this.contents !== undefined) return Buffer.from(this.contents)
    const chunks: Uint8Array[] = []
    for await (const chunk of this.#chunks()) chunks.push(chunk)
    return Buffer.concat(chunks)
  }

  async *#chunks(): AsyncGenerator<Uint8Array> {
    if (this.contents !== undefined) return yield Buffer.from(this.contents)
    const source = this.staged ?? (this.source as string)
    const digest = createDigest()
    let last: Buffer | undefined
    try {
      for await (const chunk of fs.createReadStream(source, { highWaterMark: 2 ** 18 }) as AsyncIterable<Buffer>) {
        digest.update(chunk)
        if (last) yield last
        last = chunk
      }
    } catch (error) {
      throw readFailure(error, source)
    }
    // The last chunk is held back, so that a reader that counts bytes cannot take a changed file for a whole one.
    if (digest.finish() !== this.hash) throw sourceChanged(source)
    if (last) yield last
  }
}
