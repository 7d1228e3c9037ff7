import { setImmediate } from 'node:timers/promises'
import { unlessAborted } from '../base/promises.js'
import { PenstockError } from '../contracts/error.js'
import { giveUpWaiting } from '../parallel/stalls.js'

/** How long a build may keep timers and signals waiting, in milliseconds. */
const LONGEST_TURN = 25

const running = new Set<AbortController>()

/** Node ends a process that has nothing left to wait for, with success, even if a build is not done. */
function reportStall(): void {
  // A page that is waiting fails by itself, with its route.
  if (giveUpWaiting()) return
  const reason =
    'A stage of the build never finished. Look for a promise that is not settled or a stream that is not ended.'
  for (const controller of running) controller.abort(new PenstockError('STALLED', reason))
}

/** Runs `work`, and rejects as soon as the build is aborted, by a fault or by `signal`, even if a stage never answers. */
export async function cancellable<Result>(
  work: () => Promise<Result>,
  controller: AbortController,
  signal: AbortSignal | undefined,
): Promise<Result> {
  const cancel = (): void =>
    controller.abort(new PenstockError('ABORTED', 'The build was cancelled.', { cause: signal?.reason }))
  if (signal?.aborted) cancel()
  controller.signal.throwIfAborted()
  signal?.addEventListener('abort', cancel)
  if (running.add(controller).size === 1) process.on('beforeExit', reportStall)
  try {
    return await unlessAborted(work(), controller.signal)
  } finally {
    signal?.removeEventListener('abort', cancel)
    running.delete(controller)
    if (running.size === 0) process.off('beforeExit', reportStall)
  }
}

/** Gives a function for a long loop to call at each step. When that gives a promise, the loop waits for it. */
export function eventLoopPauses(): () => Promise<void> | undefined {
  let last = performance.now()
  const pause = async (): Promise<void> => {
    await setImmediate()
    last = performance.now()
  }
  return () => (performance.now() - last < LONGEST_TURN ? undefined : pause())
}
