import fs from 'node:fs'
import { EOL } from 'node:os'
import { Readable } from 'node:stream'
import { codeOf, isPenstockError, messageOf, PenstockError } from '../contracts/error.js'
import { decodeAsSaved, MOST_TEXT_BYTES } from './decode.js'
import { readFailure } from '../base/read-failure.js'
import { walk, type WalkEntry } from './walk.js'

const CHUNK = 64 * 1024
/** Reads are synchronous, which costs far less, so the rest of the process gets a turn after this many. */
const READS_PER_TURN = 64
const BYTE_ORDER_MARK = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/

/** The options of `Pedantry`. */
export interface PedantryOptions {
  /** Read each folder backwards. `index.md` stays first and `footer.md` last. */
  reverse?: boolean | undefined
  /** Put `sep` between files. */
  addNewLine?: boolean | undefined
  /** Put `sep` twice between files, unless `addNewLine` is set too. */
  addBlankLine?: boolean | undefined
  /** What `addNewLine` and `addBlankLine` put in. The default is the system's line end. */
  sep?: string | undefined
  /** Give `{ file, data }` objects. A separator's `file` is `'separator'`. */
  includeFilename?: boolean | undefined
  /** Leave out files and folders whose names start with a dot. */
  ignoreHidden?: boolean | undefined
  /** @internal Return `true` to leave out a file or a folder. */
  skip?: ((entry: WalkEntry) => boolean) | undefined
}

/** What `Pedantry` gives with `includeFilename`. */
export interface PedantryChunk {
  /** The file's path, joined with the source folder. */
  file: string
  /** The file's text. A file of over 64 MiB comes in several parts. */
  data: string
}

/** The length of `bytes` without a UTF-8 character that is cut off at the end. */
function wholeLength(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back] as number
    if (byte < 0x80) break
    if (byte >= 0xc0) return back < Math.clz32(~byte << 24) ? bytes.length - back : bytes.length
  }
  return bytes.length
}

function* readChunks(descriptor: number, size: number): Generator<Buffer> {
  for (let position = 0; position < size;) {
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK, size - position))
    const bytes = buffer.subarray(0, fs.readSync(descriptor, buffer, 0, buffer.length, position))
    if (bytes.length === 0) return
    const length = bytes.length === CHUNK ? wholeLength(bytes) : bytes.length
    position += length
    yield bytes.subarray(0, length)
  }
}

/** A file's bytes as they are. It comes as one decoded text where text is wanted or a byte order mark says that it is. */
function* readFile(file: string, asText: boolean): Generator<Buffer | string> {
  let descriptor: number | undefined
  try {
    descriptor = fs.openSync(file, 'r')
    const { size } = fs.fstatSync(descriptor)
    let mayDecode = size <= MOST_TEXT_BYTES
    for (const chunk of readChunks(descriptor, size)) {
      if (mayDecode && (asText || BYTE_ORDER_MARK.test(chunk.toString('latin1', 0, 3)))) {
        const { text } = decodeAsSaved(chunk.length === size ? chunk : fs.readFileSync(descriptor), file)
        if (text !== '') yield text
        return
      }
      mayDecode = false
      yield chunk
    }
  } catch (error) {
    throw isPenstockError(error) ? error : readFailure(error, file)
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor)
  }
}

/** The messages are those that programs written for the pedantry package test for. */
function checkSource(source: string): void {
  if (!source) throw new PenstockError('USAGE', 'Please specify a path to the directory')
  try {
    fs.lstatSync(source)
    if (fs.statSync(source).isDirectory()) return
  } catch (cause) {
    throw new PenstockError(codeOf(cause) ?? 'READ_FAILED', messageOf(cause), { cause })
  }
  throw new PenstockError('ENOTDIR', 'Path is not a directory')
}

/** A link that is broken or leads round in a loop has nothing to add to the stream. */
function ignoreBadLinks(fault: PenstockError): void {
  if (fault.code !== 'BROKEN_LINK' && fault.code !== 'LINK_LOOP') throw fault
}

/**
 * Streams all the files under a folder in reading order: in each folder `index.md`, then files and folders by name with
 * numbers as numbers, then `footer.md`. It emits `file`, with the path relative to the folder, as it starts on each.
 */
export class Pedantry extends Readable {
  /** @internal `require` gives the class itself, and this lets it be taken by name too. */
  static readonly Pedantry = this
  /** The folder, as it was given. */
  readonly source: string
  readonly #pieces: Generator<Buffer | PedantryChunk | undefined>
  readonly #options: PedantryOptions
  #reads = 0

  constructor(source: string, options: PedantryOptions = {}) {
    super({ objectMode: Boolean(options.includeFilename) })
    this.source = source
    this.#options = { ...options }
    this.#pieces = this.#readAll()
    // Filling the buffer at once lets a program that only listens for `file` or `error` hear them.
    process.nextTick(() => this.read(0))
  }

  /** @internal Walks afresh, with this stream's options and without touching the stream. */
  listFiles(): Iterable<WalkEntry> {
    const { reverse, ignoreHidden, skip } = this.#options
    return walk(this.source, { reverse, ignoreHidden, skip, onFault: ignoreBadLinks })
  }

  /** Yields `undefined` for each file too, so that a run of empty files cannot hold up the process. */
  *#readAll(): Generator<Buffer | PedantryChunk | undefined> {
    const { addNewLine, addBlankLine, sep = EOL } = this.#options
    const separator = addNewLine ? sep : addBlankLine ? sep + sep : ''
    const wrap = (file: string, data: Buffer | string): Buffer | PedantryChunk =>
      this.readableObjectMode ? { file, data: data.toString() } : typeof data === 'string' ? Buffer.from(data) : data
    checkSource(this.source)
    let isFirst = true
    for (const { file, path } of this.listFiles()) {
      this.emit('file', file)
      yield isFirst || separator === '' ? undefined : wrap('separator', separator)
      isFirst = false
      for (const data of readFile(path, this.readableObjectMode)) yield wrap(path, data)
    }
  }

  /** @internal */
  override _read(): void {
    while (!this.destroyed) {
      if (++this.#reads % READS_PER_TURN === 0) return void setImmediate(() => this._read())
      let step: IteratorResult<unknown>
      try {
        step = this.#pieces.next()
      } catch (error) {
        return void this.destroy(error as Error)
      }
      if (step.done) return void this.push(null)
      if (step.value !== undefined) return void this.push(step.value)
    }
  }

  /** @internal */
  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    // A `file` listener may be the caller, and a generator cannot be closed while it runs.
    process.nextTick(() => {
      this.#pieces.return(undefined)
      callback(error)
    })
  }
}
