import { availableParallelism } from 'node:os'
import { digestOf } from '../contracts/digest.js'
import { messageOf } from '../contracts/error.js'
import type { Batch, Outcome, Plan, RenderedPage } from '../contracts/farm.js'
import type { Origin } from '../contracts/report.js'
import { share } from './share.js'
import { BATCHES_A_THREAD, startThreads, type ThreadPool } from './thread-pool.js'

const MOST_JOBS = 8
const BATCH_TIME = 8
/** Threads take about 200 ms to be of use, and slow the main thread meanwhile. Less work than this is done without. */
const WORTH_THREADS = 600
/** The first pages are slow while code is compiled, so no estimate is made from less rendering than this. */
const SHORTEST_SAMPLE = 60
/** The milliseconds that rendering takes for each source and each of its bytes, roughly. */
const COST = { file: 0.06, byte: 0.00005 }

/** The main thread's part in a build that is shared out. */
export interface Home {
  concurrency: number
  /** Whether the renderer and the transforms are known to read only the state. */
  isSigned: boolean
  plan(): Plan
  render(routes: string[]): Promise<Batch>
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

/** Decides when threads help, and takes the work back if they cannot be shown to give the same bytes. */
export class Crew {
  /** Why the threads that were asked for were not used, if so. */
  refusal: string | undefined
  private readonly threads: number
  private pool: ThreadPool | undefined
  private capacity = 0
  private foreseen = 0
  private spotCheck: ReturnType<typeof spotChecker> | undefined

  /** Without `jobs`, threads are used only for much work, and only for stages that are signed. */
  constructor(
    private readonly origin: Origin,
    private readonly jobs: number | undefined,
  ) {
    this.threads = (jobs ?? Math.min(availableParallelism(), MOST_JOBS)) - 1
  }

  /** Counts a source that will have to be rendered. Once there are enough, threads load while middlewares still run. */
  foresee(size: number): void {
    this.foreseen += COST.file + size * COST.byte
    if (this.threads > 0 && this.foreseen > WORTH_THREADS / 2) this.pool ??= startThreads(this.origin, this.threads)
  }

  /** Whether it may share out these pages. */
  wants(count: number, home: Home): boolean {
    return this.threads > 0 && count > 1 && (this.jobs !== undefined || home.isSigned)
  }

  /** Renders the routes, and gives the outcomes in their order. */
  async *render(routes: readonly string[], home: Home): AsyncGenerator<Outcome, void> {
    let joined = this.jobs !== undefined || this.pool ? this.join(home) : undefined
    if (this.jobs !== undefined) await joined
    const sample = { time: 0, pages: 0, isFirst: true }
    const renderHere = async (some: string[], left: number): Promise<Batch> => {
      const batch = await home.render(some)
      if (!sample.isFirst) Object.assign(sample, { time: sample.time + batch.time, pages: sample.pages + some.length })
      sample.isFirst = false
      if (sample.time > SHORTEST_SAMPLE && (left * sample.time) / sample.pages > WORTH_THREADS)
        joined ??= this.join(home)
      return batch
    }
    const capacity = (): number => this.capacity
    const farm = {
      batchTime: BATCH_TIME,
      render: (some: string[]): Promise<Batch> => this.renderAway(some, home),
      get capacity(): number {
        return capacity()
      },
    }
    yield* share(routes, farm, home.concurrency, renderHere)
  }

  /** Stops the threads. */
  async close(): Promise<void> {
    const { pool } = this
    this.pool = undefined
    await pool?.close()
  }

  private async join(home: Home): Promise<void> {
    try {
      this.pool ??= startThreads(this.origin, this.threads)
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
