import { PenstockError } from '../contracts/error.js'
import type { OutputOptions } from '../contracts/report.js'
import type { LoadOptions } from '../site/load.js'
import { readInteger } from './arguments.js'
import { configPath, FROM_HELP, readFrom } from './project.js'
import { Reporter } from './reporter.js'

/** The flags that `build` and `serve` share. */
export const BUILD_FLAGS = {
  config: { type: 'string', short: 'c' },
  from: { type: 'string' },
  url: { type: 'string' },
  drafts: { type: 'boolean' },
  strict: { type: 'boolean' },
  jobs: { type: 'string', short: 'j' },
  explain: { type: 'boolean' },
  quiet: { type: 'boolean', short: 'q' },
} as const

/** Their lines in `--help`. */
export const BUILD_FLAGS_HELP = `  -c, --config FILE    The config (default: penstock.config.ts, .js or .mjs, if any)
${FROM_HELP}
      --url URL        The site's public address, with its base path
      --drafts         Include drafts
      --strict         Fail on a broken link or any other warning
  -j, --jobs N         Render on N threads (default: by the amount of work)
      --explain        Say why each page is rendered
  -q, --quiet          Print only warnings and errors`

type Flags = typeof BUILD_FLAGS
type Values = { [Name in keyof Flags]?: Flags[Name]['type'] extends 'string' ? string : boolean }

/** Turns the shared flags into options. Call it before entering the project, since it resolves a path. */
export function readBuildFlags(values: Values): { load: LoadOptions; output: OutputOptions; reporter: Reporter } {
  const { config, url, drafts, strict } = values
  if (url !== undefined && !(/^https?:\/\/[^/]/i.test(url) && URL.canParse(url))) {
    throw new PenstockError('USAGE', `--url takes a whole address, such as https://example.org/docs/, not "${url}".`)
  }
  const reporter = new Reporter(values.quiet)
  const output: OutputOptions = {
    url,
    drafts,
    strict,
    jobs: readInteger('jobs', values.jobs, 1, 256),
    onProgress: reporter.onProgress,
    onExplain: values.explain ? (route, reason) => reporter.print(`${route}  ${reason}`) : undefined,
  }
  return { load: { config: configPath(config), url, from: readFrom(values.from) }, output, reporter }
}
