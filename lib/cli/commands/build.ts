import { codeOf } from '../../contracts/error.js'
import { loadProject, projectLoader } from '../../site/load.js'
import { readArguments } from '../arguments.js'
import { BUILD_FLAGS, BUILD_FLAGS_HELP, readBuildFlags } from '../build-flags.js'
import { readDestination } from '../destination.js'
import { interruption, runUntil } from '../interrupt.js'
import { announceTool, enterProject, usualOutput } from '../project.js'
import { QUEUE_FLAGS, QUEUE_FLAGS_HELP, readQueueFlags } from '../queue-flags.js'
import { tuneV8 } from '../tune-v8.js'

const help = `Usage: penstock build [dir] [options]

Builds the project in dir, or in the current folder.

  -o, --out PLACE      A folder, an archive (.tar, .tar.gz or .zip), - for standard
                       output, s3://bucket/prefix or azblob://container/prefix
                       (default: public, in the project, unless that is a source)
${BUILD_FLAGS_HELP}
      --clean          Also remove files in the folder that no build wrote
      --full           Ignore the cache and render every page
      --dry-run        Change nothing, and print what would be written and removed
      --allow-mass-delete
                       Let a build remove most of the site in a bucket
      --cache-control "GLOB: VALUE"
                       The Cache-Control header of matching files in a bucket.
                       Repeat it for more globs; the first that matches counts
${QUEUE_FLAGS_HELP}
  -w, --watch          Build again after each change`

const options = {
  ...BUILD_FLAGS,
  ...QUEUE_FLAGS,
  out: { type: 'string', short: 'o' },
  clean: { type: 'boolean' },
  full: { type: 'boolean' },
  'dry-run': { type: 'boolean' },
  'allow-mass-delete': { type: 'boolean' },
  'cache-control': { type: 'string', multiple: true },
  watch: { type: 'boolean', short: 'w' },
} as const

/** `penstock build`. */
export async function run(args: string[]): Promise<void> {
  const parsed = readArguments(args, { help, options })
  if (parsed === undefined) return
  const { values, positionals } = parsed
  const { load, output, reporter } = readBuildFlags(values)
  output.openPool = readQueueFlags(values, reporter)
  const { writer, name } = readDestination({ ...values, out: values.out ?? usualOutput(positionals[0], load) })
  const summary = { target: name, dryRun: values['dry-run'] }
  enterProject(positionals[0])
  announceTool(load, (line) => reporter.inform(line))
  // What a config or a plugin logs must not end up in the pages.
  if (values.out === '-') console.log = console.info = console.debug = console.error

  if (values.watch) {
    const { watch } = await import('../../watch/watch.js')
    const signal = interruption()
    const watching = await watch(projectLoader(load), writer, {
      ...output,
      full: values.full,
      signal,
      onBuild: (report) => reporter.built(report, summary),
      onError: (error) => reporter.failed(error),
    })
    if (!signal.aborted) reporter.inform('Watching for changes. Press Ctrl-C to stop.')
    return runUntil(signal, watching)
  }

  const kit = await loadProject({ ...load, store: !writer.ephemeral })
  const signal = interruption()
  const onPageCount = tuneV8()
  try {
    reporter.built(await kit.output(writer, { ...output, full: values.full, signal, onPageCount }), summary)
  } catch (error) {
    reporter.clearProgress()
    const readerLeft = values.out === '-' && codeOf((error as Error).cause) === 'EPIPE'
    if (readerLeft) return
    if (!signal.aborted) throw error
    reporter.print('The build was interrupted.')
    process.exit((signal.reason as { status: number }).status)
  } finally {
    // Left to end by itself, Node spends 50 ms on taking its heaps apart.
    process.once('beforeExit', () => process.exit())
    // A config may have left something open, such as a pool of database connections.
    setTimeout(() => process.stdout.write('', () => process.exit()), 1000).unref()
  }
}
