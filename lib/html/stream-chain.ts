import type { PageContext, TransformEntry } from '../contracts/context.js'
import { PenstockError } from '../contracts/error.js'
import { lazy } from '../contracts/package.js'
import type { TransformFactory } from '../contracts/stages.js'

/** A transform's stream. Those of older libraries may have no `destroy`. */
export type PageStream = NodeJS.ReadWriteStream & { destroy?(error?: Error): unknown }

interface Documentify {
  transform(make: () => PageStream): Documentify
  createPipeline(): PageStream
}

const documentify = lazy<() => Documentify>('documentify')
const through2 = lazy<typeof import('through2')>('through2')
const readableStream = lazy<typeof import('readable-stream')>('readable-stream')
const stringDecoder = lazy<typeof import('node:string_decoder')>('node:string_decoder')

/** Sends a page through users' stream transforms. Rejects if any of them fails, or closes before its end. */
export async function runStreams(
  html: string,
  entries: readonly TransformEntry[],
  context: PageContext,
): Promise<string> {
  const streams: PageStream[] = []
  let fail!: (error: unknown) => void
  const chunks: Buffer[] = []
  const sink = new (readableStream().Writable)({
    write(chunk: Buffer, _encoding, done): void {
      chunks.push(chunk)
      done()
    },
  })
  try {
    const factories: unknown[] = []
    for (const { fn } of entries) factories.push(await fn(context))
    await new Promise((resolve, reject) => {
      fail = reject
      for (const [index, entry] of entries.entries()) {
        if (index > 0) streams.push(wholeCharacters())
        streams.push(watch(streamOf(entry, factories[index]), entry, fail))
      }
      // `bundle()` would search the disk for package.json at every page, and drop the streams' errors.
      const pipeline = streams
        .reduce((chain, stream) => chain.transform(() => stream), documentify()())
        .createPipeline()
      pipeline.on('error', fail).pipe(sink.on('error', fail).on('finish', resolve))
      pipeline.end(html)
    })
  } catch (error) {
    for (const stream of streams) stream.destroy?.()
    throw error
  }
  return Buffer.concat(chunks).toString()
}

/** Calls what a transform returned for a page, and checks that this gives a stream. */
export function streamOf({ fn, opts }: TransformEntry, factory: unknown): PageStream {
  // As in stakit, a transform that was given no options can still destructure them.
  const stream = typeof factory === 'function' ? (factory as TransformFactory<unknown>)(opts ?? {}) : undefined
  if (typeof stream?.pipe === 'function' && typeof stream.write === 'function') return stream
  throw new PenstockError(
    'BAD_TRANSFORM',
    `${labelOf(fn)} did not give a duplex stream. Write it as (context) => (options) => stream.`,
  )
}

/** A stream that holds back the first bytes of a character until the rest arrive. */
export function wholeCharacters(): PageStream {
  const decoder = new (stringDecoder().StringDecoder)('utf8')
  return through2().transform(
    (chunk: Buffer, _encoding, done) => done(null, decoder.write(chunk) || undefined),
    function (this: { push(text: string): void }, done: () => void) {
      const rest = decoder.end()
      if (rest !== '') this.push(rest)
      done()
    },
  ) as unknown as PageStream
}

function watch(stream: PageStream, { fn }: TransformEntry, fail: (error: unknown) => void): PageStream {
  let ended = false
  const closed = (): void => {
    if (ended) return
    const reason = `${labelOf(fn)} closed its stream before the end of the page. End the stream, or destroy it with an error.`
    fail(new PenstockError('TRANSFORM_FAILED', reason))
  }
  const { destroyed, writableEnded } = stream as { destroyed?: boolean; writableEnded?: boolean }
  stream.on('error', fail)
  if (destroyed || writableEnded) {
    throw new PenstockError(
      'BAD_TRANSFORM',
      `${labelOf(fn)} gave a stream that is used up. Make a new one for each page.`,
    )
  }
  // Some older streams emit `close` just before `error` or `end`.
  return stream.on('end', () => (ended = true)).on('close', () => ended || setImmediate(closed))
}

function labelOf(transform: { name: string }): string {
  return transform.name === '' || transform.name === 'fn' ? 'A transform' : `The transform ${transform.name}`
}
