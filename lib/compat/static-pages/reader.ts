import fs from 'node:fs'
import path from 'node:path'
import { compareCodeUnits } from '../../base/compare.js'
import { PenstockError } from '../../contracts/error.js'
import { forwardSlashes, relativePath } from '../../base/paths.js'
import { readText } from '../../read/decode.js'
import { offerInFull } from '../../../middlewares/content/offers.js'
import { readFailure } from '../../base/read-failure.js'
import { glob } from '../../read/glob.js'
import { printWarning } from '../../site/print-warning.js'
import { BATCHED, type BatchedReader } from './batch.js'
import { type IncrementalOptions, startIncremental } from './incremental.js'

/** What all three readers take. */
export interface ReaderOptions {
  /** The folder to read. */
  cwd?: string | undefined
  /** Globs for the files to read. They ignore case and skip names that start with a dot. */
  pattern?: string | string[] | undefined
  /** Globs for the files to leave out. */
  ignore?: string | string[] | undefined
  /** The default, UTF-8, also recognises UTF-16 and Windows-1252. */
  encoding?: BufferEncoding | null | undefined
  /** Read only what has changed since the last time that the reader got to its end. */
  incremental?: boolean | IncrementalOptions | undefined
}

/** Where an item is from. Paths have forward slashes. */
export interface Header {
  /** The absolute path of the reader's folder. */
  cwd: string
  /** The file's path from there. */
  path: string
  dirname: string
  /** The name without its extension. */
  basename: string
  extname: string
}

/** Reads a file as it is, or with `encoding`. */
export function readFile(file: string, encoding: BufferEncoding | null): string | Buffer {
  try {
    return fs.readFileSync(file, { encoding })
  } catch (cause) {
    throw readFailure(cause, file)
  }
}

/** Whether the option `encoding` leaves the decoding to us. */
export function isDefaultEncoding(encoding: ReaderOptions['encoding']): boolean {
  return encoding === undefined || /^utf-?8$/i.test(String(encoding))
}

/** Reads Markdown or YAML, with `\n` for each line's end. */
export function readSource(file: string, encoding: ReaderOptions['encoding']): string {
  if (!encoding || isDefaultEncoding(encoding)) return readText(file, printWarning)
  return String(readFile(file, encoding)).replace(/^\ufeff|\r(?=\n)/g, '')
}

/** The files of a folder before those of any folder within it, and names by code unit. */
function levelByLevel(files: string[]): string[] {
  return files
    .map((file) => ({ file, depth: file.split('/').length, key: file.replaceAll('/', '\0') }))
    .sort((a, b) => a.depth - b.depth || compareCodeUnits(a.key, b.key))
    .map(({ file }) => file)
}

function headerOf(folder: string, file: string): Header {
  const { dir, name, ext } = path.posix.parse(file)
  return { cwd: forwardSlashes(folder), path: file, dirname: dir || '.', basename: name, extname: ext }
}

/** Makes an iterable that globs afresh at each walk, and calls `load` for each file as its turn comes. */
export function createReader<Item>(
  options: ReaderOptions,
  defaults: { cwd: string; pattern: string },
  load: (file: string, header: Header) => Item,
): Iterable<Item> {
  if (typeof options !== 'object' || options === null) {
    throw new PenstockError(
      'BAD_OPTION',
      `A reader takes options such as { cwd: 'pages' }, not ${JSON.stringify(options)}.`,
    )
  }
  // A flag such as --from.args.cwd 2024 arrives as a number.
  const cwd = String(options.cwd ?? defaults.cwd)
  const patterns = [options.pattern ?? defaults.pattern].flat().map(String)
  const folder = path.resolve(cwd)
  const incremental = typeof options.incremental === 'object' ? options.incremental : options.incremental && {}

  function* read(settings: IncrementalOptions | false | undefined, later?: (() => void)[]): Generator<Item> {
    const state = settings ? startIncremental(folder, [cwd, ...patterns].join(':'), settings) : undefined
    const found = glob(patterns, { cwd: folder, ignore: options.ignore, nocase: true, order: 'code-units' })
    const files = found.map((file) => (path.isAbsolute(file) ? relativePath(folder, file) : file))
    const shown = path.relative('.', folder)
    for (const file of levelByLevel(files)) {
      if (!state || state.isDue(file)) yield load(path.join(shown, file), headerOf(folder, file))
    }
    if (state && later) later.push(state.save)
    else state?.save()
  }

  const batched: BatchedReader<Item> = { folder, read: (batch) => read(incremental, batch.afterCommit) }
  const reader = Object.defineProperty({ [Symbol.iterator]: () => read(incremental) }, BATCHED, { value: batched })
  // A kit removes the pages that it is not given, and is incremental by itself.
  return offerInFull(reader, () => read(false))
}
