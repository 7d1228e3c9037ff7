import { startEditor } from '../../editor/editor.js'
import { readArguments, readInteger } from '../arguments.js'
import { interruption } from '../interrupt.js'
import { announceTool, enterProject, FROM_HELP, readFrom } from '../project.js'

const help = `Usage: penstock edit [dir] [options]

Serves an editor for the project's content on this machine, and prints its address.

  -p, --port N         The port (default: any free one)
${FROM_HELP}`

/** `penstock edit`. */
export async function run(args: string[]): Promise<void> {
  const parsed = readArguments(args, {
    help,
    options: { port: { type: 'string', short: 'p' }, from: { type: 'string' } },
  })
  if (parsed === undefined) return
  const port = readInteger('port', parsed.values.port, 0, 65535) ?? 0
  const from = readFrom(parsed.values.from)
  enterProject(parsed.positionals[0])
  announceTool({ from }, console.error)
  const editor = await startEditor(port, from)
  interruption().addEventListener('abort', editor.close)
  console.log(`Edit at ${editor.url} (Ctrl-C stops)`)
}
