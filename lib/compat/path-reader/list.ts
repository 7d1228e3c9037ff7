import type { StatOptions } from 'node:fs'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { PenstockError } from '../../contracts/error.js'
import { type Options, select, type Selected } from './select.js'

const TYPES = ['file', 'dir', 'all', 'combine'] as const
const ENTRIES_PER_TURN = 1000

/** What to list: files, folders, both apart, or the files and then the folders. */
export type ListType = (typeof TYPES)[number]

/** The result for a `ListType`. */
export type Listing<Type extends ListType, Value = string> = Type extends 'all'
  ? { files: Value[]; dirs: Value[] }
  : Value[]

/** A callback as Node has them. `result` is missing after an error. */
export type Callback<Result> = (error: Error | null, result: Result) => void

type Sync<Value> = Options<Value> & { sync: true }

interface Call {
  type: ListType
  callback: Callback<unknown> | undefined
  options: Options<unknown>
  statOptions: StatOptions | undefined
}

/** The arguments have come in many orders, and each can be told by its type. */
function readCall(values: unknown[]): Call {
  const type = (values.find((value) => typeof value === 'string') || 'file') as ListType
  if (!TYPES.includes(type)) throw new PenstockError('USAGE', `The type "${type}" is not one of ${TYPES.join(', ')}.`)
  const objects = values.filter((value) => typeof value === 'object' && value !== null)
  return {
    type,
    callback: values.find((value) => typeof value === 'function') as Call['callback'],
    options: objects[0] ?? {},
    statOptions: objects[1],
  }
}

function arrange(entries: Selected[], type: ListType): unknown {
  const values = (folders: boolean): unknown[] =>
    entries.filter(({ isFolder }) => isFolder === folders).map(({ value }) => value)
  if (type === 'all') return { files: values(false), dirs: values(true) }
  return type === 'combine' ? values(false).concat(values(true)) : values(type === 'dir')
}

async function listInTurns(dir: string, { type, options, statOptions }: Call): Promise<unknown> {
  const entries: Selected[] = []
  await nextTurn()
  for (const entry of select(dir, options, statOptions)) {
    if (entries.push(entry) % ENTRIES_PER_TURN === 0) await nextTurn()
  }
  return arrange(entries, type)
}

/** Passes a promise's outcome to a callback outside the promise, so that what the callback throws is not swallowed. */
export function settle<Result>(promise: Promise<Result>, callback: Callback<Result>): void {
  promise.then(
    (result) => process.nextTick(callback, null, result),
    (error: unknown) => process.nextTick(callback, error),
  )
}

function list(dir: string, call: Call): unknown {
  if (call.options.sync) return arrange([...select(dir, call.options, call.statOptions)], call.type)
  if (!call.callback) throw new PenstockError('USAGE', 'Give a callback or { sync: true }, or use promiseFiles.')
  return settle(listInTurns(dir, call), call.callback)
}

/** Lists the files under a folder, or its folders, or both. */
export function files<Value = string>(dir: string, options: Sync<Value>): Value[]
export function files<Type extends ListType, Value = string>(
  dir: string,
  type: Type,
  callback: Callback<Listing<Type, Value>> | null | undefined,
  options: Sync<Value>,
  statOptions?: StatOptions,
): Listing<Type, Value>
export function files<Type extends ListType, Value = string>(
  dir: string,
  type: Type,
  callback: Callback<Listing<Type, Value>>,
  options?: Options<Value>,
  statOptions?: StatOptions,
): void
export function files<Value = string>(dir: string, callback: Callback<Value[]>, options?: Options<Value>): void
export function files<Value = string>(dir: string, options: Options<Value>, callback: Callback<Value[]>): void
export function files(dir: string, ...rest: unknown[]): unknown {
  return list(dir, readCall(rest))
}

/** `files` as a promise. */
export function promiseFiles<Value = string>(
  dir: string,
  options?: Options<Value>,
  statOptions?: StatOptions,
): Promise<Value[]>
export function promiseFiles<Type extends ListType = 'file', Value = string>(
  dir: string,
  type: Type | null | undefined,
  options?: Options<Value>,
  statOptions?: StatOptions,
): Promise<Listing<Type, Value>>
export async function promiseFiles(dir: string, ...rest: unknown[]): Promise<unknown> {
  return listInTurns(dir, readCall(rest))
}

/** Lists the folders under a folder. */
export function subdirs<Value = string>(dir: string, options: Sync<Value>): Value[]
export function subdirs<Value = string>(
  dir: string,
  callback: Callback<Value[]> | null | undefined,
  type: ListType | null | undefined,
  options: Sync<Value>,
): Value[]
export function subdirs<Value = string>(
  dir: string,
  callback: Callback<Value[]>,
  type?: ListType | null,
  options?: Options<Value>,
): void
export function subdirs(dir: string, ...rest: unknown[]): unknown {
  return list(dir, { ...readCall(rest), type: 'dir' })
}

/** Lists files and folders apart, or with `combine` the files and then the folders. */
export function paths(dir: string, callback: Callback<Listing<'all'>>): void
export function paths<Combine extends boolean>(
  dir: string,
  combine: Combine,
  callback: Callback<Listing<Combine extends true ? 'combine' : 'all'>>,
): void
export function paths(dir: string, ...rest: unknown[]): unknown {
  return list(dir, { ...readCall(rest), type: rest[0] === true ? 'combine' : 'all' })
}
