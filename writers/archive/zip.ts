import type { Readable } from 'node:stream'
import { finished } from 'node:stream/promises'
import { ZipFile } from 'yazl'
import { FILE_MODE, type Packer } from './packer.js'

const REGULAR_FILE = 0o100000

/** Packs a zip file, with the 64-bit extensions where its size or its number of files needs them. */
export function zipPacker(time: Date): Packer {
  const zip = new ZipFile() as ZipFile & { entries: unknown[] }
  // For each file yazl scans its whole list of entries, so finished ones wait here. That list is private, so the
  // version of yazl is pinned.
  const packed: unknown[] = []
  const bytes = zip.outputStream as Readable
  // The format has no time zone, and yazl reads the local clock's fields.
  const mtime = new Date(time.toISOString().slice(0, -1))
  let current: Readable | undefined
  // yazl keeps each entry's function to the end, so that must not hold a file.
  const openCurrent = (take: (error: null, stream: Readable) => void): void => take(null, current as Readable)
  zip.on('error', (error: Error) => bytes.destroy(error))
  bytes.on('close', () => current?.destroy())

  return {
    bytes,
    async add({ path, size, stream }) {
      const options = { size, mtime, mode: REGULAR_FILE | FILE_MODE, forceDosTimestamp: true }
      packed.push(...zip.entries.splice(0, zip.entries.length - 1))
      current = stream
      zip.addReadStreamLazy(path, options, openCurrent)
      await finished(stream)
    },
    finish() {
      zip.entries = packed.concat(zip.entries)
      zip.end()
    },
  }
}
