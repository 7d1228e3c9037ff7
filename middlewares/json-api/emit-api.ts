import path from 'node:path'
import { type Context, messageOf, outputPathOf, PenstockError } from '../../lib/plugin.js'
import type { ApiGroup, ApiItem, ApiSource, JsonApiOptions } from './types.js'
import { groupItems } from './groups.js'
import { type Items, readItems } from './items.js'

/** Does the work of `jsonApi`. */
export async function emitApi(source: ApiSource<object>, options: JsonApiOptions, context: Context): Promise<void> {
  const { groupBy = [] } = options
  for (const name of ['levels', 'groupBy'] as const) {
    if (!Array.isArray(options[name] ?? []))
      throw new PenstockError('BAD_OPTION', `The ${name} of jsonApi() must be a list, such as ['year'].`)
  }
  if (groupBy.some((level) => typeof level !== 'string' && typeof level !== 'function'))
    throw new PenstockError('BAD_OPTION', 'Each level in the groupBy of jsonApi() must be a name or a function.')
  const items = await readItems(source, options, context)
  // Pages' URLs get the base path then, since a later middleware may set it.
  context.afterMiddlewares(() => emitItems(items, options, context))
}

async function emitItems(items: Items, options: JsonApiOptions, context: Context): Promise<void> {
  const { output = 'api', groupBy = [], edit } = options
  const texts = new Map([...items].map(([item, file]) => [item, serialize(item, file)]))
  if (options.exact) checkIds(items.keys(), items)
  const grouped = groupItems(items, groupBy)
  const groups = (await edit?.(grouped)) ?? grouped
  if (edit) texts.clear()
  const textOf = (item: ApiItem): string => texts.get(item) ?? serialize(item, items.get(item))

  for (const { path: folder, items: members, leaf } of checkGroups(groups)) {
    const destinationOf = (name: string): string =>
      path.posix.join(output, outputPathOf(`${folder}/${name}.json`.replace(/^\/+/, '')))
    const first = members[0] && items.get(members[0])
    const origin = `the index of the group "${folder}"${first ? ` (from ${first})` : ''}`
    context.emit({ destination: destinationOf('index'), contents: () => `[${members.map(textOf).join()}]`, origin })
    if (!leaf) continue
    checkIds(members, items)
    for (const item of members) {
      context.emit({ destination: destinationOf(item.id), contents: () => textOf(item), origin: nameOf(item, items) })
    }
  }
}

function nameOf(item: ApiItem, items: Items): string {
  return items.get(item) ?? `the item "${item.id}"`
}

function serialize(item: ApiItem, file: string | undefined): string {
  try {
    return JSON.stringify(item)
  } catch (cause) {
    throw new PenstockError('BAD_ITEM', `The item "${item.id}" cannot be written as JSON: ${messageOf(cause)}`, {
      file,
      cause,
    })
  }
}

function checkGroups(groups: ApiGroup[]): ApiGroup[] {
  if (Array.isArray(groups) && groups.every((one) => typeof one?.path === 'string' && Array.isArray(one.items)))
    return groups
  throw new PenstockError(
    'BAD_OPTION',
    'The edit function of jsonApi() must return a list of { path, items, leaf }, or nothing.',
  )
}

function checkIds(members: Iterable<ApiItem>, items: Items): void {
  const seen = new Map<string, ApiItem>()
  for (const item of members) {
    const place = { file: items.get(item) }
    const id = String(item?.id ?? '')
    if (id === '' || /[\\/\0]/.test(id)) {
      throw new PenstockError(
        'BAD_ITEM',
        `The id ${JSON.stringify(id)} cannot name a file. Give one with no slash in it.`,
        place,
      )
    }
    if (id.toLowerCase() === 'index') {
      throw new PenstockError(
        'DUPLICATE_ID',
        'An item with the id "index" would replace the index.json of its group. Rename it.',
        place,
      )
    }
    const other = seen.get(id)
    if (other)
      throw new PenstockError(
        'DUPLICATE_ID',
        `The id "${id}" is also that of ${items.get(other) ?? 'another item'}. Rename one of them.`,
        place,
      )
    seen.set(id, item)
  }
}
