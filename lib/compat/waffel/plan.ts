import { sortByKeys } from '../../../middlewares/collections/sort.js'
import { compareCodeUnits } from '../../base/compare.js'
import { tryEach } from '../../pages/fields.js'
import { groupBy } from '../../pages/group.js'
import { paginate } from '../../pages/paginate.js'
import { type Diagnostic, PenstockError, type Place, toPenstockError } from '../../contracts/error.js'
import { outputPathOf } from '../../base/route.js'
import type { Data } from './data.js'
import type { Options } from './options.js'
import { fileOf, pagePath, type PathParts, segmentOf, textOf } from './paths.js'
import { type Definition, type PageKeys, placeIn, type Structure } from './structure.js'
import { fieldOf, type Fields, isLocalised, localise, matches, membersOf } from './values.js'

/** What templates see as `page`. */
export interface PageView extends PageKeys {
  name: string
  path: string
  language: string
  localised: boolean
  pagination?: { page: number; page0: number; total: number }
  group?: unknown
}

/** A page to write. */
export interface PlannedPage {
  /** Its file in the site. */
  destination: string
  page: PageView
  /** The item, a list's items, or an empty object. */
  item: unknown
  /** The item's file, if it has one. */
  source: string | undefined
}

/** What a plan is made from. */
export interface Sources extends Data {
  options: Options
  structure: Structure
  warn(warning: Diagnostic): void
}

/** One page of the structure in one language. */
interface Edition {
  definition: Definition
  language: string
  localised: boolean
}

/** A page before it has its path. */
interface Draft extends Omit<PathParts, 'prefix'> {
  item: unknown
  view?: Pick<PageView, 'pagination' | 'group'>
}

/** Lists a site's pages in Waffel's order: each prefixed language, and then the default one. */
export function planPages(sources: Sources): PlannedPage[] {
  const { options, structure } = sources
  const { languages, defaultLanguage, localiseDefault } = options
  const prefixed = [...new Set(languages)].filter((language) => localiseDefault || language !== defaultLanguage)
  const editions = [...prefixed, defaultLanguage].flatMap((language, index) =>
    structure.definitions
      .filter((definition) => definition.languages?.includes(language) ?? true)
      .map((definition) => ({ definition, language, localised: index < prefixed.length })),
  )
  const pages: PlannedPage[] = []
  tryEach(editions, 'BAD_CONFIG', (edition) => {
    tryEach(draftsOf(edition, sources), 'BAD_CONFIG', (draft) => pages.push(finish(draft, edition, sources)))
  })
  return pages
}

function draftsOf(edition: Edition, sources: Sources): Draft[] {
  const { kind, keys } = edition.definition
  if (kind === 'plain') return [{ item: {}, valueOf: () => undefined }]
  const items = itemsOf(edition, sources).filter((item) => !keys.filter || matches(item, keys.filter))
  if (kind === 'list') return listsOf(items, keys, sources.options)
  return items.map((item) => ({ item, valueOf: (field) => fieldOf(item, field) }))
}

function itemsOf(
  { definition, language }: Edition,
  { collections, files, options, structure, warn }: Sources,
): unknown[] {
  const { collection = '', trail } = definition
  if (!Object.hasOwn(collections, collection)) {
    const message = `There is no data for the collection "${collection}", so it has no pages. Add some, or correct the name.`
    warn({ code: 'EMPTY_COLLECTION', message, ...placeIn(structure, [...trail.slice(0, 2), 'collection']) })
    return []
  }
  return membersOf(collections[collection]).flatMap((member) => {
    const item = localise(member, language, options.fallbackLanguage)
    if (item !== undefined || !isLocalised(member)) return [item]
    const file = options.languages.map((other) => files.get(member[other] as Fields)).find(Boolean)
    const message = `This item is left out of the site in "${language}". Translate it, or set fallbackLanguage to a language that it has.`
    warn({ code: 'NO_TRANSLATION', message, file })
    return []
  })
}

function listsOf(items: unknown[], keys: PageKeys, options: Options): Draft[] {
  if (items.length === 0) return []
  const { groupBy: field, sort, paginate: size, pageLimit } = keys
  const sorted = sortedBy(items, sort?.field ?? options.defaultSortField)
  if (String(sort?.order ?? options.defaultSortOrder).toLowerCase() === 'desc') sorted.reverse()
  const groups = field
    ? groupBy(
        sorted,
        (item) => [fieldOf(item, field)].flat().filter((value) => (value ?? '') !== ''),
        (value) => textOf(value, options),
      )
    : [{ value: undefined, items: sorted }]
  const cut = { size: Number(size || options.defaultPagination), limit: Number(pageLimit || Infinity), routeOf: String }
  return groups.flatMap(({ value, items: members }) =>
    paginate(members, cut).map(({ pagination: { items: item, page, pages } }) => ({
      item,
      number: page,
      valueOf: () => value,
      view: { pagination: { page, page0: page - 1, total: pages }, group: value ?? 0 },
    })),
  )
}

/** Ascending by JavaScript's `<`, with items that lack the field last. */
function sortedBy(items: unknown[], field: string): unknown[] {
  const keyOf = (item: unknown): string | undefined => (fieldOf(item, field) ?? undefined) as string | undefined
  return sortByKeys(items, [{ keyOf, compare: compareCodeUnits }])
}

function finish(draft: Draft, { definition, language, localised }: Edition, sources: Sources): PlannedPage {
  const { options, structure, files } = sources
  const { name, keys, kind, trail } = definition
  const source = files.get(draft.item as Fields)
  const placeOfUrl = (): Place => placeIn(structure, [...trail, 'url'])
  const valueOf = (field: string): unknown => {
    const value = draft.valueOf(field)
    if ((kind !== 'single' && value === undefined) || segmentOf(value, options) !== '') return value
    const found = value === undefined ? 'is missing' : `is ${JSON.stringify(value)}`
    const reason = `The URL of "${name}" needs :${field}, which ${found}. Give it a value with a letter or a digit.`
    throw new PenstockError('BAD_ROUTE', reason, source === undefined ? placeOfUrl() : { file: source })
  }
  const path = pagePath(keys.url, { valueOf, number: draft.number, prefix: localised ? language : '' }, options)
  try {
    const destination = outputPathOf(fileOf(path, options))
    return { destination, page: { ...keys, name, path, language, localised, ...draft.view }, item: draft.item, source }
  } catch (error) {
    throw toPenstockError(error, 'BAD_PATH', placeOfUrl())
  }
}
