import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { codeOf, messageOf, PenstockError } from '../contracts/error.js'

/**
 * The folder from which Node loads rewritten modules, so that linking, cycles and top-level `await` are Node's own. Its
 * loader hooks would need no files, but on Node 20 they cost a thread, and a round trip to it for every import.
 *
 * The folder exists only while something loads. Its path stays the same, since Node knows a module by its path.
 */
let folder: string | undefined
let users = 0

/** Makes the folder, and gives its path. Call `closeScratch` when Node has loaded what was put there. */
export function openScratch(): string {
  if (users === 0) {
    folder = makeFolder()
    process.once('exit', remove)
  }
  users += 1
  return folder as string
}

/** Removes the folder, unless another load is using it. */
export function closeScratch(): void {
  users -= 1
  if (users > 0) return
  process.off('exit', remove)
  remove()
}

function remove(): void {
  fs.rmSync(folder as string, { recursive: true, force: true })
}

function makeFolder(): string {
  const fresh = (parent: string): string => path.join(parent, `.penstock-modules-${randomUUID()}`)
  let cause: unknown
  for (const candidate of folder === undefined ? [os.tmpdir(), process.cwd()].map(fresh) : [folder]) {
    try {
      fs.mkdirSync(candidate, { mode: 0o700 })
      return fs.realpathSync(candidate)
    } catch (error) {
      if (codeOf(error) === undefined) throw error
      cause ??= error
    }
  }
  const reason = `Loading a module needs a temporary folder. Set TMPDIR to one that can be written to: ${messageOf(cause)}`
  throw new PenstockError('MODULE_FAILED', reason, { cause })
}
