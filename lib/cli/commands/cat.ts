import { pipeline } from 'node:stream/promises'
import { openFileTest } from '../../base/file-id.js'
import { codeOf, isPenstockError, PenstockError } from '../../contracts/error.js'
import { readFailure } from '../../base/read-failure.js'
import { Pedantry, type PedantryChunk } from '../../read/pedantry.js'
import type { WalkEntry } from '../../read/walk.js'
import { readArguments } from '../arguments.js'

const HELP = `Usage: penstock cat DIR [options]

Prints every file under DIR in reading order.

  --reverse           Read each folder backwards; index.md stays first and footer.md last
  --add-new-line      Put a line end between files
  --add-blank-line    Put a blank line between files
  --sep TEXT          Put TEXT between files, in place of the line end; \\n, \\r and \\t work
  --ignore-hidden     Leave out files and folders whose names start with a dot
  --include-filename  Print a line of JSON, {"file":…,"data":…}, for each file`

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\\': '\\' }

/** The options' own names, such as `--addNewLine`, work as flags too. */
function dashed(argument: string): string {
  return /^--[a-z]+[A-Z][A-Za-z]+$/.test(argument) ? argument.replace(/[A-Z]/g, '-$&').toLowerCase() : argument
}

/** Tells the file that standard output goes to, which `penstock cat . > book.md` must not read back. */
function ownOutput(): ((entry: WalkEntry) => boolean) | undefined {
  const isOutput = openFileTest(process.stdout.fd)
  return isOutput && (({ path }) => isOutput(path))
}

async function* toJsonLines(chunks: AsyncIterable<PedantryChunk>): AsyncGenerator<string> {
  for await (const chunk of chunks) yield `${JSON.stringify(chunk)}\n`
}

/** Runs `penstock cat`. */
export async function run(args: string[]): Promise<void> {
  const flag = { type: 'boolean' } as const
  const parsed = readArguments(args.map(dashed), {
    help: HELP,
    options: {
      reverse: flag,
      'add-new-line': flag,
      'add-blank-line': flag,
      sep: { type: 'string' },
      'ignore-hidden': flag,
      'include-filename': flag,
    },
  })
  if (!parsed) return
  const { values, positionals } = parsed
  const [folder] = positionals
  if (!folder) throw new PenstockError('USAGE', 'Name the folder to print, as in "penstock cat chapters".')

  const stream = new Pedantry(folder, {
    reverse: values.reverse,
    addNewLine: values['add-new-line'] ?? (values.sep !== undefined && !values['add-blank-line']),
    addBlankLine: values['add-blank-line'],
    sep: values.sep?.replace(/\\([nrt\\])/g, (_, letter: string) => ESCAPES[letter] as string),
    ignoreHidden: values['ignore-hidden'],
    includeFilename: values['include-filename'],
    skip: ownOutput(),
  })
  try {
    await pipeline(stream.readableObjectMode ? toJsonLines(stream) : stream, process.stdout, { end: false })
  } catch (error) {
    if (codeOf(error) === 'EPIPE') return
    if (isPenstockError(error)) throw error.file === undefined ? readFailure(error, folder, 'folder') : error
    throw new PenstockError('WRITE_FAILED', `The output could not be written: ${String(error)}`, { cause: error })
  }
}
