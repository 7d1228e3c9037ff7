import { startEditor } from '../../editor/editor.js'
import { readArguments, readInteger } from '../arguments.js'
import { interruption } from '../interrupt.js'
import { enterProject } from '../project.js'

const help = `Usage: penstock edit [dir] [options]

Serves an editor for the project's content on this machine, and prints its address.

  -p, --port N  The port (default: any free one)`

/** `penstock edit`. */
export async function run(args: string[]): Promise<void> {
  const parsed = readArguments(args, { help, options: { port: { type: 'string', short: 'p' } } })
  if (parsed === undefined) return
  const port = readInteger('port', parsed.values.port, 0, 65535) ?? 0
  enterProject(parsed.positionals[0])
  const editor = await startEditor(port)
  interruption().addEventListener('abort', editor.close)
  console.log(`Edit at ${editor.url} (Ctrl-C stops)`)
}
