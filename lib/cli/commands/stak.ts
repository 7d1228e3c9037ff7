import stak, { type StakOptions } from '../../compat/stakcss/index.js'
import { PenstockError } from '../../contracts/error.js'

const HELP = `Usage: penstock stak [source...] [options]

Runs a Stakcss project: passes files through bundlers and writes the result.

  -O, --output PATH        A file, a folder that ends in /, or a name with [name] or [ext]
  -B, --bundlers NAMES     Modules, separated by commas
  -C, --config [FILE]      A config file, as FILE or FILE:PROFILES; with no FILE, search for one
      --profiles NAMES     The profiles to run, separated by commas, or all
      --root DIR           File by file, keep the folders below this one
  -R, --cwd DIR            Where to look for bundlers and the config
  -E, --stakEachFile       Bundle each source on its own
  -W, --watch              Bundle again after each change
      --watchPaths GLOB    More to watch
      --content TEXT       Start from this text
      --id NAME            The name in messages

Any other --name=value reaches the bundlers in their config.`

const SHORT: Record<string, string> = {
  O: 'output',
  B: 'bundlers',
  R: 'cwd',
  C: 'config',
  W: 'watch',
  E: 'stakEachFile',
}
const TAKES_TEXT = new Set([
  'output',
  'bundlers',
  'cwd',
  'config',
  'profiles',
  'root',
  'watchPaths',
  'content',
  'id',
  'source',
])
const SWITCHES = new Set(['watch', 'stakEachFile'])

/** `penstock stak`. */
export async function run(args: string[]): Promise<void> {
  if (args.length === 0) throw new PenstockError('USAGE', HELP)
  if (args.includes('--help') || args.includes('-h')) return console.log(HELP)
  await stak(readOptions(args))
}

/** Any flag is allowed, and `--config` may or may not have a value, which is more than `readArguments` can say. */
function readOptions(args: readonly string[]): StakOptions {
  const options = new Map<string, unknown>()
  const words = [...args]
  const add = (name: string, value: unknown): void =>
    void options.set(name, options.has(name) ? [options.get(name), value].flat() : name === 'source' ? [value] : value)

  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, long, short, attached] = /^(?:--([^=]+)|-([A-Za-z]+))(?:=(.*))?$/s.exec(word) ?? []
    if (word === '--') for (const source of words.splice(0)) add('source', source)
    else if (long === undefined && short === undefined) add('source', word)
    const names = long === undefined ? [...(short ?? '')].map((letter) => SHORT[letter] ?? letter) : [long]
    for (const [index, name] of names.entries()) {
      const isLast = index === names.length - 1
      const takesNext = isLast && TAKES_TEXT.has(name) && words[0]?.startsWith('-') === false
      const text = isLast ? (attached ?? (takesNext ? words.shift() : undefined)) : undefined
      if (text === undefined && TAKES_TEXT.has(name) && name !== 'config') {
        throw new PenstockError('USAGE', `--${name} needs a value. Add --help for the options.`)
      }
      if (text === undefined && name.startsWith('no-')) add(name.slice('no-'.length), false)
      else add(name, valueOf(name, text))
    }
  }
  return Object.fromEntries(options)
}

function valueOf(name: string, text: string | undefined): unknown {
  if (text === undefined || SWITCHES.has(name)) return text !== 'false'
  return !TAKES_TEXT.has(name) && String(Number(text)) === text ? Number(text) : text
}
