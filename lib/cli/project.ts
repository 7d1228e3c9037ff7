import fs from 'node:fs'
import { PenstockError } from '../contracts/error.js'

/** Makes `[dir]` the current folder. Resolve the other paths of the command line first. */
export function enterProject(folder: string | undefined): void {
  if (folder === undefined) return
  if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory()) {
    const reason = 'There is no such folder. Name the folder of a project, or start one with "penstock new".'
    throw new PenstockError('NO_PROJECT', reason, { file: folder })
  }
  process.chdir(folder)
}
