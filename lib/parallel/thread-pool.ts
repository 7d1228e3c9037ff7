import type { Worker } from 'node:worker_threads'
import { lazy, packageFile } from '../base/package.js'
import type { Batch, SharedBuild } from '../contracts/render-pool.js'
import type { Origin } from '../contracts/report.js'
import { type Answer, RemoteRenderer } from './remote-renderer.js'

const threads = lazy<typeof import('node:worker_threads')>('node:worker_threads')

/** The batches that wait at each thread, so that it has work while the main thread is busy. */
export const BATCHES_A_THREAD = 4

/** Threads that each start loading the kit at once. */
export class ThreadPool {
  /** How many pools of this process have not been closed. */
  static open = 0
  private closing: Promise<unknown> | undefined
  private readonly workers: Worker[]
  private readonly renderers: RemoteRenderer[]

  constructor(origin: Origin, count: number) {
    ThreadPool.open++
    this.workers = Array.from({ length: count }, () => new (threads().Worker)(packageFile('lib/kit/thread.entry.js')))
    this.renderers = this.workers.map(rendererOn)
    // A failure is reported again with the next question.
    for (const renderer of this.renderers) renderer.ask({ origin }).catch(() => undefined)
  }

  /** Gives the threads a build, and resolves when one of them is ready to render it. */
  async join(build: SharedBuild): Promise<void> {
    const state = new Uint8Array(new SharedArrayBuffer(build.state.length))
    state.set(build.state)
    await Promise.race(this.renderers.map((renderer) => renderer.ask({ build: { ...build, state } })))
  }

  async render(routes: string[]): Promise<Batch> {
    const leastBusy = this.renderers.reduce((best, one) => (one.backlog < best.backlog ? one : best))
    return (await leastBusy.ask({ routes })) as Batch
  }

  async close(): Promise<void> {
    this.closing ??= this.terminate()
    await this.closing
  }

  private terminate(): Promise<unknown> {
    ThreadPool.open--
    for (const renderer of this.renderers) renderer.fail(new Error('The build has ended.'))
    return Promise.all(this.workers.map((worker) => worker.terminate()))
  }
}

function rendererOn(worker: Worker): RemoteRenderer {
  const renderer = new RemoteRenderer({
    send: (question) => worker.postMessage(question),
    ref: () => worker.ref(),
    unref: () => worker.unref(),
  })
  worker.on('message', (answer: Answer) => renderer.receive(answer))
  worker.on('error', (error: Error) => renderer.fail(error))
  worker.on('exit', () => renderer.fail(new Error('A thread ended early.')))
  return renderer
}
