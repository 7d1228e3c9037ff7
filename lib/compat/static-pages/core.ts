import { PenstockError } from '../../contracts/error.js'
import { isRecord } from '../../read/data.js'
import { Batch, BATCHED, type BatchedReader, type BatchedWriter, runs } from './batch.js'

/** A reader, an optional controller and a writer. */
export interface Route<Item = Record<string, unknown>> {
  from: Iterable<Item> | AsyncIterable<Item>
  /** Gives an object to write, a list of them, or anything else to drop the item. */
  controller?(this: Record<string, unknown>, item: Item): unknown
  to(item: Record<string, unknown>): unknown
  /** The controller's `this`. */
  variables?: Record<string, unknown> | undefined
}

function check(route: Route<unknown>, number: number): void {
  const refuse = (fault: string): never => {
    throw new PenstockError('BAD_ROUTE', `In route ${number}, ${fault}.`)
  }
  if (!isRecord(route)) refuse('give an object with "from" and "to"')
  const from = Object(route.from) as object
  if (!(Symbol.iterator in from || Symbol.asyncIterator in from))
    refuse('"from" must be an iterable or an async iterable')
  if (typeof route.to !== 'function') refuse('"to" must be a function')
  if (typeof (route.controller ?? route.to) !== 'function') refuse('"controller" must be a function')
}

async function run({ from, controller, to, variables = {} }: Route<unknown>, batch: Batch): Promise<void> {
  const reader = (from as { [BATCHED]?: BatchedReader<unknown> })[BATCHED]
  const writer = (to as { [BATCHED]?: BatchedWriter<object> })[BATCHED]
  // Pages wait for the end of the run, unless someone else's reader or writer, or this route's input, may need them.
  if (!reader || !writer || batch.holdsFilesFor(reader.folder)) await batch.commit()
  if (reader) batch.sources.add(reader.folder)
  for await (const item of reader?.read(batch) ?? from) {
    const result = controller ? await controller.call(variables, item) : item
    for (const page of [result].flat().filter(isRecord)) await (writer ? writer(page, batch) : to(page))
  }
  if (!reader || !writer) await batch.commit()
}

/** Runs each route in turn: every item of `from` goes through `controller` to `to`. */
export function staticPages<Item>(route: Route<Item>): Promise<void>
export function staticPages<Items extends unknown[]>(routes: {
  [Index in keyof Items]: Route<Items[Index]>
}): Promise<void>
export async function staticPages(routes: Route<unknown> | Route<unknown>[]): Promise<void> {
  const all = [routes].flat()
  all.forEach((route, index) => check(route, index + 1))
  runs.count++
  const batch = new Batch()
  for (const route of all) await run(route, batch)
  await batch.commit()
}

export default staticPages
