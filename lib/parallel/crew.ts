import { availableParallelism } from 'node:os'
import { digestOf } from '../base/digest.js'
import { messageOf } from '../contracts/error.js'
import type { Batch, Outcome, SharedBuild, RenderedPage } from '../contracts/render-pool.js'
import type { Origin } from '../contracts/report.js'
import { share } from './share.js'
import { BATCHES_A_THREAD, startThreads, type ThreadPool } from './thread-pool.js'

const MOST_JOBS = 8
const BATCH_TIME = 8
/** A thread spends up to a second loading and compiling. Less work than this, in milliseconds, is done without. */
const WORTH_THREADS = 4000
/** Pages are timed over this many milliseconds. The first sample is dropped, since code is then being compiled. */
const SAMPLE = 400
/** For quicker pages than this, in milliseconds, two cores are kept busy by the main thread and the file thread. */
const SLOW_PAGE = 0.4

/** The main thread's part in a build that is shared out. */
export interface Home {
  concurrency: number
  /** Whether the renderer and the transforms are known to read only the state. */
  isSigned: boolean
  plan(): SharedBuild
  render(routes: string[]): Promise<Batch>
  /** Renders routes one by one, holding no page longer than it must. */
  stream(routes: Iterable<string>): AsyncIterable<Outcome>
  /** Renders a route on this thread as another would: with the config loaded anew, and no middleware run. */
  rehearse(route: string): Promise<Outcome>
}

/**
 * Whether a page from elsewhere, made by code that we cannot see into, shows that code to need nothing that stayed on
 * the main thread, such as a variable that a middleware filled.
 */
async function standsAlone(page: RenderedPage, home: Home): Promise<boolean> {
  const hashOf = (outcome: Outcome | undefined): string => (outcome && 'hash' in outcome ? outcome.hash : digestOf(''))
  const renderHere = async (): Promise<string> => hashOf((await home.render([page.route])).pages[0])
  const here = await renderHere()
  if (here === page.hash || here === hashOf(await home.rehearse(page.route))) return true
  // A page that holds the time differs even from itself, which says nothing against threads.
  return here !== (await renderHere())
}

/** Gives a function that puts a page of the first, second, fourth, eighth batch and so on to `standsAlone`. */
export function spotChecker(home: Home): (page: RenderedPage) => Promise<boolean> {
  let verdict = Promise.resolve(true)
  let count = 0
  return (page) => {
    count++
    if ((count & (count - 1)) === 0) verdict = verdict.then((isSound) => isSound && standsAlone(page, home))
    return verdict
  }
}

/** Gives a test, to call as pages are done, of whether those that are left would keep this thread busy for long. */
function slownessTest(threads: number): (done: number, left: number) => boolean {
  const busyTime = (): number => performance.now() - performance.eventLoopUtilization().idle
  let last = { time: busyTime(), done: 0 }
  return (done, left) => {
    const time = busyTime()
    if (time - last.time < SAMPLE) return false
    const pageTime = last.done === 0 ? 0 : (time - last.time) / (done - last.done)
    last = { time, done }
    return pageTime * threads > SLOW_PAGE && pageTime * left > WORTH_THREADS
  }
}

/** Decides when threads help, and takes the work back if they cannot be shown to give the same bytes. */
export class Crew {
  /** Why the threads that were asked for were not used, if so. */
  refusal: string | undefined
  private readonly threads: number
  private pool: ThreadPool | undefined
  private capacity = 0
  private spotCheck: ReturnType<typeof spotChecker> | undefined

  /** Without `jobs`, threads are used only for much work, and only for stages that are signed. */
  constructor(
    private readonly origin: Origin,
    private readonly jobs: number | undefined,
  ) {
    this.threads = (jobs ?? Math.min(availableParallelism(), MOST_JOBS)) - 1
  }

  /** Whether it may share out these pages. */
  wants(count: number, home: Home): boolean {
    return this.threads > 0 && count > 1 && (this.jobs !== undefined || home.isSigned)
  }

  /** Renders the routes, and gives the outcomes in their order. */
  async *render(routes: readonly string[], home: Home): AsyncGenerator<Outcome, void> {
    let next = 0
    if (this.jobs === undefined) {
      const isSlow = slownessTest(this.threads)
      const here = (): IteratorResult<string> => {
        if (!this.pool && next % 16 === 0 && isSlow(next, routes.length - next)) void this.join(home)
        return next < routes.length && this.capacity === 0
          ? { value: routes[next++] as string }
          : { done: true, value: 0 }
      }
      yield* home.stream({ [Symbol.iterator]: () => ({ next: here }) })
    } else await this.join(home)
    const capacity = (): number => this.capacity
    const farm = {
      batchTime: BATCH_TIME,
      render: (some: string[]): Promise<Batch> => this.renderAway(some, home),
      get capacity(): number {
        return capacity()
      },
    }
    yield* share(routes.slice(next), farm, home.concurrency, home.render)
  }

  /** Stops the threads. */
  async close(): Promise<void> {
    const { pool } = this
    this.pool = undefined
    await pool?.close()
  }

  private async join(home: Home): Promise<void> {
    try {
      this.pool = startThreads(this.origin, this.threads)
      await this.pool.join(home.plan())
      this.capacity = this.threads * BATCHES_A_THREAD
    } catch (error) {
      this.dismiss(messageOf(error))
    }
  }

  private async renderAway(routes: string[], home: Home): Promise<Batch> {
    const batch = await this.pool?.render(routes).catch((error: unknown) => this.dismiss(messageOf(error)))
    // Failed pages are tried here too: that gives the real error with its cause, or shows the thread to be at fault.
    if (batch?.pages.some((page) => 'error' in page))
      this.dismiss('A page failed on another thread and not on this one.')
    const unseen = batch?.pages.find((page): page is RenderedPage => 'hash' in page && page.untracked !== undefined)
    if (unseen && this.capacity > 0) {
      if (this.jobs === undefined || !(await (this.spotCheck ??= spotChecker(home))(unseen))) {
        this.dismiss(`${unseen.route} comes out differently on another thread. Pass data to it through the state.`)
      }
    }
    return batch && this.capacity > 0 ? batch : home.render(routes)
  }

  private dismiss(reason: string): undefined {
    this.capacity = 0
    if (this.jobs !== undefined) this.refusal ??= reason
  }
}
