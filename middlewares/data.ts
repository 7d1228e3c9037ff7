import { type Middleware, readDataTree } from '../lib/plugin.js'

/** The state that `data` adds. */
export interface DataState {
  /** What the data files hold, by folder and then by name without the extension. */
  data: Record<string, unknown>
}

/** Reads the YAML, JSON and TOML files under a folder into `state.data`: `team/roles.yaml` is `data.team.roles`. */
export function data(folder = 'data'): Middleware<DataState> {
  return (context) => {
    context.state.data = { ...context.state.data, ...readDataTree(context, folder) }
  }
}
