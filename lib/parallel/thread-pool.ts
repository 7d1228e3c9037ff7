import type { Batch, SharedBuild } from '../contracts/render-pool.js'
import { lazy, packageFile } from '../base/package.js'
import type { Origin } from '../contracts/report.js'

const tinypool = lazy<typeof import('tinypool')>('tinypool')

/** The batches that wait at each thread, so that it has work while the main thread is busy. */
export const BATCHES_A_THREAD = 4

/** What a thread is asked to do. */
export interface Task {
  plan: SharedBuild
  routes: string[]
}

/** Threads that each start loading the kit at once. */
export interface ThreadPool {
  /** Gives the threads a build, and resolves when one of them is ready to render it. */
  join(plan: SharedBuild): Promise<void>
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
  let shared: SharedBuild
  const waiting = new Set<(error: unknown) => void>()
  let failure: unknown
  const fail = (error: unknown): void => {
    failure ??= error
    for (const reject of waiting) reject(failure)
  }
  pool.on('error', fail)
  // The pool never answers for a thread that ends without an error, as one that calls process.exit does.
  for (const thread of pool.threads) thread.on('exit', () => fail(new Error('A thread ended early.')))
  const render = (routes: string[]): Promise<Batch> =>
    new Promise((resolve, reject) => {
      if (failure) return reject(failure)
      waiting.add(reject)
      const running = pool.run({ plan: shared, routes } satisfies Task) as Promise<Batch>
      void running.then(resolve, reject).then(() => waiting.delete(reject))
    })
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
