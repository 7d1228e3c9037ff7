import { isFile } from '../base/paths.js'
import { readText } from '../read/decode.js'
import { forgetModules } from './modules.js'

/** The files that set variables. The later one wins. */
export const ENV_FILES = ['.env', '.env.local']

const ASSIGNMENT =
  /^[ \t]*(?:export[ \t]+)?([A-Za-z_][\w.-]*)[ \t]*=[ \t]*(?:(["'`])((?:\\\2|(?!\2)[^])*)\2[ \t]*(?:#.*)?$|(.*))/gm

/** What we have set, so that an edit to a file can take it back. */
let ours = new Map<string, string>()

/** Node 20's `parseEnv` joins a line that is no assignment to the next name. */
function* parse(text: string): Iterable<[string, string]> {
  for (const [, name = '', quote, quoted = '', bare = ''] of text.matchAll(ASSIGNMENT)) {
    if (quote === undefined) yield [name, bare.replace(/(^|\s)#.*/, '').trim()]
    else yield [name, quote === '"' ? quoted.replaceAll('\\n', '\n').replaceAll('\\"', '"') : quoted]
  }
}

/**
 * Puts the variables of the project's `.env` and `.env.local` in `process.env`, unless the environment has them. It may
 * be called again after an edit. `onFile` is told of each file, whether or not it exists.
 */
export function loadEnv(onFile?: (file: string) => void): void {
  for (const file of ENV_FILES) onFile?.(file)
  const written = new Map(ENV_FILES.filter(isFile).flatMap((file) => [...parse(readText(file))]))
  const before = ours
  for (const [name, value] of before) if (process.env[name] === value) delete process.env[name]
  ours = new Map([...written].filter(([name]) => process.env[name] === undefined))
  for (const [name, value] of ours) process.env[name] = value
  if (JSON.stringify([...before]) !== JSON.stringify([...ours])) forgetModules()
}
