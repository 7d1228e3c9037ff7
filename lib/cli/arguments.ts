import { parseArgs, type ParseArgsConfig } from 'node:util'
import { messageOf, PenstockError } from '../contracts/error.js'

type Options = NonNullable<ParseArgsConfig['options']>
type Parsed<Flags extends Options> = ReturnType<typeof parseArgs<{ options: Flags; allowPositionals: true }>>

/** Reads a command's flags, and at most `most` other words. For `--help` it prints `help` and gives `undefined`. */
export function readArguments<const Flags extends Options>(
  args: string[],
  { help, options, most = 1 }: { help: string; options: Flags; most?: number },
): Parsed<Flags> | undefined {
  if (args.includes('--help') || args.includes('-h')) return void console.log(help)
  try {
    const parsed = parseArgs({ args, options, allowPositionals: true })
    if (parsed.positionals.length > most) throw new Error(`Unexpected argument '${parsed.positionals[most]}'`)
    return parsed
  } catch (cause) {
    const fault = messageOf(cause).replace(/\. To specify a positional.*/s, '')
    throw new PenstockError('USAGE', `${fault}. Add --help for the options.`, { cause })
  }
}

/** Reads a flag's value as a whole number within bounds. */
export function readInteger(flag: string, text: string | undefined, least: number, most: number): number | undefined {
  if (text === undefined) return undefined
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
  throw new PenstockError('USAGE', `--${flag} takes a whole number from ${least} to ${most}, not "${text}".`)
}
