import fs from 'node:fs'
import path from 'node:path'
import type { Context } from '../contracts/context.js'
import { isFile } from '../base/paths.js'
import type { WalkEntry } from './walk.js'

/** Makes a test for the folder or the archive that the build writes to, under whatever name a walk meets it. */
export function outputFolderTest({ outputDirectory }: Pick<Context, 'outputDirectory'>): (entry: WalkEntry) => boolean {
  if (outputDirectory === undefined || !fs.existsSync(outputDirectory)) return () => false
  const output = fs.realpathSync.native(outputDirectory)
  if (isFile(output))
    return (entry) => path.resolve(entry.path) === outputDirectory || path.resolve(entry.path) === output
  return (entry) => entry.isFolder && fs.realpathSync.native(entry.path) === output
}

/** Whether there is a file at a path, with its accents composed or not. */
export function isFileInAnyForm(file: string): boolean {
  return [file, file.normalize('NFD')].some(isFile)
}
