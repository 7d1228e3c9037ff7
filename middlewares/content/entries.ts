import path from 'node:path'
import { PenstockError, type WalkEntry } from '../../lib/plugin.js'
import { entriesOf } from './offers.js'

/** A file that `content` reads. */
export interface SourceFile {
  /** Its path inside the source, with forward slashes. */
  name: string
  /** Its path in the project. */
  file: string
  /** Its contents, if it is not to be read from the disk. */
  bytes?: Buffer
}

/** A file given to `content` by a program. */
export interface ContentEntry {
  /** Its path, such as `guide/start.md`. */
  file: string
  /** Its contents, with any front matter. */
  data: string | Uint8Array
}

/** An entry, or an item from a reader of Static Pages or from Reno. */
type Item = ContentEntry | { header: { path: string } } | { _file: string }

/** Files from a program. */
export type ContentEntries = Iterable<Item> | AsyncIterable<Item>

/** What `content` uses of a `Pedantry`. */
interface Pedantry {
  source: string
  listFiles(): Iterable<WalkEntry>
  on(event: 'error', listener: () => void): unknown
}

/** Tells a `Pedantry` by its members, since a project and a global command may each have a copy of the class. */
export function isPedantry(source: unknown): source is Pedantry {
  return typeof (source as Partial<Pedantry> | undefined)?.listFiles === 'function'
}

/**
 * Makes a function that lists the entries at each build. A stream or a generator can be read only once, and a second
 * build must not find the site empty, so their entries are kept.
 */
export function entryLister(source: ContentEntries): () => Promise<SourceFile[]> {
  const isSingleUse = ['next', 'pipe', 'getReader'].some((member) => member in Object(source))
  let kept: Promise<SourceFile[]> | undefined
  return () => (isSingleUse ? (kept ??= list(source)) : list(source))
}

async function list(source: ContentEntries): Promise<SourceFile[]> {
  if (!(Symbol.iterator in Object(source) || Symbol.asyncIterator in Object(source))) {
    throw new PenstockError('BAD_SOURCE', 'content() takes the name of a folder, or an iterable of { file, data }.')
  }
  const files: SourceFile[] = []
  for await (const entry of entriesOf(source as Iterable<ContentEntry>)) {
    if (typeof entry?.file !== 'string' || !(typeof entry.data === 'string' || entry.data instanceof Uint8Array)) {
      const cure = 'Give it as { file, data }, with text or bytes as data.'
      throw new PenstockError('BAD_SOURCE', `Entry ${files.length + 1} of content()'s source is not a file. ${cure}`)
    }
    files.push(inMemory(entry))
  }
  return files
}

function inMemory({ file, data }: ContentEntry): SourceFile {
  const name = path.posix.normalize(file.replaceAll('\\', '/')).replace(/^\/+/, '')
  if (name.startsWith('../')) {
    throw new PenstockError('BAD_PATH', 'This path leads outside the output. Write it without "..".', { file })
  }
  return { name, file: name, bytes: Buffer.from(data as Uint8Array) }
}
