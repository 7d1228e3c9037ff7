import path from 'node:path'
import { isFolder } from '../../base/paths.js'
import type { Page } from '../../contracts/page.js'
import { parseData } from '../../read/data.js'
import type { Reading } from '../convention.js'
import { findScript } from '../literals.js'
import {
  type Fields,
  fieldsAt,
  folderAt,
  nameIn,
  readOptional,
  textOf,
  textsOf,
  withoutExtension,
} from '../settings.js'

/** One version of one docs plugin. */
export interface Docs {
  folder: string
  /** Its route, with a slash at each end. */
  base: string
  /** The file of its sidebars, if it has one. */
  sidebars: string | undefined
  /** The name of a version other than the one that readers get by default. */
  label: string | undefined
  options: Fields
  /** The items of the site's top bar. */
  bar: Fields[]
  /** The ids of its drafts, which sidebars may name before they are published. */
  draftIds: Set<string>
}

const NUMBERED = /^(?!\d+[-_.]\d)(\d+)\s*[-_.]+\s*(?=[^-_.\s])/

/** A name without the number that orders it, and that number. What looks like a date or a version stays. */
export function splitNumber(name: string): { name: string; number: number | undefined } {
  const [prefix = '', digits] = NUMBERED.exec(name) ?? []
  return { name: name.slice(prefix.length), number: digits === undefined ? undefined : Number(digits) }
}

/** Whether a file is its folder's own page: an index, a README, or one named like the folder. */
export function isCategoryPage(name: string): boolean {
  const [stem = '', folder] = withoutExtension(name).toLowerCase().split('/').reverse()
  return stem === 'index' || stem === 'readme' || stem === folder
}

function partsOf({ folder, options }: Docs, { file, data }: Page): { folders: string[]; last: string } {
  const keepsNumbers = data.parse_number_prefixes === false || options.numberPrefixParser === false
  const parts = withoutExtension(nameIn(folder, file)).split('/')
  const folders = keepsNumbers ? parts : parts.map((part) => splitNumber(part).name)
  const stem = folders.pop() as string
  return { folders, last: textOf(data.id) ?? stem }
}

/** The id by which sidebars name a page. */
export function idOf(docs: Docs, page: Page): string {
  const { folders, last } = partsOf(docs, page)
  return [...folders, last].join('/')
}

/** The route of a page, by its `slug`, its `id` or its file. */
export function routeOfDoc(docs: Docs, page: Page): string {
  const { folders, last } = partsOf(docs, page)
  const slug = textOf(page.data.slug) ?? (isCategoryPage(nameIn(docs.folder, page.file)) ? '.' : last)
  return path.posix.join(docs.base, path.posix.join('/', ...(slug.startsWith('/') ? [] : folders), slug), '/')
}

/** The versions of a docs plugin, the one that readers get by default first. */
export function versionsOf(options: Fields, bar: Fields[], reading: Reading): Docs[] {
  const id = textOf(options.id) ?? 'default'
  const prefix = id === 'default' ? '' : `${id}_`
  const listed = options.disableVersioning === true ? undefined : readOptional(`${prefix}versions.json`, reading)
  const released = textsOf(parseData(listed ?? '', `${prefix}versions.json`))
  const only = textsOf(options.onlyIncludeVersions)
  const names = [...released, ...(options.includeCurrentVersion === false ? [] : ['current'])].filter(
    (name) => only.length === 0 || only.includes(name),
  )
  const last = names.find((name) => name === options.lastVersion) ?? names[0]

  function describe(name: string): Docs {
    const isCurrent = name === 'current'
    const given = fieldsAt(options, 'versions', name)
    const usual = isCurrent ? 'next' : name
    const part = given.path ?? (name === last ? '' : usual)
    const sidebars = isCurrent
      ? (textOf(options.sidebarPath) ?? 'sidebars')
      : `${prefix}versioned_sidebars/version-${name}-sidebars`
    return {
      folder: isCurrent ? folderAt('.', options.path, 'docs') : `${prefix}versioned_docs/version-${name}`,
      base: path.posix.join('/', String(options.routeBasePath ?? 'docs'), String(part), '/'),
      sidebars: findScript(sidebars, reading),
      label: name === last ? undefined : (textOf(given.label) ?? (isCurrent ? 'Next' : name)),
      options,
      bar,
      draftIds: new Set(),
    }
  }

  const versions = names.toSorted((left, right) => Number(right === last) - Number(left === last)).map(describe)
  for (const { folder } of versions) reading.watch(folder)
  return versions.filter(({ folder }) => isFolder(folder))
}
