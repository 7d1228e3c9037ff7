import type { Readable } from 'node:stream'
import { lazy } from '../base/package.js'
import type { OutputOptions, Report } from '../contracts/report.js'
import type { OutputFile, Writer } from '../contracts/writer.js'

const streams = lazy<typeof import('node:stream')>('node:stream')

/** A site's files as an object-mode Readable. It emits `report`, with the build's report, before it ends. */
export interface FileStream extends Readable {
  [Symbol.asyncIterator](): NodeJS.AsyncIterator<OutputFile>
}

/** Gives a stream that runs a build when it is first read, lets it go only as fast as it is read, and cancels it when destroyed. */
export function fileStream(
  output: (writer: Writer, options: OutputOptions) => Promise<Report>,
  options: OutputOptions,
): FileStream {
  const destroyed = new AbortController()
  const signal = options.signal ? AbortSignal.any([options.signal, destroyed.signal]) : destroyed.signal
  const waiting: (() => void)[] = []
  let building: Promise<void> | undefined

  function resume(): void {
    for (const wake of waiting.splice(0)) wake()
  }

  const writer: Writer = {
    ephemeral: true,
    open: (session) => session.signal.addEventListener('abort', resume),
    write(file) {
      // A reader that is waiting may ask for more within `push`, so the wait is set up first.
      const wanted = new Promise<void>((resolve) => waiting.push(resolve))
      if (stream.push(file)) resume()
      return wanted
    },
  }

  function end(report: Report): void {
    stream.emit('report', report)
    stream.push(null)
  }

  const stream = new (streams().Readable)({
    objectMode: true,
    read() {
      building ??= output(writer, { ...options, signal })
        .then(end)
        .catch((error: Error) => void stream.destroy(error))
      resume()
    },
    destroy(error, done) {
      destroyed.abort()
      // The stream closes only when the build has let go of its threads.
      void Promise.resolve(building).then(() => done(error))
    },
  })
  return stream
}
