import path from 'node:path'
import { Inputs, type Overlay } from '../cache/inputs.js'
import { type CacheLocation, Store } from '../cache/store.js'
import { keyOf } from '../cache/table.js'
import type { BaseContext, Context, FinishedSite } from '../contracts/context.js'
import { digestOf } from '../base/digest.js'
import { type Diagnostic, formatDiagnostic, PenstockError, toPenstockError } from '../contracts/error.js'
import type { Origin, OutputOptions } from '../contracts/report.js'
import { isThenable } from '../base/promises.js'
import { type Middleware, type Renderer, type Routes } from '../contracts/stages.js'
import type { Writer } from '../contracts/writer.js'
import { readAhead, statAhead } from '../parallel/look-ahead.js'
import { adopt } from './emitted-file.js'

/** The part of a context that a kit's methods fill. */
export type InitialContext = Pick<
  BaseContext,
  'state' | '_files' | '_middlewares' | '_transforms' | '_html' | '_selector' | '_buildId'
>

/** All that a kit has been told. */
export interface KitDefinition {
  initial: InitialContext
  routes: Routes<never> | undefined
  renderer: Renderer<never> | undefined
  origin: Origin | undefined
}

type Step<Argument> = (argument: Argument) => void | Promise<void>

/** One build's context, and what its stages leave there. */
export class BuildState {
  readonly context: Context
  readonly store: Store
  readonly inputs: Inputs
  readonly controller = new AbortController()
  /** The absolute paths of the inputs. */
  readonly sources = new Set<string>()
  /** The inputs that users' middlewares declared, which their other stages may read. */
  readonly declared = new Set<string>()
  readonly warnings = new Map<string, Diagnostic>()
  /** Faults that fail the build once it has looked for more. */
  readonly faults = new Map<string, PenstockError>()
  readonly afterPages: Step<readonly string[]>[] = []
  readonly beforeCommit: Step<FinishedSite>[] = []
  private readonly afterMiddlewares: Step<void>[] = []

  constructor(
    readonly definition: KitDefinition,
    private readonly options: OutputOptions,
    writer?: Writer,
    overlay?: Overlay,
  ) {
    const { initial } = definition
    const { drafts, url, strict } = options
    this.store = new Store(homeOf(writer, options), options.full)
    const inputs = (this.inputs = new Inputs(this.store, overlay))
    const context: Context = (this.context = {
      ...initial,
      state: { ...initial.state },
      _files: [...initial._files],
      _middlewares: [...initial._middlewares],
      _transforms: initial._transforms.map((entry) => (typeof entry === 'function' ? entry : { ...entry })),
      _buildId: Date.now(),
      settings: { drafts, url, strict },
      signal: this.controller.signal,
      outputDirectory: writer?.directory,
      helpers: {},
      readers: {},
      lookups: {},
      emit: (file) => void context._files.push({ ...file }),
      warn: (warning) => void this.warnings.set(formatDiagnostic(warning), warning),
      fault: (error) => this.fault(error),
      depend: (file) => {
        this.declared.add(file)
        this.addSource(file)
      },
      watch: (file) => this.addSource(file),
      lookup: (name, question) => context.lookups[name]?.(question),
      untracked: () => undefined,
      remember: (name, file, parse) => inputs.remember(name, file, parse),
      prefetch: (name) => this.prefetch(name),
      reread: (file, digest) => inputs.reread(file, digest),
      afterMiddlewares: (step) => void this.afterMiddlewares.push(step),
      afterPages: (step) => void this.afterPages.push(step),
      beforeCommit: (check) => void this.beforeCommit.push(check),
    })
  }

  /**
   * Runs the middlewares, or on another thread only their `setup`. As in stakit, those that answer at once have all run
   * by the time this returns.
   */
  async runMiddlewares({ setupOnly = false } = {}): Promise<void> {
    const { context } = this
    try {
      for (const step of this.steps(setupOnly)) {
        const result = step()
        if (isThenable(result)) await result
        context.signal.throwIfAborted()
        // A stream that is pushed must be listened to at once, or its error would end the process.
        for (const file of context._files) adopt(file)
      }
    } catch (error) {
      throw toPenstockError(error, 'MIDDLEWARE_FAILED')
    }
  }

  /** Notes an input. */
  addSource(file: string): void {
    const source = path.resolve(file)
    if (this.sources.has(source)) return
    this.sources.add(source)
    this.options.onSource?.(source)
  }

  /** Notes a fault. One that many pages meet, as in a template, counts once. */
  fault(error: PenstockError): void {
    for (const one of error.errors.length > 0 ? error.errors : [error]) {
      const name = formatDiagnostic({ file: one.file, line: one.line, column: one.column, message: one.reason })
      if (!this.faults.has(name)) this.faults.set(name, one)
    }
  }

  /** Files that the last build knew are likely to be unchanged, so they are only looked at. Others are read. */
  private prefetch(name: string): (files: () => readonly string[]) => void {
    const table = this.store.table(name)
    const factsOf = statAhead('stat', table.previous.map(keyOf))
    return (files) => {
      this.inputs.ahead = { table, factsOf, read: readAhead(table.previous.length === 0 ? files() : []) }
    }
  }

  private *steps(setupOnly: boolean): Generator<() => unknown> {
    const { context, definition } = this
    if (definition.renderer?.setup) yield () => definition.renderer?.setup?.(context)
    for (const middleware of context._middlewares as Middleware[]) {
      if (middleware.setup) yield () => middleware.setup?.(context)
      if (!setupOnly) yield () => middleware(context)
    }
    if (!setupOnly) yield* this.afterMiddlewares
  }
}

/** A cache is of use only to a writer that can keep files. Each output has its own, so that two kits don't share one. */
function homeOf(writer: Writer | undefined, { session, cache = '.penstock', url }: OutputOptions): CacheLocation {
  if (cache === false || session !== undefined) return cache === false ? undefined : session
  if (writer?.keep === undefined || writer.ephemeral) return undefined
  const output = writer.directory === undefined ? `elsewhere ${url}` : path.relative('.', writer.directory)
  return path.resolve(cache, 'cache', Buffer.from(digestOf(output), 'base64url').toString('hex', 0, 8))
}

/** Checks an option that counts something. */
export function countOf<Default>(name: string, value: number | undefined, otherwise: Default): number | Default {
  if (value === undefined) return otherwise
  if (value >= 1 && Math.floor(value) === value) return value
  throw new PenstockError('BAD_OPTION', `The option ${name} must be a whole number from 1 up, not ${String(value)}.`)
}
