import fs from 'node:fs'
import { parseEnv } from 'node:util'
import { loadRoutes, readConfig } from '../../compat/static-pages/config.js'
import { staticPages } from '../../compat/static-pages/core.js'
import { readFlags } from '../../compat/static-pages/flags.js'
import { toPenstockError } from '../../contracts/error.js'
import { ownManifest } from '../../base/package.js'
import { readText } from '../../read/decode.js'

const HELP = `Usage: penstock staticpages --config FILE
       penstock staticpages --from MODULE --to MODULE [options]

Runs a Static Pages project.

  -c, --config FILE          A YAML or JSON file of routes, in place of the flags below
  -f, --from MODULE          The reader; also --from.module
      --from.export NAME     The export that makes it
      --from.args.KEY VALUE  One of its options; dots nest, and a repeated flag makes a list
  -a, --from-args JSON       All of its options
  -t, --to MODULE            The writer; also --to.module
      --to.export NAME       The export that makes it
      --to.args.KEY VALUE    One of its options
  -b, --to-args JSON         All of its options
  -s, --controller MODULE    The controller; also --controller.module and --controller.export
      --variables.KEY VALUE  A field of the controller's "this"
  -v, --variables JSON       All of them
      --version              Show the version, as -v does alone`

function loadEnvironment(): void {
  if (!fs.statSync('.env', { throwIfNoEntry: false })?.isFile()) return
  for (const [name, value] of Object.entries(parseEnv(readText('.env')))) process.env[name] ??= value
}

/** Runs `penstock staticpages`. */
export async function run(args: string[]): Promise<void> {
  if (args.length === 0 || args.includes('-h') || args.includes('--help')) return console.log(HELP)
  if (args.includes('--version') || args.join() === '-v') return console.log(ownManifest().version)
  const { config, ...route } = readFlags(args)
  const file = config === undefined ? undefined : String(config)
  loadEnvironment()
  const routes = await loadRoutes(file === undefined ? route : readConfig(file)).catch((error: unknown) => {
    throw toPenstockError(error, 'BAD_CONFIG', { file })
  })
  await staticPages(routes)
}
