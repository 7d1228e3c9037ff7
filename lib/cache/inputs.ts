import fs from 'node:fs'
import path from 'node:path'
import { createDigest, digestOf } from '../base/digest.js'
import { codeOf, PenstockError } from '../contracts/error.js'
import { projectPath } from '../base/paths.js'
import { readFailure, sourceChanged } from '../base/read-failure.js'
import { isPlain } from '../base/signature.js'
import { type FileFacts, type Source, stampOf } from '../base/stamp.js'
import type { Store } from './store.js'
import { fieldsOf, keyOf, type Table } from './table.js'

const MEGABYTE = 2 ** 20
const LARGEST_SOURCE = 256 * MEGABYTE
const MOST_RETAINED = 64 * MEGABYTE
const MOST_IN_FOLDERS = 50_000
/** What holding a buffer costs, besides its bytes. */
const BUFFER_COST = 256

/** The digest of a dependency that does not exist. */
export const MISSING = 'missing'
/** The digest of a dependency that cannot be read or holds too many files, and so cannot be compared. */
export const UNKNOWN = 'unknown'

/** A file's text as it would be if it were saved. */
export interface Overlay {
  file: string
  text: string
}

/** What another thread has found out about the files of a table. */
interface Ahead {
  table: Table
  /** By the index of the last build's row. */
  factsOf(index: number): FileFacts | undefined
  read(file: string): Source | undefined
}

/** The files that a build reads. One whose stamp is as it was in the last build is not read again. */
export class Inputs {
  ahead: Ahead | undefined
  private readonly startedAt = Date.now()
  private readonly retained = new Map<string, Buffer>()
  private retainedSize = 0
  private readonly dependencies = new Map<string, string>()
  /** The latest function that was given to `remember`, by the table's name. */
  private readonly parsers = new Map<string, (bytes: Buffer, file: string) => unknown>()

  constructor(
    private readonly store: Store,
    private readonly overlay?: Overlay,
  ) {}

  /** See `Context.remember`. */
  remember<Value>(
    name: string,
    file: string,
    parse: (bytes: Buffer, file: string) => Value,
  ): { digest: string; value: Value } {
    if (this.overlay && path.resolve(file) === path.resolve(this.overlay.file)) {
      const bytes = Buffer.from(this.overlay.text)
      this.retained.set(digestOf(bytes), bytes)
      return { digest: digestOf(bytes), value: parse(bytes, file) }
    }
    this.parsers.set(name, parse)
    const table = this.store.table(name)
    const row = table.find(file)
    const [knownStamp, knownDigest, knownJson] = fieldsOf(row)
    const ahead = this.ahead?.table === table ? this.ahead : undefined
    if (row !== undefined && Number(knownStamp) === stampOf(ahead?.factsOf(table.cursor - 1) ?? statOf(file))) {
      table.rows.push(row)
      return { digest: knownDigest as string, value: JSON.parse(knownJson as string) as Value }
    }
    const { bytes, facts, digest } = ahead?.read(file) ?? readSource(file)
    this.retainedSize += bytes.length + BUFFER_COST
    if (this.retainedSize < MOST_RETAINED) this.retained.set(digest, bytes)
    let json = knownJson as string
    if (digest !== knownDigest || json === '') {
      const value = parse(bytes, file)
      if (!isJson(value)) {
        table.put(file, -1, digest, '')
        return { digest, value }
      }
      json = JSON.stringify(value)
    }
    table.put(file, stampOf(facts, this.startedAt), digest, json)
    return { digest, value: JSON.parse(json) as Value }
  }

  /** Forgets the bytes that were read, and starts the store's tables afresh. Call it once the store is saved. */
  rewind(): void {
    this.retained.clear()
    this.ahead = undefined
    this.store.rewind()
  }

  /** After `rewind`, the digest that a file has now, if one table remembers it and it still parses to the same value. */
  digestIfAlike(file: string): string | undefined {
    const [known, other] = [...this.parsers].flatMap(([name, parse]) => {
      const row = this.store.table(name).find(file)
      return row === undefined ? [] : { parse, json: fieldsOf(row)[2] }
    })
    if (known === undefined || other !== undefined) return undefined
    try {
      // A hard link is another source, of which no watcher tells.
      if (statOf(file).nlink > 1) return undefined
      const { bytes, digest } = readSource(file)
      return JSON.stringify(known.parse(bytes, file)) === known.json ? digest : undefined
    } catch {
      // The build that follows meets the same fault, and reports it.
      return undefined
    }
  }

