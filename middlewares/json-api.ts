import { checkOptions, type ContentState, type Context, type Middleware, type OptionNames } from '../lib/plugin.js'
import type { ApiSource, JsonApiOptions } from './json-api/types.js'

export type { ApiGroup, ApiItem, ApiParser, ApiSource, JsonApiOptions } from './json-api/types.js'

const JSON_API_OPTIONS: OptionNames<JsonApiOptions> = {
  output: true,
  include: true,
  levels: true,
  groupBy: true,
  parsers: true,
  edit: true,
  exact: true,
}

/** Adds a static JSON API to the site: a file for each item, and an `index.json` for each group. */
export function jsonApi<State extends object = ContentState>(
  source: ApiSource<State>,
  options: JsonApiOptions = {},
): Middleware {
  return async (context) => {
    checkOptions(context, 'jsonApi()', options, JSON_API_OPTIONS)
    const { emitApi } = await import('./json-api/emit-api.js')
    await emitApi(source as ApiSource<object>, options, context as Context)
  }
}
