import fs from 'node:fs'
import type { Context } from '../../lib/contracts/context.js'
import type { PenstockError } from '../../lib/contracts/error.js'
import { matcher } from '../../lib/read/glob.js'
import { walk, type WalkEntry } from '../../lib/read/walk.js'
import { isLitter } from './names.js'

/** A file that `content` reads. */
export interface SourceFile {
  /** Its path inside the source, with forward slashes. */
  name: string
  /** Its path in the project. */
  file: string
  /** Its contents, if it is not to be read from the disk. */
  bytes?: Buffer
}

/** Makes a test for the folder that the build writes to, under whatever name the walk meets it. */
export function outputTest({ outputDirectory }: Pick<Context, 'outputDirectory'>): (entry: WalkEntry) => boolean {
  if (outputDirectory === undefined || !fs.existsSync(outputDirectory)) return () => false
  const output = fs.realpathSync.native(outputDirectory)
  return (entry) => entry.isFolder && fs.realpathSync.native(entry.path) === output
}

/** Makes a test for the files and folders that `content` leaves out, by their path inside the source. */
export function exclusionTest(ignore: readonly string[] = []): (name: string) => boolean {
  const isIgnored = matcher(ignore, { dot: true })
  return (name) => {
    const last = name.slice(name.lastIndexOf('/') + 1)
    return last.startsWith('.') || last === 'node_modules' || isLitter(last) || isIgnored(name)
  }
}

/** The files of a folder, in reading order. What cannot be listed goes to `faults`. */
export function listFolder(
  root: string,
  isExcluded: (name: string) => boolean,
  context: Context,
  faults: PenstockError[],
): SourceFile[] {
  const isOutput = outputTest(context)
  const prefix = root === '.' ? '' : `${root}/`
  const entries = walk(root, {
    skip: (entry) => isExcluded(entry.file) || isOutput(entry),
    onFault: (fault) => faults.push(fault),
  })
  return Array.from(entries, ({ file }) => ({ name: file, file: prefix + file }))
}
