import fs from 'node:fs'
import { isFolder } from '../base/paths.js'
import { holdsBuild } from './earlier-build.js'

/** Whether a folder such as `public` or `static` is one of a vault's folders of notes, and not what its name says. */
export function holdsNotes(folder: string): boolean {
  if (!isFolder(folder) || holdsBuild(folder)) return false
  return fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).some((name) => name.endsWith('.md'))
}
