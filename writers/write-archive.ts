import path from 'node:path'
import type { Writable } from 'node:stream'
import { checkOptions, type OptionNames } from '../lib/base/options.js'
import { PenstockError } from '../lib/contracts/error.js'
import type { Writer } from '../lib/contracts/writer.js'
import type { Archive } from './archive/archive.js'
import { archiveFormatOf, type WriteArchiveOptions } from './archive/options.js'

export type { WriteArchiveOptions }

const ARCHIVE_OPTIONS: OptionNames<WriteArchiveOptions> = { format: true, end: true, dryRun: true }

/**
 * Packs the site as tar, tar.gz or zip, into a file or a stream. One site always makes the same bytes. A file is put in
 * place only when it is whole, so a build that fails leaves the earlier archive.
 */
export function writeArchive(target: string | NodeJS.WritableStream, options: WriteArchiveOptions = {}): Writer {
  const isFile = typeof target === 'string'
  if (isFile ? target === '' || /^[a-z][a-z\d+]+:\/\//i.test(target) : typeof target?.write !== 'function') {
    throw new PenstockError(
      'BAD_OPTION',
      'writeArchive needs the path of a file, such as "site.zip", or a writable stream.',
    )
  }
  const format = options.format ?? (isFile ? archiveFormatOf(target) : 'tar')
  if (format !== 'tar' && format !== 'tar.gz' && format !== 'zip') {
    const reason =
      'writeArchive writes "tar", "tar.gz" and "zip". End the file\'s name in one of them, or give one as format.'
    throw new PenstockError('BAD_OPTION', reason)
  }
  const place = isFile ? path.resolve(target) : (target as Writable)
  let archive: Archive | undefined

  function opened(): Archive {
    if (archive) return archive
    const reason = 'The archive was not opened. A writer that wraps another must pass on open, commit and abort.'
    throw new PenstockError('WRITE_FAILED', reason)
  }

  return {
    ...(typeof place === 'string' && { directory: place }),
    ephemeral: !isFile || Boolean(options.dryRun),
    async open(session) {
      checkOptions(session, 'writeArchive()', options, ARCHIVE_OPTIONS)
      const { Archive } = await import('./archive/archive.js')
      archive = await Archive.open(place, { ...options, format }, session)
    },
    write: async (file) => opened().add(file),
    async commit() {
      const changes = await opened().commit()
      archive = undefined
      return changes
    },
    abort(error) {
      archive?.abort(error)
      archive = undefined
    },
  }
}
