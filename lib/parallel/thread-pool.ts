import type { Batch, SharedBuild } from '../contracts/render-pool.js'
import { lazy, packageFile } from '../base/package.js'
import { unlessAborted } from '../base/promises.js'
import type { Origin } from '../contracts/report.js'

const tinypool = lazy<typeof import('tinypool')>('tinypool')

/** The batches that wait at each thread, so that it has work while the main thread is busy. */
export const BATCHES_A_THREAD = 4

/** What a thread is asked to do. */
export interface Task {
  build: SharedBuild
  routes: string[]
}

/** Threads that each start loading the kit at once. */
export class ThreadPool {
  private readonly pool: import('tinypool').Tinypool
  private readonly failure = new AbortController()
  private shared: SharedBuild | undefined

  constructor(
    origin: Origin,
    private readonly count: number,
  ) {
    this.pool = new (tinypool().Tinypool)({
      filename: packageFile('lib/kit/thread.entry.js'),
      workerData: origin,
      minThreads: count,
      maxThreads: count,
      concurrentTasksPerWorker: BATCHES_A_THREAD,
      useAtomics: false,
    })
    this.pool.on('error', (error) => this.failure.abort(error))
    // The pool never answers for a thread that ends without an error, as one that calls process.exit does.
    for (const thread of this.pool.threads)
      thread.on('exit', () => this.failure.abort(new Error('A thread ended early.')))
  }

  /** Gives the threads a build, and resolves when one of them is ready to render it. */
  async join(build: SharedBuild): Promise<void> {
    // A pool cannot address one thread, so the build goes with every batch, and the state is not copied each time.
    const state = new Uint8Array(new SharedArrayBuffer(build.state.length))
    state.set(build.state)
    this.shared = { ...build, state }
    await Promise.race(Array.from({ length: this.count }, () => this.render([])))
  }

  async render(routes: string[]): Promise<Batch> {
    const task: Task = { build: this.shared as SharedBuild, routes }
    this.failure.signal.throwIfAborted()
    return unlessAborted(this.pool.run(task) as Promise<Batch>, this.failure.signal)
  }

  close(): Promise<void> {
    return this.pool.destroy()
  }
}
