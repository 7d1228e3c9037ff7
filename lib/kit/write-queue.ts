import path from 'node:path'
import type { EmittedFile } from '../contracts/context.js'
import { isPenstockError, PenstockError, toPenstockError } from '../contracts/error.js'
import { isThenable } from '../base/promises.js'
import { type Changes, type FileSummary, type OutputFile, type Writer } from '../contracts/writer.js'
import { STORED } from '../base/promises.js'
import { inOrder } from '../parallel/in-order.js'
import type { BuildState } from './build-state.js'
import { eventLoopPauses } from './cancellation.js'
import { madeContents, outputOf, summaryOf } from './emitted-file.js'
import { KeyedFile } from './keyed-file.js'
import type { SiteListing } from './site-listing.js'

/** How long a failed build waits for a writer that does not answer, in milliseconds. */
const GRACE = 2000
/** Enough to keep Node's four worker threads busy while a slow file holds up those after it. */
const COSTLY_AT_ONCE = 8

interface Made {
  output?: OutputFile | undefined
  error?: unknown
}

/** Stands between a build and its writer: bounds the writes in flight, and turns the writer's faults into ours. */
export class WriteQueue {
  private readonly inFlight = new Set<Promise<void>>()
  private readonly written: string[] = []
  private unchanged = 0
  private isOpen = false
  private wake: (() => void) | undefined

  constructor(
    private readonly writer: Writer,
    private readonly run: BuildState,
  ) {
    if (typeof writer?.write !== 'function') {
      throw new PenstockError('BAD_WRITER', 'A writer needs a write method. Give one such as writeFiles("public").')
    }
  }

  /** Opens the writer, unless the build has a fault and goes on only to find more. */
  async open(): Promise<void> {
    const { context, sources, faults } = this.run
    addCopiedSources(this.run)
    context.signal.throwIfAborted()
    if (faults.size > 0) return
    const opening = async (): Promise<void> => {
      const { signal, notice } = context
      await this.writer.open?.({ root: process.cwd(), sources: [...sources], signal, notice })
      this.isOpen = true
    }
    this.track(opening())
    await this.drain()
  }

  /** Makes and writes the files that are not pages, each to its path. Those with a key come last, several at a time. */
  async sendFiles(listing: SiteListing): Promise<void> {
    const { run, writer } = this
    const costly: [EmittedFile, string][] = []
    const pause = eventLoopPauses()
    const contentsOf: typeof madeContents = async (file) => listing.runStep(file, () => madeContents(file))
    for (const [file, place] of listing.files) {
      const keyed = KeyedFile.of(file, run)
      if (keyed === undefined) await this.sendMade(await this.make([file, place], contentsOf))
      else if (writer.defer === undefined) costly.push([file, place])
      else if (this.isOpen) await writer.defer(summaryOf(file, place, keyed.name), () => keyed.bytes())
      await pause()
    }
    const limit = (): number => Math.min(run.concurrency, COSTLY_AT_ONCE)
    for await (const made of inOrder(costly, (entry) => this.make(entry), limit)) {
      await this.sendMade(made)
      await pause()
    }
  }

  /** A folder in which threads may put files for the writer, if it has one. */
  stage(): string | undefined {
    return this.isOpen ? this.writer.stage?.() : undefined
  }

  /** Whether the writer holds this file already, and will keep it. */
  keep(file: FileSummary): boolean {
    if (!this.isOpen) return false
    try {
      if (this.writer.keep?.(file) !== true) return false
    } catch (error) {
      throw toPenstockError(error, 'WRITE_FAILED', { route: `/${file.path}` })
    }
    this.unchanged++
    return true
  }

  /** Starts a write. If it gives a promise, wait for that before the next. */
  send(file: OutputFile): Promise<void> | undefined {
    this.run.controller.signal.throwIfAborted()
    const route = file.route ?? file.destination
    try {
      const writing = this.writer.write(file)
      if (writing !== STORED && isThenable(writing)) this.track(writing, route)
    } catch (error) {
      throw toPenstockError(error, 'WRITE_FAILED', { route })
    }
    this.written.push(file.path)
    return this.inFlight.size < this.run.concurrency ? undefined : new Promise((resolve) => (this.wake = resolve))
  }

  /** Waits until all is stored. */
  async drain(): Promise<void> {
    await Promise.all(this.inFlight)
    this.run.controller.signal.throwIfAborted()
  }

  /** Commits, and says what changed. */
  async commit(): Promise<Changes> {
    try {
      return (await this.writer.commit?.()) ?? { written: this.written, removed: [], unchanged: this.unchanged }
    } catch (error) {
      throw toPenstockError(error, 'WRITE_FAILED')
    }
  }

  /** Tells the writer that the build has failed, once its calls have ended. A fault in that must not hide the first. */
  async abort(error: Error): Promise<void> {
    const settled = Promise.all(this.inFlight)
    let timer: NodeJS.Timeout | undefined
    await Promise.race([settled, new Promise((resolve) => (timer = setTimeout(resolve, GRACE)))])
    clearTimeout(timer)
    const tell = async (): Promise<void> => void (this.isOpen && (await this.writer.abort?.(error)))
    const told = Promise.allSettled([settled.then(tell)])
    if (this.inFlight.size === 0) await told
  }

  private make([file, place]: [EmittedFile, string], contentsOf?: typeof madeContents): Promise<Made> {
    return outputOf(file, place, this.run, (summary) => this.keep(summary), contentsOf).then(
      (output) => ({ output }),
      (error: unknown) => ({ error }),
    )
  }

  /** A fault in a user's file is one of perhaps many, so the build looks on. Any other stops it. */
  private async sendMade({ output, error }: Made): Promise<void> {
    this.run.context.signal.throwIfAborted()
    if (isPenstockError(error) && error.file !== undefined) this.run.fault(error)
    else if (error !== undefined) throw error
    if (output && this.run.faults.size === 0) await this.send(output)
  }

  private track(call: PromiseLike<unknown>, route?: string): void {
    const end = (): void => {
      this.inFlight.delete(tracked)
      this.wake?.()
    }
    const tracked: Promise<void> = Promise.resolve(call).then(end, (error: unknown) => {
      this.run.controller.abort(toPenstockError(error, 'WRITE_FAILED', { route }))
      end()
    })
    this.inFlight.add(tracked)
  }
}

/** Declares each copied file as a source, unless a folder that holds it is one. */
function addCopiedSources(run: BuildState): void {
  const isCovered = (entry: string): boolean =>
    run.sources.has(entry) || (path.dirname(entry) !== entry && isCovered(path.dirname(entry)))
  for (const { source } of run.context._files) if (source && !isCovered(path.resolve(source))) run.addSource(source)
}
