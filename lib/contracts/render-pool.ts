import type { Settings } from './context.js'
import type { Diagnostic } from './error.js'

/** The questions that a page asked, without the answers. Most pages of a site ask the same ones. */
export interface Shape {
  id: string
  /** The steps, as JSON. */
  text: string
}

/** A file that a page emitted: a copy of `source`, or contents with this `hash`. */
export interface PageFile {
  destination: string
  source?: string | undefined
  hash?: string | undefined
  contentType?: string | undefined
  immutable?: boolean | undefined
}

/** What a page did besides making its contents and notes. A build that keeps the page does the same again. */
export interface PageEffects {
  warnings?: Diagnostic[]
  notices?: Diagnostic[]
  files?: PageFile[]
  /** The names of the results that it took from `context.cache`. */
  results?: string[]
}

/** Where `context.cache` keeps its results. */
export interface ResultsLocation {
  folder: string
  mayWrite: boolean
  /** The name of the output, if this build may say which results that uses. */
  output: string | undefined
}

/** Contents in memory, or a file on the writer's stage that holds them. */
export type Body = string | Uint8Array | { file: string; size: number }

/** A page as the thread or machine that rendered it hands it over. */
export interface RenderedPage {
  route: string
  contents: Body
  hash: string
  /** What it read. */
  shape: Shape
  /** A digest of the answers. */
  check: string
  /** Why `shape` is not all that it read, if so. */
  untracked: string | undefined
  /** Its `PageEffects` as JSON, or empty. */
  effects: string
  /** The contents of the files that it emitted, by `contentsKeyOf`. */
  fileContents: Record<string, Body> | undefined
  /** Its notes, from `encodeNotes`, or empty. */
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
  results: ResultsLocation | undefined
  /** Digests of the engine, the config, the packages and the stages, by name. The other side must have the same. */
  key: Record<string, string>
  /** A folder from which the writer takes files by a rename. Only threads are told. */
  stage?: string | undefined
  /** The digest of each source that the middlewares read, by its path from the project. Only machines are told. */
  sources?: [file: string, digest: string][]
}

/** A way to render a build's pages: on this thread, on threads, or on a queue. */
export interface Rendering {
  /** Gives the outcomes in the order of the routes. */
  render(routes: string[] | AsyncIterable<string>): AsyncIterable<Outcome>
  /** Why the pages were not rendered in the way that was asked for. */
  readonly warnings?: readonly Diagnostic[]
  /** Lets go of threads and connections. */
  close?(): Promise<void>
}

/** Renders batches on other machines. */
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
