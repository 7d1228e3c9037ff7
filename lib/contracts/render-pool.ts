import type { Settings } from './context.js'
import type { Diagnostic } from './error.js'

/** The questions that a page asked, without the answers. Most pages of a site ask the same ones. */
export interface Shape {
  id: string
  /** The steps, as JSON. */
  text: string
}

/** A page as the thread or machine that rendered it hands it over. */
export interface RenderedPage {
  route: string
  contents: string | Uint8Array
  hash: string
  /** What it read. */
  shape: Shape
  /** A digest of the answers. */
  check: string
  /** Why `shape` is not all that it read, if so. */
  untracked: string | undefined
  /** Its warnings as JSON, or empty. */
  warnings: string
  /** Its notes as JSON, or empty. */
  notes: string
}

/** A page that could not be rendered. On the thread where it failed, `error` is a `PenstockError`. */
export interface FailedPage {
  route: string
  error: Diagnostic
}

/** What rendering a route comes to. */
export type Outcome = RenderedPage | FailedPage

/** The outcomes of some routes, in their order. Between threads and machines it holds only what can be cloned. */
export interface Batch {
  pages: Outcome[]
  /** The milliseconds that rendering took. */
  time: number
  /** The name of the worker, where it has one. */
  worker?: string
}

/** All that another thread or machine needs, besides the kit, to render pages of this build. It can be cloned. */
export interface SharedBuild {
  /** The state, from `takeSnapshot`. */
  state: Uint8Array
  settings: Settings
  buildId: number | null
  concurrency: number
  /** Digests of the engine, the config, the packages and the stages, by name. The other side must have the same. */
  key: Record<string, string>
  /** The digest of each source that the middlewares read, by its path from the project. Only machines are told. */
  sources?: [file: string, digest: string][]
}

/** Renders batches elsewhere. */
export interface RenderPool {
  /** How many batches to keep under way. It may change. */
  readonly capacity: number
  /** How many milliseconds a batch should take, so that sending it costs little beside rendering it. */
  readonly batchTime: number
  render(routes: string[]): Promise<Batch>
  /** Sends a worker away, and has its name and the reason shown. */
  refuse(worker: string, reason: string): Promise<void>
  /** Lets go of everything, also while batches are under way. */
  close(): Promise<void>
}