  /** See `Context.reread`. */
  reread(file: string, digest: string): Buffer {
    const retained = this.retained.get(digest)
    if (retained) return retained
    const source = readSource(file)
    if (source.digest !== digest) throw sourceChanged(file)
    return source.bytes
  }

  /** Each file that was remembered, with its digest. */
  remembered(): [file: string, digest: string][] {
    return [...this.parsers.keys()].flatMap((name) =>
      this.store.table(name).rows.map((row): [string, string] => [projectPath(keyOf(row)), fieldsOf(row)[1] as string]),
    )
  }

  /** The digest and size of a file of any size. */
  summarize(file: string): { digest: string; size: number } {
    const stats = statOf(file)
    if (!stats.isFile()) throw readFailure({ code: 'EISDIR' }, file)
    const table = this.store.table('digests')
    const [knownStamp, knownDigest] = fieldsOf(table.find(file))
    const digest = Number(knownStamp) === stampOf(stats) ? (knownDigest as string) : digestFile(file, stats.size)
    table.put(file, stampOf(stats, this.startedAt), digest)
    return { digest, size: stats.size }
  }

  /** A file's or a folder's digest as this build first saw it, or `MISSING` or `UNKNOWN`. */
  dependency(file: string): string {
    let digest = this.dependencies.get(file)
    if (digest !== undefined) return digest
    try {
      if (!fs.existsSync(file)) digest = MISSING
      else digest = statOf(file).isDirectory() ? this.digestFolder(file) : this.summarize(file).digest
    } catch (error) {
      if (codeOf(error) === undefined) throw error
      digest = UNKNOWN
    }
    this.dependencies.set(file, digest)
    return digest
  }

  private digestFolder(folder: string): string {
    if (this.dependencies.size > MOST_IN_FOLDERS) return UNKNOWN
    const names = fs.readdirSync(folder).sort()
    const digests = names.map((name) => this.dependency(`${folder}/${name}`))
    return digests.includes(UNKNOWN) ? UNKNOWN : digestOf(JSON.stringify([names, digests]))
  }
}

function statOf(file: string): fs.Stats {
  try {
    return fs.statSync(file)
  } catch (error) {
    throw readFailure(error, file)
  }
}

function withFile<Result>(file: string, use: (descriptor: number) => Result): Result {
  let descriptor: number | undefined
  try {
    descriptor = fs.openSync(file, 'r')
    return use(descriptor)
  } catch (error) {
    throw readFailure(error, file)
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor)
  }
}

function readSource(file: string): Source {
  return withFile(file, (descriptor) => {
    const stats = fs.fstatSync(descriptor)
    if (stats.size > LARGEST_SOURCE) {
      const reason = `This file is over ${LARGEST_SOURCE / MEGABYTE} MB, too large for a source. Split it, or copy it as it is.`
      throw new PenstockError('TOO_LARGE', reason, { file })
    }
    const bytes = Buffer.allocUnsafe(stats.size)
    for (let filled = 0; filled < bytes.length;) {
      const count = fs.readSync(descriptor, bytes, filled, bytes.length - filled, filled)
      if (count === 0) throw sourceChanged(file)
      filled += count
    }
    return { bytes, facts: stats, digest: digestOf(bytes) }
  })
}

function digestFile(file: string, size: number): string {
  return withFile(file, (descriptor) => {
    const digest = createDigest()
    const chunk = Buffer.allocUnsafe(Math.min(size + 1, MEGABYTE))
    for (let count = fs.readSync(descriptor, chunk); count > 0; count = fs.readSync(descriptor, chunk))
      digest.update(chunk.subarray(0, count))
    return digest.finish()
  })
}

/** Whether JSON gives the value back, but for properties that are `undefined`. */
function isJson(value: unknown, depth = 0): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0)
  if (depth > 200 || !isPlain(value)) return false
  if (Array.isArray(value)) return value.every((item) => isJson(item, depth + 1))
  for (const key in value) if (value[key] !== undefined && !isJson(value[key], depth + 1)) return false
  return true
}
