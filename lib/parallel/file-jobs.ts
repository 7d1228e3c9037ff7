import fs from 'node:fs'
import { digestOf } from '../base/digest.js'
import { codeOf } from '../contracts/error.js'
import type { FileFacts } from '../base/stamp.js'

const LARGEST_READ_AHEAD = 2 ** 20
const SHARED_BUFFER = 2 ** 13
const FACTS = 4

/** Where a file's bytes are, and their digest. */
type Place = [buffer: number, offset: number, digest: string]

/** Facts about some files, as numbers that threads can pass quickly. */
export type FactsList = Float64Array

/** The facts about one of the files, or `undefined` if it was not found to be a plain file. */
export function factsAt(list: FactsList, index: number): FileFacts | undefined {
  const at = index * FACTS
  if (!list[at]) return undefined
  return { ctimeMs: list[at], mtimeMs: list[at + 1], size: list[at + 2], ino: list[at + 3] } as FileFacts
}

/** Looks at each file. A fault leaves a gap: whoever needs that file meets the fault again, and can explain it. */
function collect(files: readonly string[], look: (file: string, index: number) => fs.Stats | undefined): FactsList {
  const list = new Float64Array(files.length * FACTS)
  files.forEach((file, index) => {
    try {
      const stats = look(file, index)
      if (stats?.isFile()) list.set([stats.ctimeMs, stats.mtimeMs, stats.size, stats.ino], index * FACTS)
    } catch (error) {
      if (codeOf(error) === undefined) throw error
    }
  })
  return list
}

/** Files to write. Each folder on the way to a file, from the character at `top` on, is made. */
export interface Writes {
  targets: string[]
  tops: number[]
  contents: (string | Uint8Array)[]
}

const made = new Set<string>()

/** Makes the folders on the way to a file on a stage, from the character at `top` on. */
export function makeFolders(file: string, top: number): void {
  for (let end = file.indexOf('/', top); end !== -1; end = file.indexOf('/', end + 1)) {
    const folder = file.slice(0, end)
    if (made.has(folder)) continue
    // Most folders hold one page and are never met again, so only recent ones are remembered.
    if (made.size > 4096) made.clear()
    try {
      fs.mkdirSync(folder)
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error
    }
    made.add(folder)
  }
}

/** The work that the file thread can do. Each takes and gives only what can be cloned. */
export const fileJobs = {
  stat: (files: string[]): { facts: FactsList } => ({ facts: collect(files, (file) => fs.statSync(file)) }),

  lstat: (files: string[]): { facts: FactsList } => ({ facts: collect(files, (file) => fs.lstatSync(file)) }),

  /** Small files share buffers, and each of `buffers` can be moved to another thread without a copy. */
  read(files: string[]): { facts: FactsList; places: (Place | undefined)[]; buffers: ArrayBuffer[] } {
    const places: (Place | undefined)[] = files.map(() => undefined)
    const buffers: ArrayBuffer[] = []
    let free: Buffer = Buffer.alloc(0)
    const facts = collect(files, (file, index) => {
      const descriptor = fs.openSync(file, 'r')
      try {
        const stats = fs.fstatSync(descriptor)
        if (stats.size === 0 || stats.size > LARGEST_READ_AHEAD) return undefined
        if (stats.size > free.length) {
          free = Buffer.allocUnsafeSlow(stats.size > SHARED_BUFFER / 4 ? stats.size : SHARED_BUFFER)
          buffers.push(free.buffer as ArrayBuffer)
        }
        const bytes = free.subarray(0, stats.size)
        if (fs.readSync(descriptor, bytes, 0, stats.size, 0) < stats.size) return undefined
        places[index] = [buffers.length - 1, bytes.byteOffset, digestOf(bytes)]
        free = free.subarray(stats.size)
        return stats
      } finally {
        fs.closeSync(descriptor)
      }
    })
    return { facts, places, buffers }
  },

  write({ targets, tops, contents }: Writes): { facts: FactsList } {
    targets.forEach((target, index) => {
      makeFolders(target, tops[index] as number)
      fs.writeFileSync(target, contents[index] as string | Uint8Array)
    })
    return fileJobs.lstat(targets)
  },
}
