import fs from 'node:fs'
import path from 'node:path'
import { PenstockError } from '../contracts/error.js'
import { isFolder } from '../base/paths.js'

/** The path that `--config` names. One that is not in the current folder is left to be looked for in the project. */
export function configPath(config: string | undefined): string | undefined {
  return config !== undefined && fs.existsSync(config) ? path.resolve(config) : config
}

/** Makes `[dir]` the current folder. Resolve the other paths of the command line first. */
export function enterProject(folder: string | undefined): void {
  if (folder === undefined) return
  if (!isFolder(folder)) {
    const reason = 'There is no such folder. Name the folder of a project, or start one with "penstock new".'
    throw new PenstockError('NO_PROJECT', reason, { file: folder })
  }
  process.chdir(folder)
}
