import { joinErrors, PenstockError, type Place } from '../../contracts/error.js'
import { isRecord } from '../../read/data.js'
import { positionAt } from '../../read/position.js'
import { offsetInYaml } from '../../read/yaml.js'
import { parseLooseYaml } from '../../read/loose-yaml.js'
import type { Fields } from './values.js'

/** A page of the structure file, as it is written there. */
export interface PageKeys extends Fields {
  template: string
  url: string
  filter?: Fields
  export?: string
  sitemap?: boolean
  sort?: { field?: string; order?: string }
  paginate?: number
  pageLimit?: number
  groupBy?: string
}

/** A page of the structure file, with what follows from its place there. */
export interface Definition {
  /** Such as `home` or `blog.index`. */
  name: string
  kind: 'plain' | 'single' | 'list'
  keys: PageKeys
  collection: string | undefined
  /** The languages that it is restricted to. */
  languages: unknown[] | undefined
  /** The keys that lead to it in the file. */
  trail: string[]
}

/** The structure file. */
export interface Structure {
  file: string
  text: string
  config: Fields
  /** What stands under `structure`, as it is written. */
  entries: Fields
  definitions: Definition[]
}

type Refuse = (trail: string[], reason: string) => void

/** Where a value of the structure file is. It is slow: call it for errors and warnings only. */
export function placeIn({ file, text }: Structure, trail: readonly string[]): Place {
  return { file, ...positionAt(text, offsetInYaml(text, trail) ?? 0) }
}

/** Parses and checks the structure file. One error lists all that is wrong. */
export function parseStructure(text: string, file: string): Structure {
  const parsed = parseLooseYaml(text, file)
  const { config, structure: entries } = isRecord(parsed) ? parsed : ({} as Fields)
  const structure: Structure = {
    file,
    text,
    config: isRecord(config) ? config : {},
    entries: isRecord(entries) ? entries : {},
    definitions: [],
  }
  const faults: PenstockError[] = []
  const refuse: Refuse = (trail, reason) =>
    faults.push(new PenstockError('BAD_CONFIG', reason, placeIn(structure, trail)))
  if (!isRecord(config ?? {})) refuse(['config'], '"config" must hold fields. Write each as "name: value".')
  if (isRecord(entries)) {
    structure.definitions = Object.entries(entries).flatMap(([name, entry]) => definitionsOf(name, entry, refuse))
  } else refuse(['structure'], 'There are no pages here. Add "structure:", with an entry under it for each.')
  if (faults.length > 0) throw joinErrors(faults)
  return structure
}

function definitionsOf(name: string, entry: unknown, refuse: Refuse): Definition[] {
  const trail = ['structure', name]
  const fields = isRecord(entry) ? entry : {}
  const languages = fields.languages ? [fields.languages].flat() : undefined
  const { collection, pages } = fields
  if (pages === undefined && (collection === undefined || fields.template !== undefined)) {
    return [{ name, kind: 'plain', keys: checked(entry, name, trail, refuse), collection: undefined, languages, trail }]
  }
  if (typeof collection !== 'string' || !isRecord(pages)) {
    refuse(trail, `"${name}" needs both "collection", the name of a folder of data, and "pages". Add what it lacks.`)
    return []
  }
  return Object.entries(pages).map(([key, page]) => {
    const inner = { name: `${name}.${key}`, trail: [...trail, 'pages', key] }
    const keys = checked(page, inner.name, inner.trail, refuse)
    return { ...inner, kind: key === 'single' ? 'single' : 'list', keys, collection, languages }
  })
}

function checked(page: unknown, name: string, trail: string[], refuse: Refuse): PageKeys {
  const keys = isRecord(page) ? { ...page } : {}
  const expect = (key: string, isSound: boolean, wanted: string): void => {
    if (!isSound) refuse([...trail, key], `The page "${name}" needs ${wanted} as its "${key}".`)
  }
  // `template: 404` is a number to YAML.
  for (const key of ['template', 'url']) if (typeof keys[key] === 'number') keys[key] = String(keys[key])
  expect('template', typeof keys.template === 'string' && keys.template !== '', 'the name of a view')
  expect('url', typeof keys.url === 'string', 'a path, such as /about,')
  for (const key of ['filter', 'sort']) expect(key, isRecord(keys[key] ?? {}), 'fields, each as "name: value",')
  for (const key of ['export', 'groupBy']) expect(key, typeof (keys[key] ?? '') === 'string', 'one name')
  for (const key of ['paginate', 'pageLimit']) {
    const count = Number(keys[key] || 1)
    expect(key, keys[key] !== true && count >= 1 && Math.floor(count) === count, 'a whole number from 1 up')
  }
  return keys as PageKeys
}
