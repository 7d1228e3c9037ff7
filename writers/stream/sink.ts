import type { Writable } from 'node:stream'
import { messageOf, PenstockError } from '../../lib/contracts/error.js'

/** Where one build's bytes go. */
export interface Sink {
  /** Resolves when there is room for more. */
  write(chunk: Buffer): void | Promise<void>
  /** Called after the last byte. */
  commit(): void | Promise<void>
  /** Called in place of `commit`, or after one that failed. */
  abort(): void
}

function ignore(): void {}

/** Writes to a stream, and waits for a slow reader. If it is to `end` the stream, it also destroys it after a failure. */
export function streamSink(stream: Writable, end: boolean | undefined, signal: AbortSignal): Sink {
  const ends = end ?? (stream !== process.stdout && stream !== process.stderr)
  let failure: Error | undefined
  let interrupt: ((error: Error) => void) | undefined

  function fail(cause: unknown): void {
    failure ??= new PenstockError('WRITE_FAILED', `The output stream failed: ${messageOf(cause)}`, { cause })
    interrupt?.(failure)
  }
  const onClose = (): void => fail(new Error('it was closed before the last page.'))
  const onAbort = (): void => fail(signal.reason)

  /** A stream that is destroyed need not call back, so its events settle the wait too. */
  function settled(start: (done: (error?: Error | null) => void) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      if (failure) return reject(failure)
      interrupt = reject
      start((error) => (error ? fail(error) : resolve()))
    })
  }

  function release(): void {
    signal.removeEventListener('abort', onAbort)
    stream.off('close', onClose)
    stream.off('error', fail)
    // A stream emits its error after it has called back, and one that nobody hears ends the process.
    if (failure) stream.off('error', ignore).on('error', ignore)
  }

  signal.addEventListener('abort', onAbort)
  stream.off('error', ignore).on('error', fail).on('close', onClose)
  return {
    write: (chunk) => settled((done) => stream.write(chunk, done)),
    async commit() {
      // A duplex stream may finish only once it is read, which its owner may begin after the build.
      const waits = ends && !('readable' in stream && stream.readable)
      if (waits) await settled((done) => stream.end(done))
      else if (failure) throw failure
      else if (ends) stream.end()
      release()
    },
    abort() {
      release()
      if (ends) stream.destroy?.()
    },
  }
}
