import { type MemoryFile, type MemoryWriter, writeMemory } from '../../writers/write-memory.js'
import type { OutputFile } from '../contracts/writer.js'

type Make = () => Promise<Buffer>

/** A writer in memory that leaves costly files unmade until they are asked for. In `files`, those are empty. */
export interface SiteWriter extends MemoryWriter {
  /** The file at a path in the site of the last build that succeeded. */
  find(path: string): Promise<MemoryFile | undefined>
}

/** Makes the dev server's writer. */
export function siteWriter(): SiteWriter {
  const memory = writeMemory()
  let makers = new Map<string, Make>()
  let next = new Map<string, Make>()
  return {
    get files() {
      return memory.files
    },
    ephemeral: true,
    keep: memory.keep,
    write: memory.write,
    abort: memory.abort,
    open(session) {
      next = new Map()
      return memory.open?.(session)
    },
    defer(file, make) {
      next.set(file.path, make)
      return memory.write({ ...file, contents: '' } as OutputFile)
    },
    commit() {
      makers = next
      return memory.commit?.()
    },
    async find(path) {
      const file = memory.files.get(path)
      const make = makers.get(path)
      return file && make ? { ...file, contents: await make() } : file
    },
  }
}
