import type { Readable } from 'node:stream'
import type { Diagnostic } from './error.js'

/** What is known of an output without making its bytes. */
export interface FileSummary {
  /** The place in the site, with forward slashes and none at the start: `a/index.html`. It never leaves the site. */
  readonly path: string
  /** A digest of the bytes: the first 22 characters of their SHA-256 in base64url. */
  readonly hash: string
  /** The media type, with a charset for text. */
  readonly contentType: string
  /** Whether the name holds a content hash, so that it may be cached for ever. */
  readonly immutable: boolean
}

/** One output, as a writer receives it. It can be read more than once. */
export interface OutputFile extends FileSummary {
  /** The file that this one is a copy of, or `null` for a page and anything else generated. */
  readonly source: string | null
  /** The route of a page, or `null` for a file that a middleware added. */
  readonly route: string | null
  /** `path` as the route or the middleware spelled it: `/a/index.html` for the route `/a`. */
  readonly destination: string
  /** The length in bytes. */
  readonly size: number
  /** Made on first use, and again once it has been read to its end. Use it for files too large for memory. */
  readonly stream: Readable
  /** The whole file. */
  bytes(): Promise<Buffer>
  /** @internal The contents where they are in memory already, so that a writer needs no copy and no await. */
  readonly contents: string | Uint8Array | undefined
  /** @internal The file in the writer's `stage` that holds the contents, if a thread has put them there. */
  readonly staged?: string | undefined
}

/** What a writer is told when it is opened. */
export interface WriterSession {
  /** The project's folder, as an absolute path. */
  readonly root: string
  /** The absolute paths of the files and folders that the build reads. Some may not exist. */
  readonly sources: readonly string[]
  /** Aborted when the build is cancelled or has failed. */
  readonly signal: AbortSignal
  /** Adds advice to `report.notices`. It may be called until `commit` has ended. */
  notice?(notice: Diagnostic): void
}

/** What a commit did, or in a dry run would do. */
export interface Changes {
  /** The paths that were added or replaced. */
  written: readonly string[]
  /** The paths that were removed. */
  removed: readonly string[]
  /** How many files were already right. */
  unchanged: number
}

/** Stores a site. `write` alone is enough. One writer may serve many builds, one after another. */
export interface Writer {
  /** Called once the middlewares have run, before the first `write` or `keep`. */
  open?(session: WriterSession): void | Promise<void>
  /** Called for pages in route order, each followed by its own files, then for other files, with a bounded number in flight. Resolves when stored. */
  write(file: OutputFile): unknown
  /**
   * Offers a file that has not changed since an earlier build. Return `true` if you hold these very bytes and will keep
   * them: the file is then neither made nor written. Without this method every file is made and written.
   */
  keep?(file: FileSummary): boolean
  /** @internal Takes each file that has a `key`, to make it when it is wanted. Its `hash` is then that of the key. */
  defer?(file: FileSummary, make: () => Promise<Buffer>): unknown
  /** @internal Gives a folder in which threads may put files for `write`. The writer removes those that it is not given. */
  stage?(): string | undefined
  /** Called when every file is stored and every check has passed. */
  commit?(): Changes | void | Promise<Changes | void>
  /** Called when the build fails after `open` has succeeded, once no `write` is in flight. Also after a failed commit. */
  abort?(error: Error): void | Promise<void>
  /** The absolute path of the local folder that this writer fills. Sources never read from it. */
  readonly directory?: string
  /** @internal Says that nothing is stored beyond this process, so that the build leaves no cache on disk either. */
  readonly ephemeral?: boolean
}
