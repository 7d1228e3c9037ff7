import type { FileSummary, Writer } from '../lib/contracts/writer.js'

/** A file that `writeMemory` holds. */
export interface MemoryFile extends FileSummary {
  readonly contents: Buffer
}

/** A writer that keeps the site in memory. */
export interface MemoryWriter extends Writer {
  /** The site of the last build that succeeded, by path, such as `a/index.html`. Each build puts a new map here. */
  readonly files: ReadonlyMap<string, MemoryFile>
}

/** Keeps the site in `files`, for tests and servers. A build that fails leaves the earlier site there. */
export function writeMemory(): MemoryWriter {
  let files = new Map<string, MemoryFile>()
  let next = new Map<string, MemoryFile>()
  let written: string[] = []

  function keep({ path, hash, contentType, immutable }: FileSummary): boolean {
    const held = files.get(path)
    if (held?.hash !== hash || held.contentType !== contentType || held.immutable !== immutable) return false
    next.set(path, held)
    return true
  }

  function reset(): void {
    next = new Map()
    written = []
  }

  return {
    get files() {
      return files
    },
    ephemeral: true,
    open: reset,
    keep,
    async write(file) {
      if (keep(file)) return
      const { path, hash, contentType, immutable } = file
      const contents = file.contents === undefined ? await file.bytes() : Buffer.from(file.contents)
      next.set(path, { path, hash, contentType, immutable, contents })
      written.push(path)
    },
    commit() {
      const removed = [...files.keys()].filter((path) => !next.has(path))
      const changes = { written, removed, unchanged: next.size - written.length }
      files = next
      reset()
      return changes
    },
    abort: reset,
  }
}
