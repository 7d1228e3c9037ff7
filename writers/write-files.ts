import path from 'node:path'
import { PenstockError } from '../lib/contracts/error.js'
import {
  type Changes,
  type FileSummary,
  type OutputFile,
  type Writer,
  type WriterSession,
} from '../lib/contracts/writer.js'
import { checkOptions, type OptionNames } from '../lib/base/options.js'
import { STORED } from '../lib/base/promises.js'
import { DiskBuild, type DiskSettings } from './disk/disk-build.js'
import { explainDiskError } from './disk/explain.js'

/** The options of `writeFiles`. */
export interface WriteFilesOptions {
  /** Also remove files that no build wrote. `.git` is never removed. */
  clean?: boolean | undefined
  /** Change nothing, and report what would be written and removed. */
  dryRun?: boolean | undefined
  /** @internal `false` leaves what earlier builds wrote, as some older tools do. Other builds keep its files too. */
  prune?: boolean | undefined
}

const WRITE_FILES_OPTIONS: OptionNames<WriteFilesOptions> = { clean: true, dryRun: true, prune: true }

/**
 * Puts the site in a folder. Files are staged and then committed, so a build that fails leaves the folder as it was.
 * Unchanged files are not touched, what only earlier builds wrote is removed, and other files are kept. One that
 * must be replaced is moved to `.penstock/rescued/`.
 */
export function writeFiles(folder: string = 'public', options: WriteFilesOptions = {}): Writer {
  if (typeof folder !== 'string' || folder === '' || /^[a-z][a-z\d+]+:\/\//i.test(folder)) {
    const reason = `writeFiles needs the path of a folder, such as "public", but got ${JSON.stringify(folder)}.`
    throw new PenstockError('BAD_OPTION', reason)
  }
  const directory = path.resolve(folder)
  const settings: DiskSettings = {
    sweep: options.clean ? 'all' : options.prune === false ? 'nothing' : 'stale',
    dryRun: Boolean(options.dryRun),
  }
  let build: DiskBuild | undefined

  function fail(error: unknown, file = ''): never {
    throw explainDiskError(error, path.join(directory, file))
  }

  async function writeUnopened(file: OutputFile): Promise<void> {
    const { writeThrough } = await import('./disk/write-through.js')
    await writeThrough(directory, file)
  }

  function close(): void {
    build?.close()
    build = undefined
  }

  return {
    directory,
    ephemeral: settings.dryRun,
    async open(session: WriterSession): Promise<void> {
      checkOptions(session, 'writeFiles()', options, WRITE_FILES_OPTIONS)
      build = await DiskBuild.open(directory, session, settings).catch(fail)
    },
    stage: () => build?.stageFolder(),
    keep(file: FileSummary): boolean {
      try {
        return build?.keep(file) ?? false
      } catch (error) {
        fail(error, file.path)
      }
    },
    write(file: OutputFile): Promise<void> {
      try {
        const storing = build ? build.write(file) : settings.dryRun || writeUnopened(file)
        return storing instanceof Promise ? storing.catch((error: unknown) => fail(error, file.destination)) : STORED
      } catch (error) {
        return Promise.reject(explainDiskError(error, path.join(directory, file.destination)))
      }
    },
    commit(): Changes | void {
      try {
        return build?.commit()
      } catch (error) {
        fail(error)
      } finally {
        close()
      }
    },
    abort: close,
  }
}
