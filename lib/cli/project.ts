import fs from 'node:fs'
import path from 'node:path'
import { PenstockError } from '../contracts/error.js'
import { isFolder } from '../base/paths.js'
import { checkFrom, type From, TOOL_NAMES } from '../conventions/names.js'
import { outputFolder } from '../conventions/output.js'
import { describeRecognised, recognise } from '../conventions/recognise.js'
import { isConfigured, type LoadOptions } from '../site/load.js'

/** The lines of `--from` in `--help`. */
export const FROM_HELP = `      --from TOOL      Whose project this is, or none (default: recognised):
                       ${TOOL_NAMES.join(', ')}`

/** Checks the value of `--from`. */
export function readFrom(value: string | undefined): From | undefined {
  return checkFrom(value, '--from', 'USAGE')
}

/** Says whose project the current folder is taken for, if it is another tool's. */
export function announceTool(load: LoadOptions, print: (line: string) => void): void {
  const found = recognise(load.from, isConfigured(load))
  if (found) print(describeRecognised(found))
}

/** The folder that the project in `[dir]` is built to without `--out`, from the current folder. */
export function usualOutput(folder: string | undefined, load: LoadOptions): string {
  const current = process.cwd()
  enterProject(folder)
  try {
    return path.join(folder ?? '.', outputFolder(load.from, isConfigured(load)))
  } finally {
    process.chdir(current)
  }
}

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
