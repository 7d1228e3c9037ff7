import { PenstockError } from '../contracts/error.js'
import type { Buildable } from '../watch/watch.js'
import type { ServeOptions, Serving } from './types.js'

export type { ServeOptions, Serving } from './types.js'

/**
 * Builds a kit into memory, serves it on loopback, and builds again and reloads the browser after each change.
 * Resolves when the first build has ended. If that failed, the browser shows why until it is mended.
 */
export async function serve(kit: Buildable, options: ServeOptions = {}): Promise<Serving> {
  if (typeof kit?.output !== 'function') {
    throw new PenstockError('BAD_OPTION', 'serve needs a kit, such as penstock().use(…) or site().')
  }
  const { startDevServer } = await import('./dev-server.js')
  return startDevServer(() => kit, options)
}
