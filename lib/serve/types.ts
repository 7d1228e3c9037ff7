import type { WatchOptions } from '../watch/watch.js'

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
