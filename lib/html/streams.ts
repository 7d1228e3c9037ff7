import type { TransformEntry } from '../contracts/context.js'
import { PenstockError } from '../contracts/error.js'
import { lazy } from '../base/package.js'
import { isThenable } from '../base/promises.js'
import { type TransformFactory } from '../contracts/context.js'

/** A transform's stream. Those of older libraries may have no `destroy`. */
export type PageStream = NodeJS.ReadWriteStream & { destroy?(error?: Error): unknown }

const through2 = lazy<typeof import('through2')>('through2')
const stringDecoder = lazy<typeof import('node:string_decoder')>('node:string_decoder')
const used = new WeakSet<PageStream>()

/** Calls what a transform returned for a page, and checks that this gives a stream that can be used. */
export function streamOf({ fn, opts }: TransformEntry, factory: unknown): PageStream | Promise<PageStream> {
  // As in stakit, a transform that was given no options can still destructure them.
  const made = typeof factory === 'function' ? (factory as TransformFactory<unknown>)(opts ?? {}) : undefined
  return isThenable(made) ? Promise.resolve(made).then((stream) => checked(stream, fn)) : checked(made, fn)
}

function checked(stream: PageStream | undefined, fn: TransformEntry['fn']): PageStream {
  if (typeof stream?.pipe !== 'function' || typeof stream.write !== 'function') {
    const cure = 'Write it as (context) => (options) => stream.'
    throw new PenstockError('BAD_TRANSFORM', `${labelOf(fn)} did not give a duplex stream. ${cure}`)
  }
  if (!used.has(stream)) {
    used.add(stream)
    return stream
  }
  throw new PenstockError(
    'BAD_TRANSFORM',
    `${labelOf(fn)} gave a stream that is in use or used up. Make a new one for each page.`,
  )
}

/** A stream that holds back the first bytes of a character until the rest arrive. */
export function wholeCharacters(): PageStream {
  const decoder = new (stringDecoder().StringDecoder)('utf8')
  return through2().transform(
    (chunk: Buffer, _encoding, done) => done(null, decoder.write(chunk) || undefined),
    (done: (error: null, rest?: string) => void) => done(null, decoder.end() || undefined),
  ) as unknown as PageStream
}

/** Reports what a stream's own methods throw or reject with. Streams let that escape as an uncaught exception. */
export function catchThrows(stream: PageStream, fail: (error: unknown) => void): void {
  const methods = stream as unknown as Record<string, ((...values: unknown[]) => unknown) | undefined>
  for (const name of ['_transform', '_flush', '_write', 'write', 'end']) {
    const method = methods[name]
    // The public methods hold a user's code only in streams of the oldest kind, which have no `_write`.
    if (typeof method !== 'function' || (name[0] !== '_' && methods._write)) continue
    methods[name] = (...values) => {
      try {
        const result = method.apply(stream, values)
        return result instanceof Promise ? result.catch(fail) : result
      } catch (error) {
        return fail(error)
      }
    }
  }
}

/** What to call a transform at the start of a message. */
export function labelOf(transform: { name: string }): string {
  return transform.name === '' || transform.name === 'fn' ? 'A transform' : `The transform ${transform.name}`
}
