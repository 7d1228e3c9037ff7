import fs from 'node:fs'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { PenstockError } from '../../contracts/error.js'
import { readFailure } from '../../base/read-failure.js'
import { type Callback, settle } from './list.js'
import { nameOf, type Options, select } from './select.js'

/** Asks for the next file. An error stops the walk. */
export type Next = (error?: unknown) => void

/** A callback declared with four parameters also gets the path. TypeScript infers the parameters of that form only. */
export type FileCallback<Content> = (error: null, content: Content, path: string, next: Next) => void

/** A callback declared with fewer than four parameters. */
export type ShortFileCallback<Content> = (error: null, content: Content, next: Next) => void

/** `readFiles` and `readFilesStream`. With `sync` they return the list that `onDone` gets. */
export interface Read<Content, Raw = Content> {
  (dir: string, onFile: FileCallback<Content>, onDone?: Callback<string[]>): void
  (dir: string, onFile: ShortFileCallback<Content>, onDone?: Callback<string[]>): void
  <Value = string>(
    dir: string,
    options: Options<Value> & { encoding: null },
    onFile: FileCallback<Raw> | ShortFileCallback<Raw>,
    onDone?: Callback<Value[]>,
  ): void
  <Value = string>(
    dir: string,
    options: Options<Value> | BufferEncoding,
    onFile: FileCallback<Content>,
    onDone?: Callback<Value[]>,
  ): void
  <Value = string>(
    dir: string,
    options: Options<Value> | BufferEncoding,
    onFile: ShortFileCallback<Content>,
    onDone?: Callback<Value[]>,
  ): void
  <Value = string>(dir: string, options: Options<Value> & { sync: true }): Value[]
}

type Open = (file: string, encoding: BufferEncoding | null) => unknown
type OnFile = (...values: unknown[]) => unknown

async function readEach(dir: string, options: Options<unknown>, open: Open, onFile: OnFile): Promise<unknown[]> {
  const { encoding = 'utf8', doneOnErr } = options
  const done: unknown[] = []
  for (const entry of select(dir, options)) {
    if (entry.isFolder) continue
    await nextTurn()
    let content: unknown
    try {
      content = open(entry.path, encoding)
    } catch (cause) {
      if (doneOnErr === false) continue
      throw readFailure(cause, entry.path)
    }
    done.push(entry.value)
    await new Promise<void>((resolve, reject) => {
      const next: Next = (error) => (error instanceof Error ? reject(error) : resolve())
      const rest = onFile.length > 3 ? [nameOf(entry, options), next] : [next]
      // Outside the promise, what the callback throws is uncaught, as with any callback of Node's.
      process.nextTick(onFile, null, content, ...rest)
    })
  }
  return done
}

function rethrow(error: Error | null): void {
  if (error) throw error
}

function reader(open: Open): (dir: string, ...rest: unknown[]) => unknown {
  return (dir, ...rest) => {
    const [given] = rest
    const options = (
      typeof given === 'string' ? { encoding: given } : (typeof given === 'object' && given) || {}
    ) as Options
    const [onFile, onDone = rethrow] = rest.filter((value) => typeof value === 'function') as [
      OnFile?,
      Callback<unknown[]>?,
    ]
    if (!onFile && !options.sync) throw new PenstockError('USAGE', 'Give a callback to call with each file.')
    const list = options.sync ? [...select(dir, options)].filter(({ isFolder }) => !isFolder) : undefined
    if (onFile) settle(readEach(dir, options, open, onFile), onDone)
    return list?.map(({ value }) => value)
  }
}

/** Passes each file's contents to `onFile`, one at a time, and at the end the list of files to `onDone`. */
export const readFiles = reader((file, encoding) => fs.readFileSync(file, { encoding })) as Read<string, Buffer>

/** Like `readFiles`, with a stream of each file. */
export const readFilesStream = reader((file, encoding) => {
  fs.accessSync(file, fs.constants.R_OK)
  return fs.createReadStream(file, encoding ?? undefined)
}) as Read<fs.ReadStream>
