import path from 'node:path'
import { onBodyRead } from '../base/body-reads.js'
import { digestOf } from '../base/digest.js'
import { projectPath } from '../base/paths.js'
import { isThenable } from '../base/promises.js'
import { coversUserCode, signatureOf } from '../base/signature.js'
import { Inputs, type Overlay } from '../cache/inputs.js'
import { cacheLocations } from '../cache/locations.js'
import { Results } from '../cache/results.js'
import { Store } from '../cache/store.js'
import type { Context, Transform } from '../contracts/context.js'
import { type Diagnostic, formatDiagnostic, joinErrors, PenstockError, toPenstockError } from '../contracts/error.js'
import type { OutputOptions } from '../contracts/report.js'
import type { Middleware } from '../contracts/stages.js'
import type { Writer } from '../contracts/writer.js'
import { keyOf } from '../cache/table.js'
import { readAhead, statAhead } from '../parallel/look-ahead.js'
import type { Stager } from '../parallel/stager.js'
import { BuildTrace } from './build-trace.js'
import type { KitDefinition } from './definition.js'
import { adopt } from './emitted-file.js'
import { Hooks } from './hooks.js'
import { userCodeDigest } from './user-code.js'

/** One build's context, and what its stages leave there. */
export class BuildState {
  startedAt = performance.now()
  readonly context: Context
  readonly store: Store
  readonly inputs: Inputs
  readonly concurrency: number
  readonly controller = new AbortController()
  readonly hooks = new Hooks()
  /** The absolute paths of the inputs. */
  readonly sources = new Set<string>()
  /** The inputs that users' middlewares declared, which their other stages may read. */
  readonly declared = new Set<string>()
  warnings = new Map<string, Diagnostic>()
  notices = new Map<string, Diagnostic>()
  /** Faults that fail the build once it has looked for more. */
  readonly faults = new Map<string, PenstockError>()
  /** Only a watch has one, and only if its middlewares read nothing that we cannot see. */
  readonly trace: BuildTrace | undefined
  results: Results
  /** On a render thread, what takes the pages' bytes. */
  stager: Stager | undefined
  /** Is told the files of pages that no earlier build knew, as soon as they are listed. */
  onUnreadPages: ((files: readonly string[]) => void) | undefined
  private readonly sourceNames = new Map<string, string>()
  private rewindStages: (() => void) | undefined

  constructor(
    readonly definition: KitDefinition,
    private readonly options: OutputOptions,
    writer?: Writer,
    private readonly overlay?: Overlay,
  ) {
    const locations = cacheLocations(writer, options)
    this.concurrency = countOf('concurrency', options.concurrency, 16)
    this.store = new Store(locations.tables, options.full)
    this.results = new Results(locations.results)
    this.inputs = new Inputs(this.store, overlay)
    const isTraced =
      options.onEditable && writer?.keep && signatureOf([definition.initial._middlewares, definition.routes])
    this.trace = isTraced ? new BuildTrace() : undefined
    this.context = this.createContext(writer)
    if (this.trace) onBodyRead(this.context, (page) => this.trace?.notePage(page))
  }

  /**
   * Runs every `setup`, and then, unless this is another thread, the middlewares. As in stakit, those that answer at once
   * have all run by the time this returns.
   */
  async runMiddlewares({ setupOnly = false } = {}): Promise<void> {
    const { context } = this
    try {
      for (const result of this.steps(setupOnly)) {
        if (isThenable(result)) await result
        context.signal.throwIfAborted()
        // A stream that is pushed must be listened to at once, or its error would end the process.
        for (const file of context._files) adopt(file)
      }
    } catch (error) {
      throw toPenstockError(error, 'MIDDLEWARE_FAILED')
    }
    // Another thread can hand over only what its pages emit themselves.
    this.hooks.phase = setupOnly ? 'commit' : 'pages'
    if (this.trace) this.rewindStages = this.markStages()
  }

  /** Goes back to where the pages began, for an update. */
  rewind({ lasting }: BuildTrace): void {
    this.startedAt = performance.now()
    this.context._buildId = Date.now()
    this.warnings = new Map(lasting.warnings)
    this.notices = new Map(lasting.notices)
    this.rewindStages?.()
  }

  /** Notes a warning or a notice. */
  report(kind: 'warnings' | 'notices', diagnostic: Diagnostic): void {
    this[kind].set(formatDiagnostic(diagnostic), diagnostic)
  }

  /** Whether a file was named as an input by itself, and not only through its folder. */
  isSource(file: string): boolean {
    return this.sources.has(path.resolve(file))
  }

  /** Notes an input. */
  addSource(file: string): void {
    const source = path.resolve(file)
    if (this.sources.has(source)) return
    this.sources.add(source)
    this.options.onSource?.(source)
  }

  /** Notes an input of a page, and gives its name in the cache. */
  nameOfSource(file: string): string {
    let name = this.sourceNames.get(file)
    if (name === undefined) {
      name = projectPath(file)
      this.addSource(file)
      this.sourceNames.set(file, name)
    }
    return name
  }

  /** Notes a fault. One that many pages meet, as in a template, counts once. */
  fault(error: PenstockError): void {
    for (const one of error.errors.length > 0 ? error.errors : [error]) {
      const name = formatDiagnostic({ file: one.file, line: one.line, column: one.column, message: one.reason })
      if (!this.faults.has(name)) this.faults.set(name, one)
    }
  }

  /** Stops the build, and gives its error: what stopped it, with every fault that was found before. */
  fail(thrown: unknown): PenstockError {
    const { signal } = this.controller
    let error = toPenstockError(signal.aborted ? signal.reason : thrown, 'BUILD_FAILED')
    if (this.faults.size > 0 && error.code !== 'ABORTED') {
      this.fault(error)
      error = joinErrors([...this.faults.values()])
    }
    this.controller.abort(error)
    return error
  }

