/** Whether a stage's result has to be waited for. Stages that answer at once are never put off to a later tick. */
export function isThenable<Value>(value: Value | PromiseLike<Value>): value is PromiseLike<Value> {
  return typeof (value as PromiseLike<Value> | null | undefined)?.then === 'function'
}

/** What our writers return for a file that is stored already, so that the build need not wait to learn it. */
export const STORED: Promise<void> = Promise.resolve()
