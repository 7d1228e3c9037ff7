import { PenstockError } from '../../contracts/error.js'
import { isRecord, parseData } from '../../read/data.js'

/** The short flags, and the older ones that take JSON, as the dotted ones that they stand for. */
const ALIASES = new Map(
  Object.entries({
    '-c': '--config',
    '-f': '--from',
    '-a': '--from.args',
    '--from-args': '--from.args',
    '-t': '--to',
    '-b': '--to.args',
    '--to-args': '--to.args',
    '-s': '--controller',
    '-v': '--variables',
  }),
)
const TAKES_JSON = new Set(['-a', '--from-args', '-b', '--to-args', '-v', '--variables'])
const KNOWN =
  /^--(?:config|(?:from|to|controller)(?:\.(?:module|export|import))?|(?:(?:from|to)\.args|variables)(?:\.[^.]+)*)$/
const NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/

function usage(fault: string): PenstockError {
  return new PenstockError('BAD_FLAG', `${fault}. Add --help for the options.`)
}

function assign(root: Record<string, unknown>, keys: string[], value: unknown): void {
  const last = keys.pop() as string
  let holder = root
  for (const key of keys) {
    if (!Object.hasOwn(holder, key)) holder[key] = {}
    const inner = holder[key]
    if (!isRecord(inner)) throw usage(`"${key}" is given both a value and fields`)
    holder = inner
  }
  holder[last] = Object.hasOwn(holder, last) ? [holder[last], value].flat() : value
}

/** Reads both generations of flags into `{ config }`, or into a route as a config would have it. */
export function readFlags(args: readonly string[]): Record<string, unknown> {
  const flags: Record<string, unknown> = {}
  for (let at = 0; at < args.length; at++) {
    const [, given = '', inline] = /^([^=]*)(?:=(.*))?$/s.exec(args[at] as string) ?? []
    const flag = ALIASES.get(given) ?? given
    if (!KNOWN.test(flag) || flag.includes('__proto__')) {
      throw usage(given.startsWith('-') ? `Unknown option '${given}'` : `Unexpected argument '${args[at]}'`)
    }
    const keys = flag
      .replace(/^--(from|to|controller)$/, '--$1.module')
      .slice(2)
      .split('.')
    const isData = keys[0] === 'variables' || keys[1] === 'args'
    const text = inline ?? (/^--?[a-z]/i.test(args[at + 1] ?? '--end') ? undefined : args[++at])
    if (text === undefined && (!isData || TAKES_JSON.has(given))) throw usage(`The option '${given}' needs a value`)
    if (text === undefined) assign(flags, keys, true)
    else if (TAKES_JSON.has(given)) assign(flags, keys, parseData(text, given, 'json'))
    else assign(flags, keys, isData && NUMBER.test(text) ? Number(text) : text)
  }
  return flags
}
