import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { PenstockError } from '../../lib/contracts/error.js'
import type { WriterSession } from '../../lib/contracts/writer.js'
import { explainDiskError } from '../disk/explain.js'
import { lockOutput } from '../disk/lock.js'
import { Manifest } from '../disk/manifest.js'
import { isInside } from '../../lib/base/paths.js'
import { entryAt, realPathOf } from '../disk/real-path.js'
import { Records } from '../disk/records.js'
import { renameWithRetry } from '../disk/rename.js'
import { checkWindowsNames } from '../disk/windows-names.js'
import type { Sink } from '../stream/sink.js'

/** Throws if an archive at `file` would harm the project, or be packed into the next one. */
export function guardArchive(file: string, { root, sources }: WriterSession): void {
  checkWindowsNames(path.resolve(file))
  const target = realPathOf(file)
  const project = realPathOf(root)
  function refuse(fault: string): never {
    throw new PenstockError('UNSAFE_OUTPUT', `The archive ${file} ${fault}. Choose another path for it.`)
  }
  if (entryAt(target)?.isFile() === false) refuse('would replace a folder, or something else that is no file')
  for (const source of sources) {
    const real = realPathOf(source)
    if (real === target) refuse('is itself part of the site')
    if (isInside(real, target) && !isInside(real, project)) refuse(`would be inside the source ${source}`)
  }
}

/** Records an archive in the project as an output, so that no later build takes it for one of the site's files. */
function remember(project: string, archive: string): void {
  if (isInside(project, archive)) new Records(project, archive).write('manifest', new Manifest().encode())
}

/** Writes beside a file, and takes its place in one step once all is on the disk. */
export async function fileSink(file: string, root: string): Promise<Sink> {
  const target = realPathOf(file)
  const folder = path.dirname(target)
  const start = `.penstock-${path.basename(target).slice(-60)}-`
  const temporary = path.join(folder, `${start}${randomBytes(6).toString('hex')}.tmp`)
  const isLeftover = (name: string): boolean =>
    name.startsWith(start) && /^[\da-f]{12}\.tmp$/.test(name.slice(start.length))
  const unlock = await lockOutput(target)
  let descriptor: number | undefined

  function explained(step: () => void): void {
    try {
      step()
    } catch (error) {
      throw explainDiskError(error, file)
    }
  }

  function close(): void {
    const open = descriptor
    descriptor = undefined
    if (open !== undefined) fs.closeSync(open)
  }

  try {
    fs.mkdirSync(folder, { recursive: true })
    for (const name of fs.readdirSync(folder).filter(isLeftover)) fs.rmSync(path.join(folder, name), { force: true })
    descriptor = fs.openSync(temporary, 'wx', entryAt(target)?.mode)
  } catch (error) {
    unlock()
    throw explainDiskError(error, file)
  }

  return {
    write: (chunk) => explained(() => fs.writeFileSync(descriptor as number, chunk)),
    commit: () =>
      explained(() => {
        fs.fsyncSync(descriptor as number)
        close()
        remember(realPathOf(root), target)
        renameWithRetry(temporary, target)
        unlock()
      }),
    abort() {
      unlock()
      close()
      fs.rmSync(temporary, { force: true })
    },
  }
}
