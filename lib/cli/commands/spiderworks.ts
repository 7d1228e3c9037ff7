import { create } from '../../compat/spiderworks/create.js'
import { buildProject, clean, mirrored } from '../../compat/spiderworks/output.js'
import { PenstockError } from '../../contracts/error.js'
import { ownManifest } from '../../base/package.js'
import { serve } from '../../serve/serve.js'
import { readArguments, readInteger } from '../arguments.js'
import { interruption, runUntil } from '../interrupt.js'
import { enterProject } from '../project.js'
import { count, Reporter } from '../reporter.js'

const help = `Usage: penstock spiderworks <command> [options]

Runs a Spiderworks project.

  create|new <site>  Start a project in the folder <site>
  generate [dir]     Build the site into its output folder
    -c, --clean      Also remove the files there that no build wrote
  watch [dir]        Build, serve on this machine, and build again after each change
    -p, --port N     The port (default: 8080; 0 is any free one)
  clean [dir]        Remove the output folder

  -h, --help         Show this
  -V, --version      Show the version`

/** `penstock spiderworks`. */
export async function run([command = 'help', ...args]: string[]): Promise<void> {
  if (['help', '--help', '-h'].includes(command)) return console.log(help)
  if (command === '-V' || command === '--version') return console.log(ownManifest().version)
  if (command === 'create' || command === 'new') return createSite(args)
  if (command === 'generate') return generateSite(args)
  if (command === 'watch') return watchSite(args)
  if (command === 'clean') return cleanSite(args)
  throw new PenstockError('USAGE', `Spiderworks has no command "${command}". Use create, generate, watch or clean.`)
}

async function createSite(args: string[]): Promise<void> {
  const parsed = readArguments(args, { help, options: {} })
  if (parsed === undefined) return
  const [name] = parsed.positionals
  if (!name) throw new PenstockError('USAGE', 'Name the new site, as in "penstock spiderworks create my-site".')
  await create(name)
  console.error(`Made a project in ${name}. To see it, run "penstock spiderworks watch" there.`)
}

async function generateSite(args: string[]): Promise<void> {
  const parsed = readArguments(args, { help, options: { clean: { type: 'boolean', short: 'c' } } })
  if (parsed === undefined) return
  enterProject(parsed.positionals[0])
  const reporter = new Reporter()
  const building = buildProject('.', parsed.values.clean ?? false, { onProgress: reporter.onProgress })
  reporter.built(await building.finally(() => reporter.clearProgress()))
}

async function watchSite(args: string[]): Promise<void> {
  const parsed = readArguments(args, { help, options: { port: { type: 'string', short: 'p' } } })
  if (parsed === undefined) return
  const port = readInteger('port', parsed.values.port, 0, 65535) ?? 8080
  enterProject(parsed.positionals[0])
  const reporter = new Reporter()
  const signal = interruption()
  const onBuild = reporter.built.bind(reporter)
  const serving = await serve(mirrored('.'), { port, signal, onBuild, onError: reporter.failed.bind(reporter) })
  if (!signal.aborted) console.log(`Serving at ${serving.url} (Ctrl-C stops)`)
  await runUntil(signal, serving)
}

async function cleanSite(args: string[]): Promise<void> {
  const parsed = readArguments(args, { help, options: {} })
  if (parsed === undefined) return
  enterProject(parsed.positionals[0])
  console.error(`Removed ${count((await clean()).removed.length, 'file')}.`)
}
