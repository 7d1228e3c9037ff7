#!/usr/bin/env node
import { isPenstockError, PenstockError } from '../contracts/error.js'
import { ownManifest } from '../base/package.js'

/** A file of `commands/`. `run` receives the words after the command's name, and throws to fail. */
interface Command {
  run(args: string[]): Promise<void>
}

const COMMANDS: Record<string, string> = {
  build: 'Build a site into a folder or a bucket',
  serve: 'Build in memory, serve, and reload the browser on each change (or: dev)',
  edit: 'Edit content in the browser',
  new: 'Start a project',
  clean: 'Remove what Penstock wrote',
  cat: 'Print the files of a folder in reading order',
  worker: 'Render pages for builds on other machines',
  spiderworks: 'Run a Spiderworks project',
  stak: 'Run a Stakcss project',
  stapigen: 'Run a stapigen project',
  staticpages: 'Run a Static Pages project',
}

const HELP = `Usage: penstock <command> [options]

${Object.entries(COMMANDS)
  .map(([name, summary]) => `  ${name.padEnd(13)}${summary}`)
  .join('\n')}

  -h, --help     Show this, or after a command its options
  -v, --version  Show the version`

async function main([name, ...args]: string[]): Promise<void> {
  if (name === 'help' && args[0] !== undefined) return main([args[0], '--help'])
  if (name === 'dev') return main(['serve', ...args])
  if (name === undefined || ['--help', '-h', 'help'].includes(name)) return console.log(HELP)
  if (['--version', '-v', '-V'].includes(name)) return console.log(ownManifest().version)
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new PenstockError('USAGE', `There is no command "${name}". Run "penstock --help" for the list.`)
  }
  const command = (await import(`./commands/${name}.js`)) as Command
  await command.run(args)
}

function fail(error: unknown): void {
  console.error(isPenstockError(error) && !process.env.PENSTOCK_DEBUG ? error.message : error)
  process.exitCode = isPenstockError(error) && error.code === 'USAGE' ? 2 : 1
}

// Node ends with status 0 when nothing is left to wait for, which would pass for a build that succeeded.
function stalled(): void {
  // A build notices this too, and says more.
  if (process.listenerCount('beforeExit') > 0) return
  const cure = 'Look in your config for a promise that never settles or a stream that never ends.'
  fail(new PenstockError('STALLED', `The command could not finish. ${cure}`))
}

process.once('beforeExit', stalled)
main(process.argv.slice(2))
  .catch(fail)
  .finally(() => process.off('beforeExit', stalled))
