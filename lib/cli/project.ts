import { PenstockError } from '../contracts/error.js'
import { isFolder } from '../contracts/paths.js'

/** Makes `[dir]` the current folder. Resolve the other paths of the command line first. */
export function enterProject(folder: string | undefined): void {
  if (folder === undefined) return
  if (!isFolder(folder)) {
    const reason = 'There is no such folder. Name the folder of a project, or start one with "penstock new".'
    throw new PenstockError('NO_PROJECT', reason, { file: folder })
  }
  process.chdir(folder)
}
