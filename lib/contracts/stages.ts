import type { Context, PageContext } from './context.js'

/** Fills the state, or adds pages and files. `Adds` is what it puts in the state, and `Needs` what it reads. */
export interface Middleware<Adds extends object = object, Needs extends object = object> {
  /** Runs once a build, on the main thread. */
  (context: Context<Needs & Adds>): unknown
  /**
   * Runs before any middleware, and also on every other thread and machine that renders, where middlewares
   * do not. Add transforms, helpers and formats here. It must not read or write the state, though what it adds may.
   */
  setup?(context: Context): void | Promise<void>
  /** Never set: it carries the type of what is added. */
  readonly adds?: Adds
}

/** Turns the state into the routes to render. */
export type Routes<State> = (state: State) => RouteList | Promise<RouteList>

/** Routes, in the order in which they are written. */
export type RouteList = Iterable<string> | AsyncIterable<string>

/** A page's markup. As in stakit it may be a stream, or a function of the element that it replaces. */
export type Markup = string | Uint8Array | NodeJS.ReadableStream | ((outerHtml: string) => string)

/** A renderer's result. `state` is laid over the site's state for this page's transforms. */
export type Rendered = string | { html?: Markup | null | undefined; state?: object | undefined }

/** Turns a route into HTML. A route that names another kind of file, such as `/feed.xml`, is written as it is. */
export interface Renderer<State extends object = Record<string, unknown>> {
  (route: string, state: State, context: PageContext<State>): Rendered | Promise<Rendered>
  /** Runs before the middlewares, on every thread that renders. Declare the templates' folder with `depend` here. */
  setup?(context: Context): void | Promise<void>
}
