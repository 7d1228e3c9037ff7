import { hostname } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import { serialize } from 'node:v8'
import type { Job, Worker } from 'bullmq'
import { messageOf } from '../../contracts/error.js'
import type { SharedBuild } from '../../contracts/render-pool.js'
import type { Origin } from '../../contracts/report.js'
import { BuildList, briefly, bullmq, MOST_ATTEMPTS, POLL_TIME } from './build-list.js'
import { readPosting } from './posting.js'
import { RenderProcess } from './render-process.js'

/** Code that computes for this many times the build's patience, without a pause, is taken for an endless loop. */
const LONGEST_COMPUTING = 30

/** What a worker does, and how it reports. */
export interface WorkerOptions {
  /** How to load the kit for a build. */
  originOf(plan: SharedBuild): Origin
  log(message: string): void
  /** Stops the worker, once the batches in hand are done. */
  signal: AbortSignal
}

/** Renders batches for every build on a Redis that has the same checkout, until the signal. */
export async function serveQueue(address: string, options: WorkerOptions): Promise<void> {
  const { signal, log } = options
  const builds = await BuildList.connect(address)
  const name = `${hostname()}:${process.pid}`
  const served = new Map<string, Promise<void>>()
  const stopped = new Promise((resolve) => signal.addEventListener('abort', resolve))
  const look = async (): Promise<void> => {
    while (!signal.aborted) {
      const open = await builds.open().catch((error: unknown) => void log(messageOf(error)))
      for (const id of served.keys()) if (open?.includes(id) === false) served.delete(id)
      for (const id of open?.filter((one) => !served.has(one)) ?? []) {
        const serving = new ServedBuild(builds, id, name, options).serve()
        served.set(
          id,
          serving.catch((error: unknown) => log(messageOf(error))),
        )
      }
      await sleep(POLL_TIME)
    }
  }
  log(`The worker ${name} is waiting for builds on ${builds.name}.`)
  await Promise.race([look(), stopped])
  await briefly(Promise.all(served.values()), 30_000)
  builds.redis.disconnect()
}

/** A worker's part in one build. */
class ServedBuild {
  private readonly key: string
  private process: RenderProcess | undefined
  private worker: Worker | undefined
  private isOver = false
  private isBusy = false
  private pages = 0

  constructor(
    private readonly builds: BuildList,
    private readonly id: string,
    private readonly name: string,
    private readonly options: WorkerOptions,
  ) {
    this.key = builds.keyOf(id)
  }

  /** Shows that this worker is alive, from before it has loaded the project until it leaves the build. */
  async serve(): Promise<void> {
    const { builds, id, key, name } = this
    const { signal, log } = this.options
    const [posting, milliseconds] = await builds.redis.hmgetBuffer(key, 'plan', 'patience')
    if (!posting) return
    const patience = Number(String(milliseconds))
    void this.join(posting, patience)
    try {
      for (let heartbeat = 0; await this.isWanted(); heartbeat++) {
        if (signal.aborted && !this.isBusy) break
        if (signal.aborted) void this.worker?.pause(true)
        await builds.set(id, `worker:${name}`, String(heartbeat))
        await builds.renewIfAttended(id, patience * 2)
        await sleep(POLL_TIME)
      }
    } finally {
      this.isOver = true
      this.process?.end()
      await this.worker?.close(!(await builds.redis.hexists(key, 'plan')))
      await builds.redis.hdel(key, `worker:${name}`)
      if (!(await builds.redis.exists(key))) await builds.sweep(id)
    }
    if (this.worker) log(`The worker ${name} rendered ${this.pages} pages for the build ${id}.`)
  }

  private async isWanted(): Promise<boolean> {
    const { redis } = this.builds
    return (
      (await redis.hexists(this.key, 'plan')) === 1 && (await redis.hexists(this.key, `refused:${this.name}`)) === 0
    )
  }

  /** Starts taking batches, or tells the build why this checkout cannot. */
  private async join(posting: Buffer, patience: number): Promise<void> {
    const { builds, id, name } = this
    try {
      const plan = readPosting(posting)
      const start = (): RenderProcess =>
        new RenderProcess(this.options.originOf(plan), plan, patience * LONGEST_COMPUTING)
      this.process = start()
      await this.process.ready
      if (this.isOver) return
      const lockDuration = Math.ceil(patience / 3)
      const timing = { lockDuration, stalledInterval: Math.ceil(lockDuration / 4), maxStalledCount: MOST_ATTEMPTS - 1 }
      const render = (job: Job<string[]>): Promise<void> => this.render(job, start)
      this.worker = new (bullmq().Worker)(id, render, { ...builds.queueOptions, ...timing })
      // Its faults are lost connections and lost locks, and BullMQ mends both.
      this.worker.on('error', () => undefined)
    } catch (error) {
      if (this.isOver) return
      this.options.log(`The worker ${name} was refused for the build ${id}: ${messageOf(error)}`)
      await briefly(builds.set(id, `refused:${name}`, messageOf(error)))
    }
  }

  /** A job that ends with no result is posted again by the build. One that fails is tried again by BullMQ. */
  private async render(job: Job<string[]>, start: () => RenderProcess): Promise<void> {
    const field = `batch:${job.id}`
    this.isBusy = true
    try {
      // A batch whose lock was lost is handed out again, though its result may have come by now.
      if (!(await this.isWanted()) || (await this.builds.redis.hexists(this.key, field)) || this.isOver) return
      if (this.process?.hasEnded !== false) this.process = start()
      const batch = await this.process.render(job.data)
      await this.builds.set(this.id, field, serialize({ ...batch, worker: this.name }))
      this.pages += job.data.length
    } catch (error) {
      if (!this.isOver) throw error
    } finally {
      this.isBusy = false
    }
  }
}
