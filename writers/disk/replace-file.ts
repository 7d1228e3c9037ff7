import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { realPathOf } from './real-path.js'

/**
 * Gives a file new contents in one step, so that a reader, a crash or a full disk meets either the old ones or the new.
 * Missing folders are made. A file that exists keeps its permissions, and a link to it stays a link.
 */
export function replaceFile(file: string, contents: string | Uint8Array): void {
  const target = realPathOf(file)
  const folder = path.dirname(target)
  const temporary = path.join(folder, `.penstock-${randomBytes(6).toString('hex')}.tmp`)
  const before = fs.statSync(target, { throwIfNoEntry: false })
  if (!before) fs.mkdirSync(folder, { recursive: true })
  try {
    fs.writeFileSync(temporary, contents, { flag: 'wx', mode: before?.mode })
    if (before) fs.chmodSync(temporary, before.mode)
    fs.renameSync(temporary, target)
  } catch (error) {
    fs.rmSync(temporary, { force: true })
    throw error
  }
}
