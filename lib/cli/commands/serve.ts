import { startDevServer } from '../../serve/dev-server.js'
import { projectLoader } from '../../site/load.js'
import { readArguments, readInteger } from '../arguments.js'
import { BUILD_FLAGS, BUILD_FLAGS_HELP, readBuildFlags } from '../build-flags.js'
import { interruption, runUntil } from '../interrupt.js'
import { announceTool, enterProject } from '../project.js'

const help = `Usage: penstock serve [dir] [options]

Builds the project in memory, serves it on this machine, and reloads the browser after each change.

  -p, --port N         The port (default: 3000; 0 is any free one)
${BUILD_FLAGS_HELP}`

/** `penstock serve`. */
export async function run(args: string[]): Promise<void> {
  const parsed = readArguments(args, { help, options: { ...BUILD_FLAGS, port: { type: 'string', short: 'p' } } })
  if (parsed === undefined) return
  const port = readInteger('port', parsed.values.port, 0, 65535)
  const { load, output, reporter } = readBuildFlags(parsed.values)
  enterProject(parsed.positionals[0])
  announceTool(load, (line) => reporter.inform(line))
  const signal = interruption()
  const serving = await startDevServer(projectLoader(load), {
    ...output,
    port,
    signal,
    onBuild: (report) => reporter.built(report),
    onError: (error) => reporter.failed(error),
  })
  if (!signal.aborted) console.log(`Serving at ${serving.url} (Ctrl-C stops)`)
  await runUntil(signal, serving)
}
