import type { Readable, Writable } from 'node:stream'
import { createGzip } from 'node:zlib'
import { turns } from '../../lib/base/turns.js'
import type { Changes, OutputFile, WriterSession } from '../../lib/contracts/writer.js'
import { type Sink, streamSink } from '../stream/sink.js'
import { fileSink, guardArchive } from './file-sink.js'
import { type ArchiveFormat, entryTime, type WriteArchiveOptions } from './options.js'
import type { Packer } from './packer.js'

/** The sink of a dry run. */
const NOWHERE: Sink = { write() {}, commit() {}, abort() {} }

async function createPacker(format: ArchiveFormat): Promise<Packer> {
  if (format === 'zip') return (await import('./zip.js')).zipPacker(entryTime())
  return (await import('./tar.js')).tarPacker(entryTime())
}

function gzipped(bytes: Readable): Readable {
  const gzip = createGzip()
  bytes.on('error', (error) => gzip.destroy(error))
  return bytes.pipe(gzip)
}

/** One build's archive. Files are packed in the order in which they come, each as soon as the sink has room. */
export class Archive {
  readonly #packer: Packer
  readonly #sink: Sink
  readonly #signal: AbortSignal
  readonly #inTurn = turns()
  readonly #written: string[] = []
  readonly #bytes: Readable
  /** Settles when the last byte is in the sink, or the archive has failed. */
  readonly #drained: Promise<void>
  #failure: Error | undefined
  /** Ends the wait for the file that is being packed. */
  #interrupt: ((error: Error) => void) | undefined

  /** Starts an archive in a file, given by its absolute path, or in a stream. */
  static async open(
    target: string | Writable,
    { format, end, dryRun }: WriteArchiveOptions & { format: ArchiveFormat },
    session: WriterSession,
  ): Promise<Archive> {
    if (typeof target === 'string') guardArchive(target, session)
    const packer = await createPacker(format)
    let sink = NOWHERE
    if (!dryRun)
      sink = typeof target === 'string' ? await fileSink(target, session.root) : streamSink(target, end, session.signal)
    return new Archive(packer, format === 'tar.gz' ? gzipped(packer.bytes) : packer.bytes, sink, session.signal)
  }

  private constructor(packer: Packer, bytes: Readable, sink: Sink, signal: AbortSignal) {
    this.#packer = packer
    this.#bytes = bytes
    this.#sink = sink
    this.#signal = signal
    this.#drained = this.#drain().catch((error: Error) => this.#fail(error))
  }

  async #drain(): Promise<void> {
    // If the sink fails, the packer must outlive it, or the packer's error would be the first.
    for await (const chunk of this.#bytes.iterator({ destroyOnReturn: false })) await this.#sink.write(chunk)
  }

  #fail(error: Error): void {
    this.#failure ??= error
    this.#interrupt?.(this.#failure)
    for (const stream of [this.#packer.bytes, this.#bytes]) stream.on('error', () => {}).destroy()
  }

  add(file: OutputFile): Promise<void> {
    return this.#inTurn(async () => {
      this.#signal.throwIfAborted()
      if (this.#failure) throw this.#failure
      await new Promise<void>((resolve, reject) => {
        this.#interrupt = reject
        this.#packer.add(file).then(resolve, (error: Error) => this.#fail(error))
      })
      this.#written.push(file.path)
    })
  }

  async commit(): Promise<Changes> {
    if (this.#failure === undefined) this.#packer.finish()
    await this.#drained
    if (this.#failure) throw this.#failure
    await this.#sink.commit()
    return { written: this.#written, removed: [], unchanged: 0 }
  }

  /** Stops without the archive's ending, so that no reader takes a part for the whole. */
  abort(error: Error): void {
    this.#fail(error)
    this.#sink.abort()
  }
}
