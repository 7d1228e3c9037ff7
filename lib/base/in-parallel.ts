/** Runs `task` for each item, `limit` at a time. After a failure it starts no more, lets the rest end, and then throws. */
export async function inParallel<Item>(
  items: Iterable<Item> | AsyncIterable<Item>,
  limit: number,
  task: (item: Item) => Promise<unknown>,
): Promise<void> {
  const shared = (async function* () {
    yield* items
  })()
  const failures: unknown[] = []
  async function work(): Promise<void> {
    try {
      // A loop that is left early closes the generator, which ends the other loops too.
      for await (const item of shared) await task(item)
    } catch (error) {
      failures.push(error)
    }
  }
  await Promise.all(Array.from({ length: limit }, work))
  if (failures.length > 0) throw failures[0]
}
