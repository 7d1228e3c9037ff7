import path from 'node:path'
import { PenstockError } from '../../lib/contracts/error.js'
import type { SourceFile } from './folder.js'
import { projectPath, within } from './names.js'

/** A file given to `content` by a program. */
export interface ContentEntry {
  /** Its path, such as `guide/start.md`. */
  file: string
  /** Its contents, with any front matter. */
  data: string | Uint8Array
}

/** Files from a program, such as an object-mode `Pedantry`. */
export type ContentEntries = Iterable<ContentEntry> | AsyncIterable<ContentEntry>

/** The folder that an object-mode `Pedantry` reads. */
export function folderOfPedantry(source: unknown): string | undefined {
  const { source: folder, readableObjectMode } = source as { source?: unknown; readableObjectMode?: boolean }
  return readableObjectMode && typeof folder === 'string' ? projectPath(folder) : undefined
}

/**
 * Makes a function that lists the entries at each build. A stream or a generator can be read only once, and a second
 * build must not find the site empty, so their entries are kept.
 */
export function entryLister(
  source: ContentEntries | (() => ContentEntries | Promise<ContentEntries>),
): () => Promise<SourceFile[]> {
  if (typeof source === 'function') return async () => list(await source())
  if (
    typeof source !== 'object' ||
    source === null ||
    !('next' in source || 'pipe' in source || 'getReader' in source)
  ) {
    return () => list(source)
  }
  let kept: Promise<SourceFile[]> | undefined
  return () => (kept ??= list(source))
}

async function list(source: ContentEntries): Promise<SourceFile[]> {
  if (!(Symbol.iterator in Object(source) || Symbol.asyncIterator in Object(source))) {
    throw new PenstockError('BAD_SOURCE', 'content() takes the name of a folder, or an iterable of { file, data }.')
  }
  const folder = folderOfPedantry(source)
  const files: SourceFile[] = []
  for await (const entry of source) {
    if (typeof entry?.file !== 'string' || !(typeof entry.data === 'string' || entry.data instanceof Uint8Array)) {
      const cure = 'Give it { file, data } with text or bytes as data, and a Pedantry the option includeFilename.'
      throw new PenstockError('BAD_SOURCE', `Entry ${files.length + 1} of content()'s source is not a file. ${cure}`)
    }
    if (folder === undefined) files.push(inMemory(entry))
    else if (entry.file !== 'separator') {
      // Pedantry gives the order. Its text is not kept, since bodies are read when rendered and images are not text.
      const file = projectPath(entry.file)
      if (file !== files.at(-1)?.file) files.push({ name: within(folder, file) ?? file, file })
    }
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
