import { PenstockError } from '../contracts/error.js'
import type { Buildable, WatchOptions } from '../watch/watch.js'

/** The options of `serve`. Those of `kit.watch` apply too. */
export interface ServeOptions extends WatchOptions {
  /** The port on 127.0.0.1. The default is 3000, and 0 is any free one. */
  port?: number | undefined
}

/** A running dev server. It keeps the process alive until it is closed. */
export interface Serving {
  /** The site's address, with its base path and a slash at the end. */
  readonly url: string
  /** Stops the watch and the server. */
  close(): Promise<void>
}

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
