import type { Settings } from './context.js'
import type { Diagnostic } from './error.js'
import type { RenderPool, SharedBuild } from './render-pool.js'
import type { OutputFile } from './writer.js'

/** The options of `kit.output`. */
export interface OutputOptions extends Settings {
  /** Cancels the build. Nothing is committed, unless the commit has begun. */
  signal?: AbortSignal | undefined
  /** How many pages may be rendering, and how many writes in flight. The default is 16. */
  concurrency?: number | undefined
  /** How many threads render, for a kit loaded from a config module. The default follows from the amount of work. */
  jobs?: number | undefined
  /** Ignore the cache and render every page. */
  full?: boolean | undefined
  /** The folder for the cache, or `false` for none. The default is `.penstock`. */
  cache?: string | false | undefined
  /** Called for each page that has to be rendered, with the reason. */
  onExplain?: ((route: string, reason: string) => void) | undefined
  /** Called as pages are finished. `total` is known when the routes are an array. */
  onProgress?: ((done: number, total: number | undefined) => void) | undefined
  /** @internal Builds that pass the same object share a cache in memory, and keep none on disk. */
  session?: object | undefined
  /** @internal Called once for each input, with its absolute path, also in a build that then fails. */
  onSource?: ((path: string) => void) | undefined
  /** @internal Called with about how many pages a source has, before they are read. */
  onPageCount?: ((pages: number) => void) | undefined
  /** @internal Called after the commit, with ways to act on an edit that are quicker than a whole build. */
  onEditable?: ((last: Editable, buildTime: number) => void) | undefined
  /** @internal Opens a pool of other machines, which then renders every page that has to be rendered. */
  openPool?: ((build: SharedBuild, signal: AbortSignal) => Promise<RenderPool>) | undefined
}

/** What a build did. */
export interface Report {
  /** The number of pages in the site. */
  pages: number
  /** How many of them this build had to render. */
  rendered: number
  /** The number of files in the site that are copies of a source. */
  copied: number
  /** The number of files, pages included, that were added or replaced. */
  written: number
  /** The number of files that were already right. */
  unchanged: number
  /** The number of files that were removed. */
  removed: number
  /** The URLs of what was written or removed, with the base path, for a CDN's invalidation. */
  readonly changed: string[]
  /** @internal The base path as in a URL, with a slash at each end. */
  readonly base: string
  warnings: Diagnostic[]
  /** Advice, which never fails a build. Many of one code are one, with a count and a few names. */
  notices: Diagnostic[]
  /** The time taken, in milliseconds. */
  time: number
}

/** @internal A watch's last build. Each method takes the paths that have changed since that began. */
export interface Editable {
  /** Renders the pages of those of the files whose front matter is as it was, and stores nothing. */
  renderEdited(paths: readonly string[]): Promise<OutputFile[]>
  /** Brings the site up to date without running the middlewares, or gives `undefined` if a whole build is needed. */
  update(paths: readonly string[]): Promise<Report | undefined>
}

/** @internal How another thread or machine makes the same kit. Only a kit that has one can be rendered in parallel. */
export interface Origin {
  /** The absolute path of a module whose `load(argument, afresh)` resolves with the kit, in the project's folder. */
  loader: string
  /** JSON, with no absolute path in it. */
  argument: unknown
  /** The absolute path of the user's config, if there is one. */
  config: string | undefined
}
