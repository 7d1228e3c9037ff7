import fs from 'node:fs'
import { codeOf } from '../../lib/contracts/error.js'

const HELD_OPEN = new Set(['EPERM', 'EACCES', 'EBUSY'])
/** In milliseconds. Together they are a little over a second. */
const WAITS = [10, 20, 40, 80, 160, 320, 640]

/** Whether an error may be Windows' refusal to change a file that another program has open. */
export function mayBeHeldOpen(error: unknown): boolean {
  return process.platform === 'win32' && HELD_OPEN.has(codeOf(error) ?? '')
}

/** Renames a file or a folder. It waits for a program that has it open for a moment, such as a virus scanner. */
export function renameWithRetry(from: string, to: string): void {
  for (const wait of WAITS) {
    try {
      return fs.renameSync(from, to)
    } catch (error) {
      if (!mayBeHeldOpen(error)) throw error
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait)
  }
  fs.renameSync(from, to)
}
