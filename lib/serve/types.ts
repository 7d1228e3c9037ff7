import type { WatchOptions } from '../watch/watch.js'

/** The options of `serve`. Those of `kit.watch` apply too. */
export interface ServeOptions extends WatchOptions {
  /** The default is 3000 or the next free one, and 0 is any free one. */
  port?: number | undefined
  /** The address to listen on. The default is 127.0.0.1, and `0.0.0.0` lets in other machines on every network. */
  host?: string | undefined
  /** More names that requests may have as their `Host`, such as a container's or a tunnel's. */
  allowedHosts?: readonly string[] | undefined
}

/** A running dev server. It keeps the process alive until it is closed. */
export interface Serving {
  /** The site's address, with its base path and a slash at the end. */
  readonly url: string
  /** The addresses at which other machines can open it. There are none unless `host` lets them in. */
  readonly networkUrls: readonly string[]
  /** Stops the watch and the server. */
  close(): Promise<void>
}
