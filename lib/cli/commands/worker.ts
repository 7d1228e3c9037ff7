import { PenstockError } from '../../contracts/error.js'
import type { Origin } from '../../contracts/report.js'
import { serveQueue } from '../../parallel/queue/queue-worker.js'
import { type LoadArgument, loadProject } from '../../site/load.js'
import { readArguments } from '../arguments.js'
import { interruption } from '../interrupt.js'
import { configPath, enterProject, FROM_HELP, readFrom } from '../project.js'

const help = `Usage: penstock worker [dir] --queue redis://HOST:PORT [options]

Renders pages for "penstock build --queue", from a checkout of the same project, until it is stopped.

      --queue ADDRESS  The Redis that builds post their work on
  -c, --config FILE    The config (default: penstock.config.ts, .js or .mjs, if any)
${FROM_HELP}
  -q, --quiet          Print only errors`

const options = {
  queue: { type: 'string' },
  config: { type: 'string', short: 'c' },
  from: { type: 'string' },
  quiet: { type: 'boolean', short: 'q' },
} as const

/** `penstock worker`. */
export async function run(args: string[]): Promise<void> {
  const parsed = readArguments(args, { help, options })
  if (parsed === undefined) return
  const { values, positionals } = parsed
  if (values.queue === undefined)
    throw new PenstockError('USAGE', 'Name the queue, as in --queue redis://127.0.0.1:6379.')
  const config = configPath(values.config)
  const from = readFrom(values.from)
  enterProject(positionals[0])
  // Each build loads the project afresh, since the checkout may have been updated. This load finds faults early.
  const kit = await loadProject({ config, from })
  await serveQueue(values.queue, {
    originOf: ({ settings }) => {
      const argument: LoadArgument = { config, url: settings.url, from, fresh: false }
      return { ...(kit.origin as Origin), argument }
    },
    log: (message) => void (values.quiet || console.error(message)),
    signal: interruption(),
  })
  // A config may have left something open, such as a pool of database connections.
  process.exit()
}
