import { setImmediate } from 'node:timers/promises'
import type { Batch, RenderPool, Outcome } from '../contracts/render-pool.js'

const LARGEST_BATCH = 256
const SPARE_BATCHES = 8

interface Slot {
  batch?: Batch
}

/** Who renders a batch. With `here`, this thread takes one whenever it has nothing to hand over. */
interface Renderers {
  away(routes: string[]): Promise<Batch>
  here?(routes: string[]): Promise<Batch>
}

/** Reads a list of routes to its end. */
export async function listOf(routes: string[] | AsyncIterable<string>): Promise<string[]> {
  if (Array.isArray(routes)) return routes
  const list: string[] = []
  for await (const route of routes) list.push(route)
  return list
}

/** Cuts routes into batches, and gives the outcomes in order. Only a few batches are held, however slow the consumer. */
export async function* inBatches(
  routes: readonly string[],
  pool: Pick<RenderPool, 'capacity' | 'batchTime'>,
  smallestBatch: number,
  render: Renderers,
): AsyncGenerator<Outcome, void> {
  const slots: Slot[] = []
  let failure: { error: unknown } | undefined
  let wake = (): void => undefined
  let next = 0
  let away = 0
  let size = smallestBatch

  const canTake = (): boolean => next < routes.length && slots.length < pool.capacity * 2 + SPARE_BATCHES
  const take = (): string[] => {
    // Batches shrink towards the end, so that all finish together.
    const fair = Math.ceil((routes.length - next) / (pool.capacity + 1))
    const taken = routes.slice(next, next + Math.min(size, fair))
    next += taken.length
    return taken
  }
  const measure = (batch: Batch): Batch => {
    const fitting = Math.round((batch.pages.length * pool.batchTime) / Math.max(batch.time, 0.01))
    size = Math.max(smallestBatch, Math.min(fitting, size * 2, LARGEST_BATCH))
    return batch
  }
  const send = async (slot: Slot): Promise<void> => {
    slots.push(slot)
    away++
    try {
      slot.batch = measure(await render.away(take()))
    } catch (error) {
      failure ??= { error }
    }
    away--
    wake()
  }

  while (next < routes.length || slots.length > 0) {
    if (failure) throw failure.error
    while (canTake() && away < pool.capacity) void send({})
    const ready = slots[0]?.batch
    if (ready) {
      slots.shift()
      yield* ready.pages
    } else if (render.here && canTake()) {
      slots.push({ batch: measure(await render.here(take())) })
    } else await new Promise<void>((resolve) => (wake = resolve))
    if (away > 0) await setImmediate()
  }
}
