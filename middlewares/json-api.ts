import type { ContentState, Context, Middleware } from '../lib/plugin.js'
import type { ApiSource, JsonApiOptions } from './json-api/types.js'

export type { ApiGroup, ApiItem, ApiParser, ApiSource, JsonApiOptions } from './json-api/types.js'

/** Adds a static JSON API to the site: a file for each item, and an `index.json` for each group. */
export function jsonApi<State extends object = ContentState>(
  source: ApiSource<State>,
  options: JsonApiOptions = {},
): Middleware {
  return async (context) => {
    const { emitApi } = await import('./json-api/emit-api.js')
    await emitApi(source as ApiSource<object>, options, context as Context)
  }
}
