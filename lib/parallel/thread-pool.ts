import type { Batch, Plan } from '../contracts/farm.js'
import { lazy, packageFile } from '../contracts/package.js'
import type { Origin } from '../contracts/report.js'

const tinypool = lazy<typeof import('tinypool')>('tinypool')

/** The batches that wait at each thread, so that it has work while the main thread is busy. */
export const BATCHES_A_THREAD = 4

/** What a thread is asked to do. */
export interface Task {
  plan: Plan
  routes: string[]
}

/** Threads that each start loading the kit at once. */
export interface ThreadPool {
  /** Gives the threads a build, and resolves when one of them is ready to render it. */
  join(plan: Plan): Promise<void>
  render(routes: string[]): Promise<Batch>
  close(): Promise<void>
}

/** Starts `count` threads. */
export function startThreads(origin: Origin, count: number): ThreadPool {
  const pool = new (tinypool().Tinypool)({
    filename: packageFile('lib/kit/thread.entry.js'),
    workerData: origin,
    minThreads: count,
    maxThreads: count,
    concurrentTasksPerWorker: BATCHES_A_THREAD,
    useAtomics: false,
  })
  let failure: unknown
  let shared: Plan
  pool.on('error', (error: unknown) => (failure ??= error))
  const render = (routes: string[]): Promise<Batch> =>
    failure ? Promise.reject(failure) : pool.run({ plan: shared, routes } satisfies Task)
  return {
    async join(plan) {
      // A pool cannot address one thread, so the plan goes with every batch, and the state is not copied each time.
      const state = new Uint8Array(new SharedArrayBuffer(plan.state.length))
      state.set(plan.state)
      shared = { ...plan, state }
      await Promise.race(Array.from({ length: count }, () => render([])))
    },
    render,
    close: () => pool.destroy(),
  }
}
