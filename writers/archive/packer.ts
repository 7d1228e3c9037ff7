import type { Readable } from 'node:stream'
import type { OutputFile } from '../../lib/contracts/writer.js'

/** Every entry is a plain file that all may read, whatever its source was. */
export const FILE_MODE = 0o644

/** Turns files into the bytes of an archive. */
export interface Packer {
  readonly bytes: Readable
  /** Adds a file, and resolves once it has been read. Call it for one file at a time. */
  add(file: OutputFile): Promise<void>
  /** Ends the archive. */
  finish(): void
}
