import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { digestOf } from '../base/digest.js'
import { codeOf } from '../contracts/error.js'
import type { Body } from '../contracts/render-pool.js'

const BUFFER_SIZE = 2 ** 20
/** UTF-8 takes at most this many bytes for each unit of a string. */
const MOST_BYTES = 3

/** Some contents, or the file that holds them, and their digest. */
export interface Hashed {
  hash: string
  body: Body
}

/** Puts what a thread has made on a writer's stage. It gets into the site only if the main thread hands it to the writer. */
export class Stager {
  private readonly buffer = Buffer.allocUnsafeSlow(BUFFER_SIZE)
  private readonly prefix: string
  private count = 0

  constructor(folder: string) {
    this.prefix = path.join(folder, `${randomUUID().slice(0, 8)}-`)
  }

  stage(contents: string | Uint8Array): Hashed {
    const bytes = typeof contents === 'string' ? this.encode(contents) : contents
    const hash = digestOf(bytes)
    const file = this.prefix + this.count++
    try {
      fs.writeFileSync(file, bytes)
      return { hash, body: { file, size: bytes.length } }
    } catch (error) {
      if (codeOf(error) === undefined) throw error
      // The writer will meet the same fault, such as a full disk, and can explain it.
      return { hash, body: contents }
    }
  }

  private encode(text: string): Buffer {
    if (text.length * MOST_BYTES > BUFFER_SIZE) return Buffer.from(text)
    return this.buffer.subarray(0, this.buffer.write(text))
  }
}
