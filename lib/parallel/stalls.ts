import { lazy } from '../base/package.js'

const v8 = lazy<typeof import('node:v8')>('node:v8')
const vm = lazy<typeof import('node:vm')>('node:vm')

/** How long nothing must have finished before we look for work that never can, in milliseconds. */
const QUIET_TIME = 2000
/** Looking takes no more than one part in so many of the time. */
const LOOKING_SHARE = 50

interface Wait {
  /** A promise that only the work itself keeps in memory. */
  work: WeakRef<object>
  giveUp(): void
}

const waits = new Set<Wait>()
let hasProgressed = false
let timer: NodeJS.Timeout | undefined
let collect: (() => void) | undefined

/**
 * Settles as `work` does, or with `instead()` once it is certain that `work` never will. That is so when nothing refers to
 * its promise any more, or when the thread has nothing left to wait for. Work that is only slow has no time limit.
 */
export function unlessStalled<Result>(work: Promise<Result>, instead: () => Result): Promise<Result> {
  let resolve: (result: Result) => void
  let reject: (error: unknown) => void
  const outcome = new Promise<Result>((...settlers) => void ([resolve, reject] = settlers))
  const end = (): void => {
    waits.delete(wait)
    hasProgressed = true
  }
  // No function here may mention `work`, or it would never be collected.
  const watched = work.then(
    (result) => resolve(result),
    (error: unknown) => reject(error),
  )
  const wait: Wait = { work: new WeakRef(watched), giveUp: () => resolve(instead()) }
  waits.add(wait)
  timer ??= setTimeout(look, QUIET_TIME).unref()
  outcome.then(end, end)
  return outcome
}

/** For a thread that has nothing left to wait for. Gives up all work, and says whether there was any. */
export function giveUpWaiting(): boolean {
  if (waits.size === 0) return false
  // On a later turn, so that Node says so again if the next work stalls too.
  setImmediate(() => waits.forEach((wait) => wait.giveUp()))
  return true
}

function look(): void {
  timer = undefined
  if (waits.size === 0) return
  const start = performance.now()
  if (!hasProgressed) collectGarbage()
  hasProgressed = false
  for (const wait of waits) if (wait.work.deref() === undefined) wait.giveUp()
  timer = setTimeout(look, Math.max(QUIET_TIME, (performance.now() - start) * LOOKING_SHARE)).unref()
}

function collectGarbage(): void {
  const bun = Reflect.get(globalThis, 'Bun') as { gc(atOnce: boolean): void } | undefined
  if (bun) return bun.gc(true)
  if (collect === undefined) {
    v8().setFlagsFromString('--expose-gc')
    collect = vm().runInNewContext('globalThis.gc') as typeof collect
  }
  collect?.()
}
