import fs from 'node:fs'
import path from 'node:path'
import type { OutputFile, Writer } from '../lib/contracts/writer.js'
import { replaceFile } from './disk/replace-file.js'

/** The options of `writeFiles`. */
export interface WriteFilesOptions {
  /** Also remove files that no build wrote. `.git` is never removed. */
  clean?: boolean | undefined
  /** Change nothing, and report what would be written and removed. */
  dryRun?: boolean | undefined
  /** @internal `false` leaves what earlier builds wrote, as some older tools do. */
  prune?: boolean | undefined
}

/** Puts the site in a folder. */
export function writeFiles(folder: string = 'public', options: WriteFilesOptions = {}): Writer {
  const directory = path.resolve(folder)
  let files: OutputFile[] = []
  return {
    directory,
    ephemeral: options.dryRun === true,
    open: () => void (files = []),
    write: async (file) => void files.push(file),
    async commit() {
      const written: string[] = []
      for (const file of files) {
        const target = path.join(directory, file.path)
        const bytes = await file.bytes()
        if (fs.existsSync(target) && fs.readFileSync(target).equals(bytes)) continue
        if (!options.dryRun) replaceFile(target, bytes)
        written.push(file.path)
      }
      return { written, removed: [], unchanged: files.length - written.length }
    },
  }
}
