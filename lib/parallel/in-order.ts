import { isThenable } from '../base/promises.js'

/** Gives `work`'s results in the items' order, with at most `limit` under way. `work` must not throw or reject. */
export async function* inOrder<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  work: (item: Item) => Result | Promise<Result>,
  limit: () => number,
): AsyncGenerator<Result, void> {
  const iterator = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]()
  const running: Promise<Result>[] = []
  let next: IteratorResult<Item> | PromiseLike<IteratorResult<Item>> | undefined
  try {
    for (;;) {
      while (running.length >= limit()) yield await (running.shift() as Promise<Result>)
      next ??= iterator.next()
      // A source that is slow to give the next item must not hold back results that are ready.
      const step = isThenable(next) ? await Promise.race([next, ...running.slice(0, 1).map(whenDone)]) : next
      if (step === undefined) {
        yield await (running.shift() as Promise<Result>)
        continue
      }
      if (step.done) break
      next = undefined
      const result = work(step.value)
      if (running.length > 0 || isThenable(result)) running.push(Promise.resolve(result))
      else yield result
    }
    for (const result of running) yield await result
  } finally {
    // Neither is waited for: the source may be stuck, and its faults no longer matter.
    void Promise.allSettled([next, iterator.return?.()])
  }
}

function whenDone(result: Promise<unknown>): Promise<undefined> {
  return result.then(() => undefined)
}
