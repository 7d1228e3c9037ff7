import fs from 'node:fs'
import path from 'node:path'
import { isFolder } from '../base/paths.js'
import { messageOf, PenstockError } from '../contracts/error.js'

/** Whether anything has this path, even a link to nothing. */
export function isTaken(file: string): boolean {
  return isFolder(path.dirname(file)) && fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined
}

/** Throws unless each of these files can be made in `folder` without replacing anything. */
export function refuseClashes(folder: string, files: string[]): void {
  const clashes = new Set<string>()
  for (const file of files.map((name) => path.join(folder, name))) {
    if (isTaken(file)) clashes.add(file)
    for (let above = path.dirname(file); above !== path.dirname(above); above = path.dirname(above)) {
      if (isTaken(above) && !fs.existsSync(`${above}${path.sep}`)) clashes.add(above)
    }
  }
  if (clashes.size === 0) return
  const reason = `Nothing was written, since these are in the way: ${[...clashes].join(', ')}. Choose another folder.`
  throw new PenstockError('FILE_EXISTS', reason)
}

/** Writes a starter project. A name that ends in a slash is an empty folder. If a file is in the way, nothing is written. */
export function writeStarter(folder: string, files: ReadonlyMap<string, string | Buffer>): void {
  const isWanted = (name: string): boolean => !(name.endsWith('/') && isFolder(path.join(folder, name)))
  const wanted = [...files].filter(([name]) => isWanted(name))
  refuseClashes(
    folder,
    wanted.map(([name]) => name.replace(/\/$/, '')),
  )
  for (const [name, contents] of wanted) {
    const file = path.join(folder, name)
    try {
      fs.mkdirSync(name.endsWith('/') ? file : path.dirname(file), { recursive: true })
      if (!name.endsWith('/')) fs.writeFileSync(file, contents, { flag: 'wx' })
    } catch (cause) {
      const reason = `Can't write this file (${messageOf(cause)}). Choose a folder that you can write to.`
      throw new PenstockError('WRITE_FAILED', reason, { file, cause })
    }
  }
}
