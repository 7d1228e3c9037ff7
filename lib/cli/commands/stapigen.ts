import fs from 'node:fs'
import path from 'node:path'
import { type Config, generateApi } from '../../compat/stapigen/index.js'
import { codeOf, PenstockError, toPenstockError } from '../../contracts/error.js'
import { ownManifest } from '../../base/package.js'
import { importConfig } from '../../loader/config.js'
import { readArguments } from '../arguments.js'
import { count } from '../reporter.js'

const DEFAULT_FILE = 'stapigen.conf.js'

const HELP = `Usage: penstock stapigen [command] [options]

Runs a stapigen project.

  init            Write an example config
  build           Build the JSON API (the default)
  help [command]  Show the options of a command`

const INIT_HELP = `Usage: penstock stapigen init [options]

Writes an example config.

  -f, --file-name FILE  Its name (default: ${DEFAULT_FILE})`

const BUILD_HELP = `Usage: penstock stapigen build [options]

Builds a JSON API from the input files.

  -c, --config-file FILE  The config (default: ${DEFAULT_FILE}); --config does the same`

const EXAMPLE = `module.exports = {
  // The folder to read. The schema names its levels, which become each resource's tags.
  input: { dir: 'input', include: '**/*.txt', schema: 'year/month/day' },
  // The folder to write. Each level of the schema is a tag or a field of the parsed data.
  output: { dir: 'output', schema: 'year/month' },
  // Each parser turns a file's name and text into data.
  parser: [{ extensions: ['.txt'], parse: (file) => ({ filename: file.name, content: file.content }) }],
  plugins: [],
}
`

/** `penstock stapigen`. */
export async function run(args: string[]): Promise<void> {
  const [command = 'build', ...rest] = args
  if (command === '-V' || command === '--version') return console.log(ownManifest().version)
  if (command === 'help' && rest[0] !== undefined) return run([rest[0], '--help'])
  if (['help', '--help', '-h'].includes(command)) return console.log(HELP)
  if (command === 'init') return init(rest)
  if (command === 'build') return build(rest)
  if (command.startsWith('-')) return build(args)
  throw new PenstockError('USAGE', `stapigen has no command "${command}". Use init or build.`)
}

function init(args: string[]): void {
  const parsed = readArguments(args, {
    help: INIT_HELP,
    most: 0,
    options: { 'file-name': { type: 'string', short: 'f' } },
  })
  if (parsed === undefined) return
  const file = parsed.values['file-name'] ?? DEFAULT_FILE
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true })
    fs.writeFileSync(file, EXAMPLE, { flag: 'wx' })
  } catch (cause) {
    if (codeOf(cause) !== 'EEXIST') throw toPenstockError(cause, 'WRITE_FAILED', { file })
    throw new PenstockError(
      'EEXIST',
      'This file exists already, and is left as it is. Give another name with --file-name.',
      { file, cause },
    )
  }
  console.error(
    `Wrote ${file}. Edit it, then run: penstock stapigen build${file === DEFAULT_FILE ? '' : ` -c ${file}`}`,
  )
}

async function build(args: string[]): Promise<void> {
  const options = { 'config-file': { type: 'string', short: 'c' }, config: { type: 'string' } } as const
  const parsed = readArguments(args, { help: BUILD_HELP, most: 0, options })
  if (parsed === undefined) return
  const file = parsed.values['config-file'] ?? parsed.values.config ?? DEFAULT_FILE
  const found = [file, `${file}.js`].find((name) => fs.existsSync(name))
  if (found === undefined) {
    throw new PenstockError(
      'MISSING_CONFIG',
      'There is no such config. Run "penstock stapigen init", or name one with -c.',
      { file },
    )
  }
  // With onFile the config's syntax decides its kind, so that the CommonJS which init writes works in any package.
  const config = (await importConfig(path.resolve(found), { onFile: () => {} })) as Config
  const { written, unchanged } = await generateApi(config).catch((error: unknown) => {
    throw toPenstockError(error, 'BUILD_FAILED', { file })
  })
  console.error(
    `Built ${count(written + unchanged, 'file')} to ${config.output.dir} (${written} written, ${unchanged} unchanged)`,
  )
}
