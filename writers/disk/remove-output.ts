import fs from 'node:fs'
import path from 'node:path'
import type { Changes, WriterSession } from '../../lib/contracts/writer.js'
import { DiskBuild } from './disk-build.js'
import { explainDiskError } from './explain.js'

/** The options of `removeOutput`. */
export interface RemoveOutputOptions {
  /** The project's folder. The default is the working folder. */
  root?: string | undefined
  /** The absolute paths that the project reads, which the output must not contain. */
  sources?: readonly string[] | undefined
  /** Also remove files that no build wrote, but never `.git`. */
  clean?: boolean | undefined
  /** Change nothing, and report what would be removed. */
  dryRun?: boolean | undefined
  /** Told of each file that was changed by hand, and where it is kept. */
  notice?: WriterSession['notice']
}

/** Removes what builds wrote to a folder, their records of it, and the folder itself if that leaves it empty. */
export async function removeOutput(folder: string, options: RemoveOutputOptions = {}): Promise<Changes> {
  const { root = process.cwd(), sources = [], clean = false, dryRun = false, notice } = options
  const directory = path.resolve(root, folder)
  let build: DiskBuild | undefined
  try {
    build = await DiskBuild.open(directory, { root, sources, notice }, { sweep: clean ? 'all' : 'stale', dryRun })
    const changes = build.commit()
    if (dryRun) return changes
    build.records.remove('manifest')
    // An output that is a link or a mount point was set up by someone else, and stays.
    const entry = fs.lstatSync(directory, { throwIfNoEntry: false })
    const isOurs = entry?.isDirectory() && entry.dev === fs.statSync(path.dirname(directory)).dev
    if (isOurs && changes.removed.length > 0 && fs.readdirSync(directory).length === 0) fs.rmdirSync(directory)
    return changes
  } catch (error) {
    throw explainDiskError(error, directory)
  } finally {
    build?.close()
  }
}
