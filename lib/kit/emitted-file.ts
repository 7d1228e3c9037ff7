import fs from 'node:fs'
import type { Inputs } from '../cache/inputs.js'
import type { Results } from '../cache/results.js'
import type { Store } from '../cache/store.js'
import type { EmittedFile } from '../contracts/context.js'
import { digestOf } from '../base/digest.js'
import { PenstockError, toPenstockError } from '../contracts/error.js'
import { contentTypeOf } from '../base/route.js'
import { readFailure } from '../base/read-failure.js'
import type { FileSummary, OutputFile } from '../contracts/writer.js'
import { KeyedFile } from './keyed-file.js'
import { Output, streamOf } from './output-file.js'

/** Larger files are copied as streams. */
const LARGEST_IN_MEMORY = 2 ** 20

type Contents = string | Uint8Array

const adopted = new WeakMap<EmittedFile, { captured?: Promise<Buffer> }>()

/**
 * Makes an entry of `context._files` readable any number of times. A stream that it is given is read at once, and its
 * `stream` gives a new one each time, since stakit's plugins consume the streams of files that are still to be written.
 */
export function adopt(file: EmittedFile): void {
  if (adopted.has(file)) return
  if (typeof file?.destination !== 'string') {
    throw new PenstockError('BAD_FILE', 'A middleware added a file with no destination. Give its place in the site.')
  }
  const held: { captured?: Promise<Buffer> } = {}
  const set = (stream: EmittedFile['stream']): void => {
    if (!stream) return
    held.captured = capture(stream)
    // The fault is reported when the file is written.
    held.captured.catch(() => undefined)
  }
  const get = (): NodeJS.ReadableStream => {
    const { captured } = held
    return streamOf(
      (async function* (): AsyncGenerator<Uint8Array> {
        const contents = await (captured ?? madeContents(file))
        if (contents === undefined) yield* fs.createReadStream(file.source as string)
        else yield Buffer.from(contents)
      })(),
    )
  }
  set(file.stream)
  adopted.set(file, held)
  Object.defineProperty(file, 'stream', { get, set, enumerable: false, configurable: true })
}

/** What to call an emitted file in an error. */
export function originOf(file: EmittedFile): string {
  return file.origin ?? file.source ?? 'a file that a middleware added'
}

/** What a writer is told of an emitted file. */
export function summaryOf(file: EmittedFile, path: string, hash: string): FileSummary {
  const { immutable = false, contentType = contentTypeOf(path) } = file
  return { path, hash, immutable, contentType }
}

/** The output for an emitted file, or `undefined` if `keep` says that the writer has it. */
export async function outputOf(
  file: EmittedFile,
  path: string,
  run: { inputs: Inputs; results: Results; store: Store },
  keep: (summary: FileSummary) => boolean,
  make: typeof madeContents = madeContents,
): Promise<OutputFile | undefined> {
  adopt(file)
  const { inputs } = run
  const { destination, source = null } = file
  const fields = { ...summaryOf(file, path, ''), destination, source, route: null }
  try {
    const keyed = KeyedFile.of(file, run)
    const known = keyed?.lastHash() ?? file.hash
    if (known !== undefined && keep({ ...fields, hash: known })) return void keyed?.use(known)
    const contents = await (adopted.get(file)?.captured ?? keyed?.bytes() ?? make(file))
    if (contents !== undefined) {
      fields.hash = digestOf(contents)
      keyed?.use(fields.hash)
      return keep(fields) ? undefined : new Output(fields, contents)
    }
    const { digest, size } = inputs.summarize(source as string)
    fields.hash = digest
    if (keep(fields)) return undefined
    return new Output(fields, size > LARGEST_IN_MEMORY ? size : inputs.reread(source as string, digest))
  } catch (error) {
    throw source === null ? toPenstockError(error, 'FILE_FAILED', { route: destination }) : readFailure(error, source)
  }
}

/** A file's text or bytes, or `undefined` for a copy. */
export async function madeContents({ contents, source, destination }: EmittedFile): Promise<Contents | undefined> {
  const made = typeof contents === 'function' ? await contents() : contents
  if (typeof made === 'string' || made instanceof Uint8Array) return made
  if (contents === undefined && typeof source === 'string') return undefined
  const reason = `A middleware added ${destination} with nothing to put in it. Give a source, or text or bytes as contents.`
  throw new PenstockError('BAD_FILE', reason)
}

/** Reads a stream whole. It listens and does not iterate, since the streams of older packages cannot be iterated. */
export function capture(stream: NodeJS.ReadableStream): Promise<Buffer> {
  const chunks: Buffer[] = []
  return new Promise((resolve, reject) => {
    stream.on('error', reject)
    stream.on('end', () => resolve(Buffer.concat(chunks)))
    stream.on('close', () => setImmediate(reject, new Error('Its stream closed before its end.')))
    stream.on('data', (chunk: Contents) => chunks.push(Buffer.from(chunk)))
    stream.resume()
  })
}
