import path from 'node:path'
import { writeFiles } from '../../writers/write-files.js'
import { writeS3 } from '../../writers/write-s3.js'
import { writeStream } from '../../writers/write-stream.js'
import { PenstockError } from '../contracts/error.js'
import type { Changes, Writer } from '../contracts/writer.js'

/** The flags that say where a build goes. */
export interface DestinationFlags {
  out?: string | undefined
  clean?: boolean | undefined
  'dry-run'?: boolean | undefined
  'allow-mass-delete'?: boolean | undefined
}

/** Where a build goes. */
export interface Destination {
  writer: Writer
  /** Its name in the summary. */
  name: string
}

/** Makes the writer that `--out` names. Call it before entering `project`, since it resolves a path. */
export function readDestination(flags: DestinationFlags, project: string = '.'): Destination {
  const { out = path.join(project, 'public'), clean, 'dry-run': dryRun, 'allow-mass-delete': allowMassDelete } = flags
  if (out === '-') {
    if (clean || dryRun) throw usage(`--${clean ? 'clean' : 'dry-run'} can't be used with --out -. Leave it out.`)
    return { writer: writeStream(process.stdout), name: 'standard output' }
  }
  if (/^s3:\/\//i.test(out)) {
    if (clean) throw usage('--clean is for folders. In a bucket, Penstock removes only what it wrote.')
    return { writer: printingPlan(writeS3(out, { dryRun, allowMassDelete }), dryRun), name: out }
  }
  if (out === '' || /^[a-z][a-z\d+.-]+:\/\//i.test(out)) {
    throw usage(`--out takes a folder, - for standard output, or s3://bucket/prefix, not "${out}".`)
  }
  return { writer: printingPlan(writeFiles(path.resolve(out), { clean, dryRun }), dryRun), name: out }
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
