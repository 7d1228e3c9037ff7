import { checkOptions, type Context, type Middleware, type OptionNames, readDataTree, signed } from '../lib/plugin.js'

export type { DataTools } from './data/modules.js'

/** The state that `data` adds. */
export interface DataState {
  /** What the data files hold, by folder and then by name without the extension. */
  data: Record<string, unknown>
}

/** The options of `data`. */
export interface DataOptions {
  /** The code page of files that are not UTF-8 or UTF-16, such as `windows-1251`. */
  encoding?: string | undefined
  /** Which modules are run. The default is all; `typescript` leaves out JavaScript, which may be meant for browsers. */
  modules?: boolean | 'typescript' | undefined
  /** Read YAML as Ruby and Python do: of a key that is given twice, the last counts. */
  laxYaml?: boolean | undefined
}

const DATA_OPTIONS: OptionNames<DataOptions> = { encoding: true, modules: true, laxYaml: true }

/**
 * Reads the YAML, JSON, TOML, CSV and TSV files under a folder into `state.data`, and the default export of each module:
 * `team/roles.yaml` is `data.team.roles`.
 */
export function data(folder = 'data', options: DataOptions = {}): Middleware<DataState> {
  const { encoding, laxYaml, modules = true } = options
  const pattern = modules === 'typescript' ? /\.[cm]?ts$/ : /\.[cm]?[jt]s$/
  const run = (context: Context<DataState>): void | Promise<void> => {
    checkOptions(context, 'data()', options, DATA_OPTIONS)
    const add = (tree: object): void => {
      context.state.data = { ...context.state.data, ...tree }
    }
    const read = async (names: string[]): Promise<Map<string, unknown>> => {
      context.untracked('a data module may read anything')
      const { DataModules } = await import('./data/modules.js')
      return new DataModules(folder, context).read(names)
    }
    const other = { test: (name: string) => modules !== false && pattern.test(name), read }
    const tree = readDataTree(context, folder, { encoding, laxYaml, tables: true }, other)
    // Without modules the state is filled at once, as those who call this from a middleware of their own expect.
    return tree instanceof Promise ? tree.then(add) : add(tree)
  }
  return signed(run, 'data')
}
