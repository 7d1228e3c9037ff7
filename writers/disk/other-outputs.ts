import fs from 'node:fs'
import path from 'node:path'
import { isFolder } from '../../lib/base/paths.js'
import type { WalkEntry } from '../../lib/read/walk.js'
import { realPathOf } from './real-path.js'
import { Records, RECORDS_FOLDER } from './records.js'

const ARCHIVE = /\.(?:zip|tar|tgz|gz)$/i

/**
 * Makes a test, for a walk from the project's folder, of whether a build wrote a file to an output other than `current`.
 * A person's files in such a folder are not among those.
 */
export function otherOutputTest(current: string | undefined): (entry: WalkEntry) => boolean {
  const root = realPathOf('.')
  const folder = path.join(root, RECORDS_FOLDER, 'outputs')
  const names = isFolder(folder) ? fs.readdirSync(folder) : []
  const ids = new Set(names.flatMap((name) => /^([\da-f]+)(?:-unpruned)?\.(?:manifest|journal)$/.exec(name)?.[1] ?? []))
  if (current !== undefined) ids.delete(new Records(root, realPathOf(current)).id)
  if (ids.size === 0) return () => false

  const written = new Set<string>()
  return ({ file, isFolder: isDirectory, isLink }) => {
    if (!isDirectory && !ARCHIVE.test(file)) return written.has(file)
    const output = isLink ? realPathOf(file) : path.join(root, file)
    if (!ids.has(new Records(root, output).id)) return written.has(file)
    for (const records of [new Records(root, output), new Records(root, output, true)]) {
      const paths = [...records.read('manifest').paths, ...records.read('journal').paths]
      const pages = paths.filter((each) => each.endsWith('.html'))
      // The site was removed by hand, and the folder has another use now.
      if (pages.length > 0 && !pages.some((page) => fs.existsSync(path.join(output, page)))) continue
      for (const each of paths) written.add(`${file}/${each}`)
    }
    return !isDirectory
  }
}
