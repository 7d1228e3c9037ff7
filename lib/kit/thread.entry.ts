import { workerData } from 'node:worker_threads'
import type { Batch } from '../contracts/farm.js'
import type { Origin } from '../contracts/report.js'
import type { Task } from '../parallel/thread-pool.js'
import { loadRecipe, type Replica, replicate } from './replica.js'

// Standard output may be where the pages go.
console.log = console.info = console.debug = console.error

// The kit is loaded while the main thread copies the state. A failure is reported with the first batch.
const recipe = loadRecipe((workerData as [unknown, Origin])[1])
recipe.catch(() => undefined)
let replica: Promise<Replica> | undefined

/** Renders one batch on a thread of the pool. */
export default async function renderBatch({ plan, routes }: Task): Promise<Batch> {
  replica ??= recipe.then((loaded) => replicate(loaded, plan))
  return (await replica).render(routes)
}
