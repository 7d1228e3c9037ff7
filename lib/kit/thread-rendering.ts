import { type Diagnostic, messageOf } from '../contracts/error.js'
import type { Batch, Outcome, Rendering } from '../contracts/render-pool.js'
import { inBatches, listOf } from '../parallel/in-batches.js'
import { BATCHES_A_THREAD } from '../parallel/thread-pool.js'
import type { PageRenderer } from './page-renderer.js'
import type { RenderThreads } from './render-threads.js'
import { SpotCheck } from './spot-check.js'

/** Pages are timed for at least this many milliseconds, after as many in which code is being compiled. */
const SAMPLE = 150
/** A large site is timed for longer, so that a pause to collect its heap is not taken for slow pages. */
const SAMPLE_A_PAGE = 0.01
/** Threads that start this late save time only where so many milliseconds of work are left. */
const LEAST_LEFT = 1000
/** The same, for a project whose code could mind a thread. */
const LONG_BUILD = 4000
/** For quicker pages than this, in milliseconds, two cores are kept busy by the main thread and the file thread. */
const SLOW_PAGE = 0.4

/** Gives a test, to call as pages are done, of whether those that are left would keep this thread busy for long. */
function slownessTest(threads: number, leastLeft: () => number): (done: number, left: number) => boolean {
  // Bun does not tell how long it was idle.
  const busyTime = (): number => performance.now() - (performance.eventLoopUtilization?.().idle ?? 0)
  const began = busyTime()
  let warm: { time: number; done: number } | undefined
  return (done, left) => {
    const time = busyTime()
    if (time - began < SAMPLE) return false
    warm ??= { time, done }
    if (time - warm.time < Math.max(SAMPLE, left * SAMPLE_A_PAGE)) return false
    const pageTime = (time - warm.time) / (done - warm.done)
    return pageTime * threads > SLOW_PAGE && pageTime * left > leastLeft()
  }
}

/** Shares pages with other threads where that helps, and takes them back if those might not give the same bytes. */
export class ThreadRendering implements Rendering {
  readonly warnings: Diagnostic[] = []
  readonly batchTime = 8
  /** How many batches the threads may have. It is 0 until they are ready, and once they are dismissed. */
  capacity = 0
  private readonly spotCheck: SpotCheck
  private isJoining = false

  /** Without `jobs`, threads are used only for much work, and only for stages that are signed. */
  constructor(
    private readonly here: PageRenderer,
    private readonly threads: RenderThreads,
    private readonly stage: () => string | undefined,
  ) {
    this.spotCheck = new SpotCheck(here)
  }

  render(routes: string[] | AsyncIterable<string>): AsyncIterable<Outcome> {
    if (this.threads.count === 0) return this.here.render(routes)
    if (this.threads.jobs !== undefined) return this.shareAtOnce(routes)
    return Array.isArray(routes) && this.here.isSigned ? this.shareIfSlow(routes) : this.here.render(routes)
  }

  close(): Promise<void> {
    return this.threads.close()
  }

  private async *shareAtOnce(given: string[] | AsyncIterable<string>): AsyncGenerator<Outcome, void> {
    const routes = await listOf(given)
    if (routes.length > 1) await this.join()
    yield* this.share(routes)
  }

  private async *shareIfSlow(routes: string[]): AsyncGenerator<Outcome, void> {
    const isHarmless = (): boolean => this.threads.isHarmless(this.here.signature)
    const isSlow = slownessTest(this.threads.count, () => (isHarmless() ? LEAST_LEFT : LONG_BUILD))
    if (this.threads.isStarted && isHarmless()) void this.join()
    let taken = 0
    const next = (): IteratorResult<string> => {
      if (!this.isJoining && taken % 16 === 0 && isSlow(taken, routes.length - taken)) void this.join()
      if (taken === routes.length || this.capacity > 0) return { done: true, value: undefined }
      return { value: routes[taken++] as string }
    }
    yield* this.here.render({ [Symbol.iterator]: () => ({ next }) })
    yield* this.share(routes.slice(taken))
  }

  private share(routes: string[]): AsyncIterable<Outcome> {
    return inBatches(routes, this, this.here.run.concurrency, {
      away: (some) => this.renderAway(some),
      here: (some) => this.here.renderBatch(some),
    })
  }

  private async join(): Promise<void> {
    this.isJoining = true
    try {
      await this.threads.pool().join({ ...this.here.share(), stage: this.stage() })
      this.capacity = this.threads.count * BATCHES_A_THREAD
    } catch (error) {
      this.dismiss(messageOf(error))
    }
  }

  private async renderAway(routes: string[]): Promise<Batch> {
    const batch = await this.threads
      .pool()
      .render(routes)
      .catch((error: unknown) => this.dismiss(messageOf(error)))
    // Failed pages are tried here too: that gives the real error with its cause, or shows the thread to be at fault.
    if (batch?.pages.some((page) => 'error' in page))
      this.dismiss('A page failed on another thread and not on this one.')
    const untracked = batch?.pages.filter((page) => 'hash' in page).find((page) => page.untracked !== undefined)
    if (untracked && this.capacity > 0) {
      const isSound = this.threads.jobs !== undefined && (await this.spotCheck.passes(untracked))
      const cure = 'Pass data to it through the state.'
      if (!isSound) this.dismiss(`${untracked.route} comes out differently on another thread. ${cure}`)
    }
    return batch && this.capacity > 0 ? batch : this.here.renderBatch(routes)
  }

  private dismiss(reason: string): undefined {
    this.capacity = 0
    if (this.threads.jobs === undefined || this.warnings.length > 0) return
    const message = `The pages were rendered on one thread, since another failed: ${reason}`
    this.warnings.push({ code: 'ONE_THREAD', message })
  }
}
