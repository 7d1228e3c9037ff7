import fs from 'node:fs'
import path from 'node:path'
import { codeOf } from '../../lib/contracts/error.js'

/** Whether an error says that a path, or a folder on the way to it, is not there. */
function isMissing(error: unknown): boolean {
  return codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR'
}

/** What is at a path, without following a link there, or `undefined` if nothing is. */
export function entryAt(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false })
  } catch (error) {
    if (isMissing(error)) return undefined
    throw error
  }
}

/** Where a path really leads, also when its last parts don't exist yet or it is a link to nothing. */
export function realPathOf(file: string): string {
  const absolute = path.resolve(file)
  try {
    return fs.realpathSync.native(absolute)
  } catch (error) {
    if (!isMissing(error) || path.dirname(absolute) === absolute) throw error
  }
  const parent = realPathOf(path.dirname(absolute))
  const real = path.join(parent, path.basename(absolute))
  return entryAt(real)?.isSymbolicLink() ? realPathOf(path.resolve(parent, fs.readlinkSync(real))) : real
}
