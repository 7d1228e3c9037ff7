import { checkOptions, type Middleware, type OptionNames, readDataTree } from '../lib/plugin.js'

/** The state that `data` adds. */
export interface DataState {
  /** What the data files hold, by folder and then by name without the extension. */
  data: Record<string, unknown>
}

/** The options of `data`. */
export interface DataOptions {
  /** The code page of files that are not UTF-8 or UTF-16, such as `windows-1251`. */
  encoding?: string | undefined
}

const DATA_OPTIONS: OptionNames<DataOptions> = { encoding: true }

/**
 * Reads the YAML, JSON, TOML, CSV and TSV files under a folder into `state.data`: `team/roles.yaml` is
 * `data.team.roles`.
 */
export function data(folder = 'data', options: DataOptions = {}): Middleware<DataState> {
  return (context) => {
    checkOptions(context, 'data()', options, DATA_OPTIONS)
    const tree = readDataTree(context, folder, { encoding: options.encoding, tables: true })
    context.state.data = { ...context.state.data, ...tree }
  }
}
