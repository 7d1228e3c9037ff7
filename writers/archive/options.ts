import { PenstockError } from '../../lib/contracts/error.js'

/** The kinds of archive that can be written. */
export type ArchiveFormat = 'tar' | 'tar.gz' | 'zip'

/** The options of `writeArchive`. */
export interface WriteArchiveOptions {
  /** The default is what the file's name ends in, and `tar` for a stream. */
  format?: ArchiveFormat | undefined
  /** End a stream after the archive. The default is `true`, but for `process.stdout` and `process.stderr`. */
  end?: boolean | undefined
  /** Write nothing, and report what the archive would hold. */
  dryRun?: boolean | undefined
}

/** The first and last moments that a zip file can name, in seconds. */
const EARLIEST = Date.UTC(1980, 0, 1) / 1000
const LATEST = Date.UTC(2107, 11, 31) / 1000

/** The format that a file's name asks for, if any. */
export function archiveFormatOf(name: string): ArchiveFormat | undefined {
  if (/\.(tar\.gz|tgz)$/i.test(name)) return 'tar.gz'
  if (/\.tar$/i.test(name)) return 'tar'
  return /\.zip$/i.test(name) ? 'zip' : undefined
}

/** The time that every entry gets. It never comes from the clock, so that one site always makes the same bytes. */
export function entryTime(): Date {
  const given = process.env.SOURCE_DATE_EPOCH?.trim() || '0'
  if (/^\d+$/.test(given) && Number(given) <= LATEST) return new Date(Math.max(Number(given), EARLIEST) * 1000)
  const reason = `SOURCE_DATE_EPOCH must be the seconds since 1970, as "date +%s" prints them, not "${given}".`
  throw new PenstockError('BAD_OPTION', reason)
}
