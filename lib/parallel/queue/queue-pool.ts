import { setTimeout as sleep } from 'node:timers/promises'
import { deserialize } from 'node:v8'
import type { Queue, QueueEvents } from 'bullmq'
import type { Redis } from 'ioredis'
import { unlessAborted } from '../../base/promises.js'
import { messageOf, PenstockError, toPenstockError } from '../../contracts/error.js'
import type { Batch, RenderPool, SharedBuild } from '../../contracts/render-pool.js'
import { BuildList, briefly, bullmq, MOST_ATTEMPTS, POLL_TIME } from './build-list.js'
import { postingOf } from './posting.js'

const BATCHES_A_WORKER = 3
const BATCH_TIME = 250

/** How a build uses a queue. */
export interface QueueOptions {
  /** How long to go on without word from any worker, in milliseconds. */
  patience: number
  /** Told of each worker that is refused. */
  onRefusal(message: string): void
}

/** Posts a build on Redis, and resolves once a worker has seen it. */
export async function openQueue(
  address: string,
  plan: SharedBuild,
  signal: AbortSignal,
  options: QueueOptions,
): Promise<RenderPool> {
  const pool = new QueuePool(await BuildList.connect(address), options)
  try {
    await pool.open(plan, signal)
    return pool
  } catch (error) {
    await pool.close()
    throw error
  }
}

/**
 * BullMQ hands out the batches, and hands out again those whose worker died. In the build's hash, `worker:<name>`
 * changes while that worker is alive, `refused:<name>` says why it may not render, and `batch:<id>` holds a result.
 */
class QueuePool implements RenderPool {
  readonly batchTime = BATCH_TIME
  private readonly id = crypto.randomUUID()
  private readonly key: string
  private readonly queue: Queue
  private readonly events: QueueEvents
  private readonly presence: Redis
  private readonly ended = new AbortController()
  private readonly watchdog: NodeJS.Timeout
  private readonly heartbeats = new Map<string, { heartbeat: string; at: number }>()
  private readonly refusals = new Map<string, string>()
  /** For how many milliseconds this thread has listened and heard from no worker. */
  private silentTime = 0
  private closing: Promise<void> | undefined

  constructor(
    private readonly builds: BuildList,
    private readonly options: QueueOptions,
  ) {
    const { Queue, QueueEvents } = bullmq()
    this.key = builds.keyOf(this.id)
    this.queue = new Queue(this.id, { ...builds.queueOptions, skipMetasUpdate: true })
    this.events = new QueueEvents(this.id, { ...builds.queueOptions, lastEventId: '0' })
    // A lost connection is made again, and the watchdog ends a build for which that takes too long.
    this.queue.on('error', () => undefined).setMaxListeners(0)
    this.events.on('error', () => undefined)
    this.presence = builds.attend(this.id)
    // It counts turns, not time, since nothing can be heard while this thread computes.
    this.watchdog = setInterval(() => {
      this.silentTime += POLL_TIME
      if (this.silentTime >= options.patience) this.fail(this.silence())
    }, POLL_TIME)
  }

  get capacity(): number {
    const recent = performance.now() - this.options.patience / 2
    return Math.max(1, [...this.heartbeats.values()].filter(({ at }) => at > recent).length) * BATCHES_A_WORKER
  }

  async open(plan: SharedBuild, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted()
    signal.addEventListener('abort', () => this.fail(signal.reason), { signal: this.ended.signal })
    const { patience } = this.options
    await this.unlessEnded(this.builds.post(this.id, { plan: postingOf(plan), patience }, patience * 2))
    await this.unlessEnded(new Promise<void>((joined) => this.watch(joined).catch((error) => this.fail(error))))
  }

  async render(routes: string[]): Promise<Batch> {
    return this.unlessEnded(this.runJob(routes))
  }

  async refuse(worker: string, reason: string): Promise<void> {
    this.noteRefusal(worker, reason)
    await this.unlessEnded(this.builds.set(this.id, `refused:${worker}`, reason))
  }