  /** Gives a function that drops the files and the steps which are added from now on. */
  private markStages(): () => void {
    const files = [...this.context._files]
    const rewindHooks = this.hooks.mark()
    return () => {
      this.context._files = [...files]
      rewindHooks()
    }
  }

  private createContext(writer: Writer | undefined): Context {
    const { hooks, inputs, trace } = this
    const { initial, defaults, origin } = this.definition
    const { drafts, url, strict } = this.options
    const made = new Map<unknown, unknown>()
    const add = <Item>(items: Item[], item: Item): void => {
      trace?.steps.repeat()
      items.push(item)
    }
    const report = (kind: 'warnings' | 'notices', diagnostic: Diagnostic): void => {
      this.report(kind, diagnostic)
      const isLasting = hooks.phase === 'middlewares' || hooks.phase === 'pages'
      if (isLasting) trace?.lasting[kind].set(formatDiagnostic(diagnostic), diagnostic)
      else trace?.steps.repeat()
    }
    const context: Context = {
      ...initial,
      state: { ...initial.state },
      _files: [...initial._files],
      _middlewares: [...initial._middlewares],
      _transforms: initial._transforms.map((entry) => (typeof entry === 'function' ? entry : { ...entry })),
      _buildId: Date.now(),
      settings: { drafts, url, strict },
      signal: this.controller.signal,
      outputDirectory: writer?.directory,
      configFile: origin === undefined ? process.argv[1] : origin.config,
      helpers: {},
      formats: {},
      layouts: Object.create(null),
      readers: { ...this.definition.defaults.readers },
      lookups: {},
      warn: (warning) => report('warnings', warning),
      notice: (notice) => report('notices', notice),
      fault: (error) => this.fault(error),
      depend: (file) => {
        this.declared.add(file)
        this.addSource(file)
      },
      watch: (file) => this.addSource(file),
      lookup: (name, question) => context.lookups[name]?.(question),
      untracked: () => {
        if (trace) trace.isUntracked = true
      },
      remember: (name, file, parse) => inputs.remember(this.tableOf(name, parse), file, parse),
      prefetch: (name) => this.prefetch(name),
      unsaved: this.overlay && { ...this.overlay, file: projectPath(this.overlay.file) },
      reread: (file, digest) => {
        // Pages call it too, and have their own record.
        if (hooks.phase !== 'pages' && hooks.phase !== 'commit') trace?.noteBody(file)
        return inputs.reread(file, digest)
      },
      cache: (key, make) => this.results.get(key, make) as Buffer,
      once: (key, make) => {
        if (!made.has(key)) made.set(key, make())
        return made.get(key) as ReturnType<typeof make>
      },
      emit: hooks.inTime('emit', (file) => void context._files.push({ ...file })),
      addPage: hooks.inTime('addPage', (page) => defaults.addPage(context, page)),
      transform: hooks.inTime(
        'transform',
        (fn, opts) => void context._transforms.push({ fn: fn as Transform<never>, opts }),
      ),
      afterMiddlewares: hooks.inTime('afterMiddlewares', (step) => void hooks.afterMiddlewares.push(step)),
      afterPages: hooks.inTime('afterPages', (step) => add(hooks.afterPages, step)),
      beforeCommit: hooks.inTime('beforeCommit', (check) => add(hooks.beforeCommit, check)),
    }
    return context
  }

  /** What the user's own function gave is forgotten when their code changes. */
  private tableOf(name: string, parse: object): string {
    const signature = signatureOf(parse)
    if (signature !== undefined && !coversUserCode(signature)) return name
    const code = this.context.once(userCodeDigest, () => userCodeDigest(this.definition, this.inputs))
    return `${name} ${code} ${digestOf(signature ?? String(parse))}`
  }

  /** Files that the last build knew are likely to be unchanged, so they are only looked at. Others are read. */
  private prefetch(name: string): (files: () => readonly string[]) => void {
    const table = this.store.table(name)
    const factsOf = statAhead('stat', table.previous.map(keyOf))
    return (files) => {
      const unread = table.previous.length === 0 ? files() : []
      this.options.onPageCount?.(table.previous.length + unread.length)
      this.onUnreadPages?.(unread)
      this.inputs.ahead = { table, factsOf, read: readAhead(unread) }
    }
  }

  /** Runs each step, and gives its result for the caller to wait for. */
  private *steps(setupOnly: boolean): Generator<unknown> {
    const { context, definition } = this
    const middlewares = context._middlewares as Middleware[]
    yield definition.renderer?.setup?.(context)
    const starts: number[] = []
    for (const middleware of middlewares) {
      starts.push(context._transforms.length)
      yield middleware.setup?.(context)
    }
    context.readers.markdown ??= definition.defaults.markdownReader()
    if (setupOnly) return

    // Transforms keep the order of their plugins, whether those add them in `setup` or, as stakit's do, when they run.
    const held = starts.toReversed().map((start) => context._transforms.splice(start))
    for (const middleware of middlewares) {
      const transforms = held.pop()
      if (transforms) context._transforms.push(...transforms)
      else yield middleware.setup?.(context)
      yield middleware(context)
    }
    for (const step of this.hooks.afterMiddlewares) yield step()
  }
}

/** Checks an option that counts something. */
export function countOf<Default>(name: string, value: number | undefined, otherwise: Default): number | Default {
  if (value === undefined) return otherwise
  if (value >= 1 && Math.floor(value) === value) return value
  throw new PenstockError('BAD_OPTION', `The option ${name} must be a whole number from 1 up, not ${String(value)}.`)
}
