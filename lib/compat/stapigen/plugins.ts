import type { ApiGroup, JsonApiOptions } from '../../../middlewares/json-api.js'
import { groupItems } from '../../../middlewares/json-api/groups.js'
import { messageOf, PenstockError } from '../../contracts/error.js'
import type { Collection, Plugin, Resource } from './config.js'

const HOOK = 'before:write_collections'

type Levels = NonNullable<JsonApiOptions['groupBy']>

/** Passes the groups through the plugins' hooks, and gives those that get files. */
export async function applyPlugins(
  groups: ApiGroup[],
  plugins: readonly Plugin[],
  levels: Levels,
): Promise<ApiGroup[]> {
  let collections = groups.map(({ path, items, leaf }): Collection => ({ path, data: items, entrypoint: leaf }))
  for (const [index, plugin] of plugins.entries()) {
    if (plugin.hooks?.[HOOK] === undefined) continue
    try {
      const argument = JSON.parse(JSON.stringify({ collections })) as { collections: Collection[] }
      collections = settle(((await plugin.hooks[HOOK](argument)) ?? argument).collections, levels)
    } catch (cause) {
      throw new PenstockError('PLUGIN_FAILED', `The plugin "${plugin.name ?? index + 1}" failed: ${messageOf(cause)}`, {
        cause,
      })
    }
  }
  return collections.filter(({ entrypoint }) => entrypoint).map(({ path, data }) => ({ path, items: data, leaf: true }))
}

/** A hook may add a resource in the place of a collection. It then joins the collections that the schema puts it in. */
function settle(entries: (Collection | Resource)[], levels: Levels): Collection[] {
  if (!Array.isArray(entries)) throw new Error('its hook must return { collections }, or nothing.')
  const collections: Collection[] = []
  const resources = new Map<Resource, undefined>()
  for (const entry of entries as Partial<Collection & Resource>[]) {
    if (typeof entry?.path === 'string' && Array.isArray(entry.data)) collections.push(entry as Collection)
    else if (typeof entry?.id === 'string')
      resources.set({ id: entry.id, tags: entry.tags ?? {}, data: entry.data }, undefined)
    else throw new Error('each collection needs a path, and a list as its data.')
  }
  if (resources.size === 0) return collections
  const byPath = new Map(collections.map((collection) => [collection.path, collection]))
  for (const { path, items, leaf } of groupItems(resources, levels)) {
    const known = byPath.get(path)
    if (known) known.data = [...known.data, ...items]
    else collections.push({ path, data: items, entrypoint: leaf })
  }
  return collections
}
