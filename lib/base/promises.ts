import { setMaxListeners } from 'node:events'

/** Whether a stage's result has to be waited for. Stages that answer at once are never put off to a later tick. */
export function isThenable<Value>(value: Value | PromiseLike<Value>): value is PromiseLike<Value> {
  return typeof (value as PromiseLike<Value> | null | undefined)?.then === 'function'
}

/** What our writers return for a file that is stored already, so that the build need not wait to learn it. */
export const STORED: Promise<void> = Promise.resolve()

/** Settles as `work` does, or rejects with the signal's reason as soon as that is aborted. */
export function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason)
    if (signal.aborted) stop()
    setMaxListeners(0, signal)
    signal.addEventListener('abort', stop)
    void work.then(resolve, reject).then(() => signal.removeEventListener('abort', stop))
  })
}
