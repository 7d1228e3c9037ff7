import type { Writable } from 'node:stream'
import { checkOptions } from '../lib/base/options.js'
import { PenstockError } from '../lib/contracts/error.js'
import type { OutputFile, Writer } from '../lib/contracts/writer.js'
import { type Sink, streamSink } from './stream/sink.js'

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
  let written: string[] = []
  let queue: Promise<void> = Promise.resolve()
  let sink: Sink | undefined

  /** A writer that wraps this one may pass on `write` alone. */
  function opened(): Sink {
    sink ??= streamSink(writable as Writable, options.end, new AbortController().signal)
    return sink
  }

  async function send(file: OutputFile): Promise<void> {
    await opened().write(await file.bytes())
    written.push(file.path)
  }

  return {
    ephemeral: true,
    open(session) {
      checkOptions(session, 'writeStream()', options, { end: true })
      written = []
      queue = Promise.resolve()
      sink = streamSink(writable as Writable, options.end, session.signal)
    },
    write(file) {
      if (file.route === null) return Promise.resolve()
      queue = queue.then(() => send(file))
      return queue
    },
    async commit() {
      await opened().commit()
      return { written, removed: [], unchanged: 0 }
    },
    abort: () => sink?.abort(),
  }
}
