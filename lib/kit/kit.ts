import type { BaseContext, Context, TransformEntry } from '../contracts/context.js'
import { lazy } from '../base/package.js'
import type { Origin, OutputOptions, Report } from '../contracts/report.js'
import type { Middleware, Renderer, Routes } from '../contracts/stages.js'
import type { Transform } from '../contracts/context.js'
import type { Writer } from '../contracts/writer.js'
import type { Overlay } from '../cache/inputs.js'
import { build } from './build.js'
import { type FileStream, fileStream } from './file-stream.js'
import type { Preview } from './preview.js'
import type { Survey } from './survey.js'
import { BuildState } from './build-state.js'
import type { InitialContext, KitDefaults, KitDefinition } from './definition.js'
import type { Watching, WatchOptions } from '../watch/watch.js'

const assert = lazy<typeof import('node:assert')>('node:assert')

/** A site's stages, from the sources to the finished HTML. `State` is what its middlewares put in the state. */
export class Kit<State extends object = object> {
  /** @internal */
  origin: Origin | undefined
  /** @internal */
  _routesReducer: Routes<never> | undefined
  /** @internal */
  _renderer: Renderer<never> | undefined
  /** @internal What each build's context starts as. */
  readonly initial: InitialContext = {
    state: {},
    _files: [],
    _middlewares: [],
    _transforms: [],
    _html: undefined,
    _selector: 'body',
    _buildId: null,
  }

  #latest: BaseContext | undefined
  readonly #defaults: KitDefaults

  /** @internal */
  constructor(defaults: KitDefaults) {
    this.#defaults = defaults
  }

  /** @internal The latest build's context, which stakit's dev servers look into. */
  get _context(): InitialContext {
    return this.#latest ?? this.initial
  }

  /** @internal */
  get definition(): KitDefinition {
    return {
      initial: this.initial,
      defaults: this.#defaults,
      routes: this._routesReducer,
      renderer: this._renderer,
      origin: this.origin,
    }
  }

  /**
   * Sets the document that a rendered fragment goes into, and the element that the fragment replaces. With an empty
   * template, a fragment is written as it is.
   */
  html(template: string, selector: string = 'body'): this {
    expect('html', 'template', template, 'string')
    expect('html', 'selector', selector, 'string')
    Object.assign(this.initial, { _html: template, _selector: selector })
    return this
  }

  /** Adds a middleware. They run in order at the start of each build. */
  use<Adds extends object = object>(
    middleware: ((context: Context<State & Adds & Record<string, unknown>>) => unknown) &
      Pick<Middleware<Adds>, 'adds' | 'setup'>,
  ): Kit<State & Adds> {
    expect('use', 'middleware', middleware, 'function')
    this.initial._middlewares.push(middleware)
    return this as Kit<object> as Kit<State & Adds>
  }

  /** Sets the function that turns the state into routes. The default gives the keys of `state.content`. */
  routes(reducer: Routes<State>): this {
    expect('routes', 'reducer', reducer, 'function')
    this._routesReducer = reducer
    return this
  }

  /** Sets the function that turns a route into HTML. */
  render(renderer: Renderer<Fields<State>>): this {
    expect('render', 'renderer', renderer, 'function')
    this._renderer = renderer
    return this
  }

  /** Adds a transform for every HTML page. They run in order. */
  transform<Options>(transform: Transform<Options, Fields<State>>, options?: NoInfer<Options>): this {
    expect('transform', 'transform', transform, 'function')
    this.initial._transforms.push({ fn: transform, opts: options } as TransformEntry)
    return this
  }

  /** Builds the site into a writer, by default the folder `public`. Resolves when all is stored. */
  async output(writer: Writer = this.#defaults.writer(), options: OutputOptions = {}): Promise<Report> {
    const run = new BuildState(this.definition, options, writer)
    this.#latest = run.context
    return build(run, writer, options)
  }

  /**
   * The site's files as an object-mode Readable, pages in route order. The build goes only as fast as the stream is
   * read. If it fails, that is the stream's error, and destroying the stream cancels it.
   */
  stream(options: OutputOptions = {}): FileStream {
    return fileStream((writer, settings) => this.output(writer, settings), options)
  }

  /** Builds, and builds again whenever an input changes. Resolves after the first build, even if that fails. */
  async watch(writer: Writer = this.#defaults.writer(), options: WatchOptions = {}): Promise<Watching> {
    const { watch } = await import('../watch/watch.js')
    return watch(() => this, writer, options)
  }

  /** @internal Renders the page of a source file as if the file held `text`, and stores nothing. */
  async preview(overlay: Overlay, options: OutputOptions = {}): Promise<Preview | undefined> {
    const { preview } = await import('./preview.js')
    return preview(this.definition, overlay, options)
  }

  /** @internal Finds the routes of the source files and the faults that come before rendering, and stores nothing. */
  async survey(overlay: Overlay | undefined, options: OutputOptions = {}): Promise<Survey> {
    const { survey } = await import('./survey.js')
    return survey(this.definition, overlay, options)
  }
}

/** The state as an object type, which unlike an interface fits stages that take any state. */
type Fields<State> = Pick<State, keyof State>

/** stakit's programs expect an AssertionError. */
function expect(method: string, name: string, value: unknown, type: string): void {
  if (typeof value !== type) assert().fail(`penstock.${method}: ${name} must be a ${type}`)
}