  close(): Promise<void> {
    this.fail(new PenstockError('ABORTED', 'The build has ended.'))
    return (this.closing ??= this.withdraw())
  }

  private async runJob(routes: string[]): Promise<Batch> {
    const { redis } = this.builds
    const job = await this.queue.add('render', routes, { attempts: MOST_ATTEMPTS })
    const failure = await job.waitUntilFinished(this.events).then(() => undefined, messageOf)
    const result = await redis.hgetBuffer(this.key, `batch:${job.id}`)
    await Promise.all([redis.hdel(this.key, `batch:${job.id}`), job.remove().catch(() => 'It goes with the sweep.')])
    if (result) return deserialize(result) as Batch
    // A worker that has been refused hands back what it is given until it has left.
    if (failure === undefined) return this.runJob(routes)
    const reason = `No worker could finish the batch that starts with this page (${failure}). See the workers' output.`
    throw new PenstockError('WORKER_FAILED', reason, { route: routes[0] })
  }

  private async watch(onWorker: () => void): Promise<void> {
    const { redis } = this.builds
    while (!this.ended.signal.aborted) {
      if ((await redis.pexpire(this.key, this.options.patience * 2)) === 0) {
        throw new PenstockError('NO_REDIS', `Redis at ${this.builds.name} has lost this build. Build again.`)
      }
      for (const field of await redis.hkeys(this.key)) {
        const [, kind, name = ''] = /^(worker|refused):(.*)/s.exec(field) ?? []
        const value = kind === undefined || this.refusals.has(name) ? null : await redis.hget(this.key, field)
        if (value === null || this.ended.signal.aborted) continue
        if (kind === 'refused') this.noteRefusal(name, value)
        else if (this.heartbeats.get(name)?.heartbeat !== value) {
          this.heartbeats.set(name, { heartbeat: value, at: performance.now() })
          this.silentTime = 0
          onWorker()
        }
      }
      await sleep(this.heartbeats.size === 0 ? POLL_TIME / 5 : POLL_TIME, undefined, { ref: false })
    }
  }

  private noteRefusal(worker: string, reason: string): void {
    if (this.refusals.has(worker)) return
    const message = `The worker ${worker} was refused: ${reason}`
    this.refusals.set(worker, message)
    this.heartbeats.delete(worker)
    this.options.onRefusal(message)
  }

  private silence(): PenstockError {
    const { name, redis } = this.builds
    const time = `${this.options.patience / 1000} s`
    if (redis.status !== 'ready') return new PenstockError('NO_REDIS', `Redis at ${name} has been away for ${time}.`)
    const cure = `Run "penstock worker --queue ${name}" in the same checkout, or raise --queue-timeout.`
    const lines = [`No worker has served this build for ${time}. ${cure}`, ...this.refusals.values()]
    return new PenstockError('NO_WORKER', lines.join('\n'))
  }

  private fail(error: unknown): void {
    clearInterval(this.watchdog)
    this.ended.abort(toPenstockError(error, 'QUEUE_FAILED'))
  }

  private unlessEnded<Result>(work: Promise<Result>): Promise<Result> {
    const worded = work.catch((error: unknown) => Promise.reject(toPenstockError(error, 'QUEUE_FAILED')))
    return unlessAborted(worded, this.ended.signal)
  }

  /** Workers can make keys until they have left, so they are asked to, and each signs off before the sweep. */
  private async withdraw(): Promise<void> {
    const { builds, key } = this
    const recent = performance.now() - 10 * POLL_TIME
    const present = [...this.heartbeats].filter(([, { at }]) => at > recent).map(([name]) => `worker:${name}`)
    this.presence.disconnect()
    const leave = async (): Promise<void> => {
      await builds.redis.hdel(key, 'plan')
      while (present.length > 0 && (await builds.redis.hmget(key, ...present)).some(Boolean)) await sleep(10)
    }
    await briefly(Promise.all([leave(), this.events.close(), this.queue.close()]), 1000)
    await briefly(builds.sweep(this.id).then(() => builds.open()))
    builds.redis.disconnect()
  }
}
