import { setImmediate } from 'node:timers/promises'
import type { Batch, RenderPool, Outcome } from '../contracts/render-pool.js'

const LARGEST_BATCH = 256
const SPARE_BATCHES = 8

interface Slot {
  batch?: Batch
}

/**
 * Cuts routes into batches for a farm, and gives the outcomes in the routes' order. With `renderHere`, this thread takes
 * a batch whenever it has nothing to hand over. Only a few batches are ever held, however slow the consumer is.
 */
export async function* share(
  routes: readonly string[],
  farm: Pick<RenderPool, 'capacity' | 'batchTime' | 'render'>,
  smallestBatch: number,
  renderHere?: (routes: string[]) => Promise<Batch>,
): AsyncGenerator<Outcome, void> {
  const slots: Slot[] = []
  let failure: { error: unknown } | undefined
  let wake = (): void => undefined
  let next = 0
  let away = 0
  let size = smallestBatch

  const canTake = (): boolean => next < routes.length && slots.length < farm.capacity * 2 + SPARE_BATCHES
  const take = (): string[] => {
    // Batches shrink towards the end, so that all finish together.
    const fair = Math.ceil((routes.length - next) / (farm.capacity + 1))
    return routes.slice(next, (next += Math.min(size, fair)))
  }
  const measure = (batch: Batch): Batch => {
    const fitting = Math.round((batch.pages.length * farm.batchTime) / Math.max(batch.time, 0.01))
    size = Math.max(smallestBatch, Math.min(fitting, size * 2, LARGEST_BATCH))
    return batch
  }
  const send = async (slot: Slot): Promise<void> => {
    slots.push(slot)
    away++
    try {
      slot.batch = measure(await farm.render(take()))
    } catch (error) {
      failure ??= { error }
    }
    away--
    wake()
  }

  while (next < routes.length || slots.length > 0) {
    if (failure) throw failure.error
    while (canTake() && away < farm.capacity) void send({})
    const ready = slots[0]?.batch
    if (ready) {
      slots.shift()
      yield* ready.pages
    } else if (renderHere && canTake()) {
      slots.push({ batch: measure(await renderHere(take())) })
    } else await new Promise<void>((resolve) => (wake = resolve))
    if (away > 0) await setImmediate()
  }
}
