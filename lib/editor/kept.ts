import fs from 'node:fs'
import path from 'node:path'
import { replaceFile } from '../../writers/disk/replace-file.js'
import type { Workspace } from './workspace.js'

/** The folder for texts that must not be lost. Builds and git don't see it, and `penstock clean` leaves it alone. */
export const KEPT = '.penstock/kept'

/** Makes that folder if it is missing, and gives its absolute path. */
export function keptFolder({ root }: Workspace): string {
  const folder = path.join(root, KEPT)
  if (!fs.existsSync(path.join(folder, '.gitignore'))) replaceFile(path.join(folder, '.gitignore'), '*\n')
  return folder
}

/** The path of a file's copy in a folder of copies. A project may have pages outside its own folder. */
export function copyPath(folder: string, file: string): string {
  return path.join(folder, file.replaceAll('../', '_up/'))
}

/** Keeps copies of a file, each under its name, and gives their folder. */
export function keep(workspace: Workspace, file: string, copies: Record<string, Buffer | undefined>): string {
  const moment = new Date().toISOString().slice(0, 19).replaceAll(':', '.')
  const folder = fs.mkdtempSync(path.join(keptFolder(workspace), `${moment}-`))
  for (const [name, bytes] of Object.entries(copies))
    if (bytes) replaceFile(copyPath(path.join(folder, name), file), bytes)
  return `${KEPT}/${path.basename(folder)}`
}
