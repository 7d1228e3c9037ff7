import path from 'node:path'
import { removeOutput } from '../../../writers/disk/remove-output.js'
import { writeFiles } from '../../../writers/write-files.js'
import type { OutputOptions, Report } from '../../contracts/report.js'
import type { Changes, Writer } from '../../contracts/writer.js'
import type { Buildable } from '../../watch/watch.js'
import { pathIn, readConfig } from './config.js'
import { createKit } from './kit.js'

/** Builds a project into its output folder. With `clean`, files that no build wrote are removed too. */
export function buildProject(folder: string, clean: boolean, options?: OutputOptions): Promise<Report> {
  const writer = writeFiles(readConfig(folder).directories.output, { clean })
  return createKit(folder).output(writer, { ...options, cache: false })
}

/** Removes a project's output folder, unless the project or one of its sources is inside. */
export async function clean(folder: string = '.'): Promise<Changes> {
  const { directories, sources } = readConfig(folder)
  return removeOutput(directories.output, { sources: sources.map((source) => path.resolve(source)), clean: true })
}

/** A project for the dev server, each of whose builds also goes to the output folder that the config then names. */
export function mirrored(folder: string): Buildable {
  const kit = createKit(folder)
  return {
    output(served, options) {
      options.onSource?.(path.resolve(pathIn(folder, 'config.yml')))
      return kit.output(both(writeFiles(readConfig(folder).directories.output), served), options)
    },
  }
}

function both(disk: Writer, served: Writer): Writer {
  return {
    directory: disk.directory as string,
    async open(session) {
      await served.open?.(session)
      await disk.open?.(session)
    },
    write: (file) => Promise.all([disk.write(file), served.write(file)]),
    async commit() {
      await disk.commit?.()
      return served.commit?.()
    },
    async abort(error) {
      await disk.abort?.(error)
      await served.abort?.(error)
    },
  }
}
