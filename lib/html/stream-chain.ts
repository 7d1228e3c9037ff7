import type { PageContext, TransformEntry } from '../contracts/context.js'
import { isPenstockError, messageOf, PenstockError } from '../contracts/error.js'
import { lazy } from '../base/package.js'
import { catchThrows, labelOf, type PageStream, streamOf, wholeCharacters } from './streams.js'

interface Documentify {
  transform(make: () => PageStream): Documentify
  createPipeline(): PageStream
}

const documentify = lazy<() => Documentify>('documentify')
const readableStream = lazy<typeof import('readable-stream')>('readable-stream')

/** Sends a page through users' stream transforms. Rejects if any of them fails, or closes before its end. */
export async function runStreams(
  html: string,
  entries: readonly TransformEntry[],
  context: PageContext,
): Promise<string> {
  const factories: unknown[] = []
  for (const { fn } of entries) factories.push(await fn(context))
  const streams: PageStream[] = []
  const chunks: Buffer[] = []
  async function start(resolve: (value?: unknown) => void, reject: (error: unknown) => void): Promise<void> {
    for (const [index, entry] of entries.entries()) {
      if (index > 0) streams.push(wholeCharacters())
      const made = streamOf(entry, factories[index])
      streams.push(watched(made instanceof Promise ? await made : made, entry, reject))
    }
    const sink = new (readableStream().Writable)({
      write(chunk: Buffer, _encoding, done): void {
        chunks.push(chunk)
        done()
      },
    })
    // `bundle()` would search the disk for package.json at every page, and drop the streams' errors.
    const pipeline = streams.reduce((chain, stream) => chain.transform(() => stream), documentify()()).createPipeline()
    pipeline.on('error', reject).pipe(sink.on('error', reject).on('finish', resolve))
    pipeline.end(html)
  }
  try {
    await new Promise((resolve, reject) => void start(resolve, reject).catch(reject))
  } catch (error) {
    for (const stream of streams) stream.destroy?.()
    throw error
  }
  return Buffer.concat(chunks).toString()
}

function watched(stream: PageStream, { fn }: TransformEntry, reject: (error: unknown) => void): PageStream {
  const fail = (cause: unknown): void => {
    if (isPenstockError(cause)) reject(cause)
    else reject(new PenstockError('TRANSFORM_FAILED', `${labelOf(fn)} failed: ${messageOf(cause)}`, { cause }))
  }
  let ended = false
  const closed = (): void => {
    if (!ended) fail(new Error('its stream closed before the end of the page. End it, or destroy it with an error.'))
  }
  catchThrows(stream, fail)
  stream.on('error', fail).on('end', () => (ended = true))
  // Some older streams emit `close` just before `error` or `end`.
  return stream.on('close', () => ended || setImmediate(closed))
}
