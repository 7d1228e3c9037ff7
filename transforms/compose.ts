import type { Duplex } from 'node:stream'
import type { PageContext, TransformEntry } from '../lib/contracts/context.js'
import { PenstockError } from '../lib/contracts/error.js'
import { lazy } from '../lib/base/package.js'
import { signed } from '../lib/base/signature.js'
import type { Transform, TransformFactory } from '../lib/contracts/context.js'
import { catchThrows, type PageStream, streamOf, wholeCharacters } from '../lib/html/streams.js'

type Part = Transform<never, never> | readonly [transform: Transform<never, never>, options?: unknown]

const pumpify = lazy<(streams: PageStream[]) => Duplex>('pumpify')

/**
 * Makes one transform of several, which run in order. Give each alone, to receive the options of the whole, or as
 * `[transform, options]`. If one fails, the others are destroyed and the error is the whole's.
 */
export function compose(...transforms: Part[]): Transform<unknown, object>
/** Makes one stream of several, in the same way. */
export function compose(...streams: NodeJS.ReadWriteStream[]): Duplex
export function compose(...parts: (Part | NodeJS.ReadWriteStream)[]): Transform<unknown, object> | Duplex {
  if (parts.length > 0 && parts.every(isStream)) return join(parts)
  const entries = parts.map(entryOf)
  const factoryOf =
    (factories: unknown[]): TransformFactory<unknown> =>
    (options) => {
      const made = entries.map((entry, index) => streamOf({ opts: options, ...entry }, factories[index]))
      // Only a part that gives a promise makes the whole give one, and whatever awaits that part awaits the whole.
      return made.every(isStream) ? join(made) : (Promise.all(made).then(join) as never)
    }
  const composed: Transform<unknown, object> = (context) => {
    const factories = entries.map(({ fn }) => fn(context as PageContext))
    return factories.some((factory) => factory instanceof Promise)
      ? Promise.all(factories).then(factoryOf)
      : factoryOf(factories)
  }
  return signed(composed, 'compose', entries)
}

function isStream(part: unknown): part is PageStream {
  return typeof (part as PageStream | undefined)?.pipe === 'function'
}

function entryOf(part: unknown): TransformEntry {
  if (typeof part === 'function') return { fn: part as TransformEntry['fn'] }
  if (Array.isArray(part) && typeof part[0] === 'function')
    return { fn: part[0] as TransformEntry['fn'], opts: part[1] }
  throw new PenstockError(
    'BAD_TRANSFORM',
    'compose takes transforms and [transform, options] pairs, or else only streams.',
  )
}

function join(streams: readonly PageStream[]): Duplex {
  const chain = [wholeCharacters(), ...streams.flatMap((stream) => [stream, wholeCharacters()])]
  if (streams.length === 0) return chain[0] as Duplex
  const whole = pumpify()(chain)
  for (const stream of streams) catchThrows(stream, (error) => whole.destroy(error as Error))
  return whole
}
