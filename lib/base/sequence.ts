import type { Context } from '../contracts/context.js'
import type { Middleware } from '../contracts/stages.js'
import { signed } from './signature.js'

/** Makes one middleware of several, which run in order. */
export function sequence<Adds extends object = object>(
  parts: readonly ((context: never) => unknown)[],
): Middleware<Adds> {
  const middlewares = parts as readonly Middleware[]
  const run = async (context: Context<Adds>): Promise<void> => {
    for (const middleware of middlewares) await middleware(context)
  }
  const setup = async (context: Context): Promise<void> => {
    for (const middleware of middlewares) await middleware.setup?.(context)
  }
  return signed(Object.assign(run, { setup }), 'sequence', parts)
}
