import { hostname } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import { serialize } from 'node:v8'
import type { Job, Worker } from 'bullmq'
import { messageOf } from '../../contracts/error.js'
import type { Batch, SharedBuild } from '../../contracts/render-pool.js'
import { BuildList, briefly, bullmq, POLL_TIME } from './build-list.js'
import { readPosting } from './posting.js'

/** How many times a batch may lose its worker before it counts as the cause. */
const MOST_STALLS = 3

/** What a worker does, and how it reports. */
export interface WorkerOptions {
  /** Makes ready to render a build, or throws with the reason why this checkout cannot. */
  join(plan: SharedBuild): Promise<{ render(routes: string[]): Promise<Batch> }>
  log(message: string): void
  /** Stops the worker, once the batches in hand are done. */
  signal: AbortSignal
}

/** Renders batches for every build on a Redis that has the same checkout, until the signal. */
export async function serveQueue(address: string, options: WorkerOptions): Promise<void> {
  const { signal, log } = options
  const builds = await BuildList.connect(address)
  const name = `${hostname()}:${process.pid}`
  const shifts = new Map<string, Promise<void>>()
  const stopped = new Promise((resolve) => signal.addEventListener('abort', resolve))
  const look = async (): Promise<void> => {
    while (!signal.aborted) {
      const open = await builds.open().catch((error: unknown) => void log(messageOf(error)))
      for (const id of shifts.keys()) if (open?.includes(id) === false) shifts.delete(id)
      for (const id of open?.filter((one) => !shifts.has(one)) ?? []) {
        shifts.set(
          id,
          serveBuild(builds, id, name, options).catch((error: unknown) => log(messageOf(error))),
        )
      }
      await sleep(POLL_TIME)
    }
  }
  log(`The worker ${name} is waiting for builds on ${builds.name}.`)
  await Promise.race([look(), stopped])
  await briefly(Promise.all(shifts.values()), 30_000)
  builds.redis.disconnect()
}

async function serveBuild(
  builds: BuildList,
  id: string,
  name: string,
  { join, log, signal }: WorkerOptions,
): Promise<void> {
  const { redis } = builds
  const key = builds.keyOf(id)
  const [plan, patience] = await redis.hmgetBuffer(key, 'plan', 'patience')
  if (!plan) return
  let replica: Awaited<ReturnType<typeof join>>
  try {
    replica = await join(readPosting(plan))
  } catch (error) {
    log(`The worker ${name} was refused for the build ${id}: ${messageOf(error)}`)
    return builds.set(id, `refused:${name}`, messageOf(error))
  }

  const isWanted = async (): Promise<boolean> =>
    (await redis.hexists(key, 'plan')) === 1 && (await redis.hexists(key, `refused:${name}`)) === 0
  let pages = 0
  const render = async (job: Job<string[]>): Promise<void> => {
    // A batch that took too long is handed out again, though its result may have come by now.
    if (!(await isWanted()) || (await redis.hexists(key, `batch:${job.id}`))) return
    const batch = await replica.render(job.data)
    await builds.set(id, `batch:${job.id}`, serialize({ ...batch, worker: name }))
    pages += job.data.length
  }
  const lockDuration = Math.ceil(Number(String(patience)) / 3)
  const timing = { lockDuration, stalledInterval: Math.ceil(lockDuration / 4), maxStalledCount: MOST_STALLS }
  const worker: Worker = new (bullmq().Worker)(id, render, { ...builds.queueOptions, ...timing })
  // Its faults are lost connections and lost locks, and BullMQ mends both.
  worker.on('error', () => undefined)
  try {
    for (let pulse = 0; !signal.aborted && (await isWanted()); pulse++) {
      await builds.set(id, `worker:${name}`, String(pulse))
      await sleep(POLL_TIME)
    }
  } finally {
    await worker.close(!(await redis.hexists(key, 'plan')))
    await redis.hdel(key, `worker:${name}`)
    if (!(await redis.exists(key))) await builds.sweep(id)
  }
  log(`The worker ${name} rendered ${pages} pages for the build ${id}.`)
}
