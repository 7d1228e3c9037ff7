import path from 'node:path'
import { groupBy, PenstockError } from '../../lib/plugin.js'
import type { ApiGroup, ApiItem, JsonApiOptions } from './types.js'
import { type Items, MISSING } from './items.js'

type Level = NonNullable<JsonApiOptions['groupBy']>[number]

/** An item's tag of this name, or else that field of its data. */
export function fieldOf(item: ApiItem, name: string): unknown {
  if (Object.hasOwn(item.tags, name)) return item.tags[name]
  const data = Object(item.data) as Record<string, unknown>
  return Object.hasOwn(data, name) ? data[name] : undefined
}

/** Sorts items into groups: the top one, then those of the first level, then the descendants of each of those in turn. */
export function groupItems(items: Items, levels: readonly Level[]): ApiGroup[] {
  const descendants = (parent: ApiGroup, depth: number): ApiGroup[] => {
    const level = levels[depth]
    if (level === undefined) return []
    const children = groupBy(parent.items, (item) => foldersOf(item, level, items.get(item))).map((found) => ({
      path: parent.path === '' ? found.key : path.posix.join(parent.path, found.key),
      items: found.items,
      leaf: depth === levels.length - 1,
    }))
    return [...children, ...children.flatMap((child) => descendants(child, depth + 1))]
  }
  const top = { path: '', items: [...items.keys()], leaf: levels.length === 0 }
  return [top, ...descendants(top, 0)]
}

function foldersOf(item: ApiItem, level: Level, file: string | undefined): string[] {
  const values = [typeof level === 'string' ? fieldOf(item, level) : level(item)].flat()
  return (values.length > 0 ? values : [undefined]).map((value) => {
    if (value === undefined || value === null || value === '') return MISSING
    const folder =
      value instanceof Date ? value.toJSON()?.slice(0, 10) : typeof value === 'object' ? undefined : String(value)
    if (folder !== undefined && !/(^|[\\/])\.\.([\\/]|$)|\0/.test(folder)) return folder
    const fault = folder === undefined ? 'is not text or a number' : 'would lead out of its folder'
    const reason = `The item "${item.id}" is grouped by the value ${JSON.stringify(value)}, which ${fault}. Give it a plain name.`
    throw new PenstockError('BAD_PATH', reason, { file })
  })
}
