import { workerData } from 'node:worker_threads'
import type { Batch } from '../contracts/render-pool.js'
import type { Origin } from '../contracts/report.js'
import type { Task } from '../parallel/thread-pool.js'
import { loadDefinition, type JoinedBuild, joinBuild } from './join-build.js'

// Standard output may be where the pages go.
console.log = console.info = console.debug = console.error

// The kit is loaded while the main thread copies the state. A failure is reported with the first batch.
const definition = loadDefinition((workerData as [unknown, Origin])[1])
definition.catch(() => undefined)
let joined: Promise<JoinedBuild> | undefined

/** Renders one batch on a thread of the pool. */
export default async function renderBatch({ build, routes }: Task): Promise<Batch> {
  joined ??= definition.then((loaded) => joinBuild(loaded, build))
  return (await joined).render(routes)
}
