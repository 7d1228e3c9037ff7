import type { Diagnostic } from '../../contracts/error.js'
import { readData } from './data.js'
import { type Locales, readLocales } from './locales.js'
import type { Options } from './options.js'
import { planPages, type PlannedPage } from './plan.js'
import type { Structure } from './structure.js'
import { type Fields, merge } from './values.js'

/** Functions by name. */
export type Callables = Record<string, (...values: never[]) => unknown>

/** What users' filters and helpers find on the instance. */
export interface Instance {
  options: Options
  config: Fields
  data: Fields
  structure: Fields
  filters: Callables
  helpers: Callables
  i18n(key: unknown, values?: Fields): unknown
}

/** All that a build has read and planned, as plain data. */
export interface Site {
  structure: Structure
  config: Fields
  data: Fields
  locales: Locales
  pages: PlannedPage[]
}

/** Reads a site's data and strings, lays `extra` over the data, and plans the pages. */
export function readSite(
  { options, config }: Instance,
  structure: Structure,
  extra: Fields,
  warn: (warning: Diagnostic) => void,
): Site {
  const { collections, files } = readData(options, warn)
  const data = merge(collections, extra) as Fields
  const pages = planPages({ collections: data, files, options, structure, warn })
  return { structure, config, data, locales: readLocales(options, warn), pages }
}
