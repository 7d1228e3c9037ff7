import fs from 'node:fs'
import path from 'node:path'
import { RECORDS_FOLDER } from '../../../writers/disk/records.js'
import { removeOutput } from '../../../writers/disk/remove-output.js'
import { type Diagnostic, formatDiagnostic, PenstockError } from '../../contracts/error.js'
import { readArguments } from '../arguments.js'
import { enterProject, FROM_HELP, readFrom, usualOutput } from '../project.js'
import { count } from '../reporter.js'

const help = `Usage: penstock clean [dir] [options]

Removes the files that builds wrote to the output folder, and the cache. Files of your own stay.

  -o, --out DIR        The output folder (default: the one that build uses)
${FROM_HELP}
      --dry-run        Change nothing, and print what would be removed`

const options = {
  out: { type: 'string', short: 'o' },
  from: { type: 'string' },
  'dry-run': { type: 'boolean' },
} as const

/** `penstock clean`. It runs no config, so it works on a project that no longer builds. */
export async function run(args: string[]): Promise<void> {
  const parsed = readArguments(args, { help, options })
  if (parsed === undefined) return
  const [project] = parsed.positionals
  const from = readFrom(parsed.values.from)
  const { out = usualOutput(project, { from }), 'dry-run': dryRun } = parsed.values
  if (/^(-?|[a-z][a-z\d+.-]+:\/\/.*)$/i.test(out)) {
    throw new PenstockError('USAGE', `penstock clean empties only folders. Give --out a folder, not "${out}".`)
  }
  const directory = path.resolve(out)
  enterProject(project)
  const notices: Diagnostic[] = []
  const { removed } = await removeOutput(directory, { dryRun, notice: (notice) => void notices.push(notice) })
  for (const notice of notices) if (notice.code === 'FILE_RESCUED') console.error(`notice: ${formatDiagnostic(notice)}`)
  if (dryRun) for (const file of removed) console.log(`remove  ${file}`)
  else removeCache()
  console.error(`${dryRun ? 'Would remove' : 'Removed'} ${count(removed.length, 'file')} from ${out}, and the cache.`)
}

/** The rest of the folder can't be made again: the records of other outputs, rescued files, and texts that the editor has kept. */
function removeCache(): void {
  fs.rmSync(path.join(RECORDS_FOLDER, 'cache'), { recursive: true, force: true })
  if (!fs.lstatSync(RECORDS_FOLDER, { throwIfNoEntry: false })?.isDirectory()) return
  const left = fs.readdirSync(RECORDS_FOLDER, { recursive: true, withFileTypes: true })
  if (
    left
      .filter((entry) => !entry.isDirectory())
      .every((entry) => entry.name === '.gitignore' && entry.parentPath === RECORDS_FOLDER)
  ) {
    fs.rmSync(RECORDS_FOLDER, { recursive: true })
  }
}
