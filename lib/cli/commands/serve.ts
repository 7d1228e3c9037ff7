import { startDevServer } from '../../serve/dev-server.js'
import { projectLoader } from '../../site/load.js'
import { readArguments, readInteger } from '../arguments.js'
import { BUILD_FLAGS, BUILD_FLAGS_HELP, readBuildFlags } from '../build-flags.js'
import { interruption, runUntil } from '../interrupt.js'
import { openBrowser } from '../open-browser.js'
import { announceTool, enterProject } from '../project.js'

const help = `Usage: penstock serve [dir] [options]

Builds the project in memory, serves it on this machine, and reloads the browser after each change.

  -p, --port N         The port (default: 3000 or the next free one; 0 is any)
      --open           Open the site in a browser
      --host [ADDRESS] Listen there, for a phone or a container (default: 127.0.0.1;
                       with no address, on all). Others can then read the site
      --allow-host N   Also answer to this name. May be repeated
${BUILD_FLAGS_HELP}`

const FLAGS = {
  ...BUILD_FLAGS,
  port: { type: 'string', short: 'p' },
  open: { type: 'boolean' },
  host: { type: 'string' },
  'allow-host': { type: 'string', multiple: true },
} as const

/** `--host` alone means every address. */
function withHost(args: string[]): string[] {
  return args.map((arg, at) => (arg === '--host' && (args[at + 1] ?? '-').startsWith('-') ? '--host=0.0.0.0' : arg))
}

/** `penstock serve`. */
export async function run(args: string[]): Promise<void> {
  const parsed = readArguments(withHost(args), { help, options: FLAGS })
  if (parsed === undefined) return
  const port = readInteger('port', parsed.values.port, 0, 65535)
  const { load, output, reporter } = readBuildFlags(parsed.values)
  enterProject(parsed.positionals[0])
  announceTool(load, (line) => reporter.inform(line))
  const signal = interruption()
  const serving = await startDevServer(projectLoader(load), {
    ...output,
    port,
    host: parsed.values.host,
    allowedHosts: parsed.values['allow-host'],
    signal,
    onBuild: (report) => reporter.built(report),
    onError: (error) => reporter.failed(error),
  })
  if (!signal.aborted) {
    console.log(`Serving at ${serving.url} (Ctrl-C stops)`)
    for (const url of serving.networkUrls) console.log(`Anyone on the network can read it at ${url}`)
    if (parsed.values.open) openBrowser(serving.url)
  }
  await runUntil(signal, serving)
}
