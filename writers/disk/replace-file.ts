import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { entryAt, realPathOf } from './real-path.js'
import { renameWithRetry } from './rename.js'
import { checkWindowsNames } from './windows-names.js'

/**
 * Gives a file new contents in one step, so that a reader, a crash or a full disk meets either the old ones or the new.
 * Missing folders are made. A file that exists keeps its permissions, and a link to it stays a link.
 */
export function replaceFile(file: string, contents: string | Uint8Array): void {
  checkWindowsNames(path.resolve(file))
  replaceEntry(realPathOf(file), contents)
}

/** The same as `replaceFile`, but a link at the path is itself replaced, and what it leads to is left alone. */
export function replaceEntry(file: string, contents: string | Uint8Array): void {
  const folder = path.dirname(file)
  const temporary = path.join(folder, `.penstock-${randomBytes(6).toString('hex')}.tmp`)
  const before = entryAt(file)
  const mode = before?.isFile() ? before.mode : undefined
  if (!before) fs.mkdirSync(folder, { recursive: true })
  try {
    fs.writeFileSync(temporary, contents, { flag: 'wx', mode })
    if (mode !== undefined) fs.chmodSync(temporary, mode)
    renameWithRetry(temporary, file)
  } catch (error) {
    fs.rmSync(temporary, { force: true })
    throw error
  }
}
