import fs from 'node:fs'
import path from 'node:path'
import { archiveFormatOf } from '../../writers/archive/options.js'
import { writeArchive } from '../../writers/write-archive.js'
import { writeAzure } from '../../writers/write-azure.js'
import { writeFiles } from '../../writers/write-files.js'
import { writeS3 } from '../../writers/write-s3.js'
import { writeStream } from '../../writers/write-stream.js'
import { PenstockError } from '../contracts/error.js'
import type { Changes, Writer } from '../contracts/writer.js'

const STORES = new Map([
  ['s3', writeS3],
  ['azblob', writeAzure],
])
const DIRECTIVE = String.raw`[a-z][a-z-]*(=(\d+|"[ !#-~]*"))?`
const CACHE_HEADER = new RegExp(`^${DIRECTIVE}( *, *${DIRECTIVE})*$`, 'i')

/** The flags that say where a build goes. */
export interface DestinationFlags {
  out: string
  clean?: boolean | undefined
  'dry-run'?: boolean | undefined
  'allow-mass-delete'?: boolean | undefined
  'cache-control'?: string[] | undefined
}

/** Where a build goes. */
export interface Destination {
  writer: Writer
  /** Its name in the summary. */
  name: string
}

/** Makes the writer that `--out` names. Call it before entering the project, since it resolves a path. */
export function readDestination(flags: DestinationFlags): Destination {
  const { out, clean, 'dry-run': dryRun, 'allow-mass-delete': allowMassDelete } = flags
  const scheme = /^([a-z][a-z\d+.-]+):\/\//i.exec(out)?.[1]
  const writeToStore = STORES.get(scheme?.toLowerCase() ?? '')
  if (writeToStore) {
    if (clean) throw usage('--clean is for folders. In a bucket, Penstock removes only what it wrote.')
    const cacheControl = readCacheControl(flags['cache-control'])
    return { writer: printingPlan(writeToStore(out, { dryRun, allowMassDelete, cacheControl }), dryRun), name: out }
  }
  if (out === '' || scheme !== undefined) {
    const places =
      'a folder, an archive (.tar, .tar.gz or .zip), - for standard output, s3://bucket/prefix or azblob://container/prefix'
    throw usage(`--out takes ${places}, not "${out}".`)
  }
  if (flags['cache-control'])
    throw usage('--cache-control is for s3:// and azblob://, since files hold no headers. Leave it out.')
  if (out === '-') {
    if (clean || dryRun) throw usage(`--${clean ? 'clean' : 'dry-run'} can't be used with --out -. Leave it out.`)
    return { writer: writeStream(process.stdout), name: 'standard output' }
  }
  // A folder that is there already stays the output, whatever its name ends in.
  if (!isFolder(out)) {
    if (archiveFormatOf(out)) {
      if (clean) throw usage('--clean is for folders. An archive is always made anew.')
      return { writer: printingPlan(writeArchive(out, { dryRun }), dryRun), name: out }
    }
    if (/\.(tar\.\w+|t[bx]z2?|7z|rar)$/i.test(out)) {
      throw usage(
        `"${out}" is a kind of archive that Penstock does not write. Use .tar, .tar.gz or .zip, or end a folder's name with a slash.`,
      )
    }
  }
  return { writer: printingPlan(writeFiles(path.resolve(out), { clean, dryRun }), dryRun), name: out }
}

function isFolder(place: string): boolean {
  return fs.existsSync(place) && fs.statSync(place).isDirectory()
}

/** Reads each `GLOB: VALUE`, or a value alone, which is for every file. As in the option, the first match wins. */
function readCacheControl(rules: readonly string[] = []): Record<string, string> {
  const table = new Map<string, string>()
  for (const rule of rules) {
    const colon = rule.lastIndexOf(':')
    const glob = colon === -1 ? '**' : rule.slice(0, colon).trim()
    const value = rule.slice(colon + 1).trim()
    if (glob === '' || /^cache-control$/i.test(glob) || !CACHE_HEADER.test(value)) {
      throw usage(
        `--cache-control takes a glob, a colon and a header's value, such as "images/**: public, max-age=86400", not "${rule}".`,
      )
    }
    // An object would move a key such as 404 to the front. With a slash it keeps its place.
    const key = glob.replace(/^(?=\d+$)/, '/')
    if (!table.has(key)) table.set(key, value)
  }
  return Object.fromEntries(table)
}

function usage(reason: string): PenstockError {
  return new PenstockError('USAGE', reason)
}

/** In a dry run, prints on standard output what each commit would do. */
function printingPlan(writer: Writer, dryRun: boolean | undefined): Writer {
  const commit = writer.commit?.bind(writer)
  if (!dryRun || commit === undefined) return writer
  writer.commit = async () => {
    const changes = (await commit()) as Changes
    const lines = [
      ...changes.written.map((file) => `write   ${file}`),
      ...changes.removed.map((file) => `remove  ${file}`),
    ]
    if (lines.length > 0) console.log(lines.join('\n'))
    return changes
  }
  return writer
}
