import type { Writable } from 'node:stream'
import { messageOf, PenstockError } from '../lib/contracts/error.js'
import type { OutputFile, Writer } from '../lib/contracts/writer.js'

/** The options of `writeStream`. */
export interface WriteStreamOptions {
  /** End the stream after the last page. The default is `true`, but for `process.stdout` and `process.stderr`. */
  end?: boolean | undefined
}

/** Sends the pages to a stream, one after another in route order. Files that middlewares add are left out. */
export function writeStream(writable: NodeJS.WritableStream, options: WriteStreamOptions = {}): Writer {
  if (typeof writable?.write !== 'function') {
    throw new PenstockError('BAD_OPTION', 'writeStream needs a writable stream, such as process.stdout.')
  }
  const stream = writable as Writable
  const ends = options.end ?? (writable !== process.stdout && writable !== process.stderr)
  let written: string[] = []
  let queue: Promise<void> = Promise.resolve()
  let failure: Error | undefined
  let interrupt: ((error: Error) => void) | undefined
  let signal: AbortSignal | undefined

  function fail(cause: unknown): void {
    failure ??= new PenstockError('WRITE_FAILED', `The output stream failed: ${messageOf(cause)}`, { cause })
    interrupt?.(failure)
  }
  const onClose = (): void => fail(new Error('it was closed before the last page.'))
  const onAbort = (): void => fail(signal?.reason)

  /** A stream that is destroyed need not call back, so its events settle the wait too. */
  function settled(start: (done: (error?: Error | null) => void) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      if (failure) return reject(failure)
      interrupt = reject
      start((error) => (error ? fail(error) : resolve()))
    })
  }

  async function send(file: OutputFile): Promise<void> {
    const contents = file.contents ?? (await file.bytes())
    await settled((done) => stream.write(typeof contents === 'string' ? Buffer.from(contents) : contents, done))
    written.push(file.path)
  }

  function release(): void {
    signal?.removeEventListener('abort', onAbort)
    stream.off('close', onClose)
    // A stream emits its error after it has called back, and one that nobody hears ends the process.
    if (!failure) stream.off('error', fail)
  }

  return {
    ephemeral: true,
    open(session) {
      written = []
      queue = Promise.resolve()
      failure = undefined
      signal = session.signal
      signal.addEventListener('abort', onAbort)
      stream.off('error', fail).on('error', fail).on('close', onClose)
    },
    write(file) {
      return file.route === null ? Promise.resolve() : (queue = queue.then(() => send(file)))
    },
    async commit() {
      // A duplex stream may finish only once it is read, which its owner may begin after the build.
      const waits = ends && !('readable' in stream && stream.readable)
      if (waits) await settled((done) => stream.end(done))
      else if (failure) throw failure
      else if (ends) stream.end()
      release()
      return { written, removed: [], unchanged: 0 }
    },
    abort() {
      release()
      if (ends) stream.destroy?.()
    },
  }
}
