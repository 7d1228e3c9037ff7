import fs from 'node:fs'
import path from 'node:path'
import { PenstockError } from '../../contracts/error.js'
import { isRecord } from '../../read/data.js'
import type { Fields } from './values.js'

/** The options of marked 0.8 that Waffel's sites use. */
export interface MarkdownOptions {
  gfm?: boolean
  breaks?: boolean
  pedantic?: boolean
  sanitize?: boolean
  smartypants?: boolean
  headerIds?: boolean
  headerPrefix?: string
  langPrefix?: string
  highlight?(code: string, language: string): string | null | undefined
  renderer?: object
  [other: string]: unknown
}

/** Every option, with its default filled in. Folders are absolute. */
export interface Options {
  root: string
  structureFile: string
  viewFolder: string
  dataFolder: string
  localesFolder: string
  destinationFolder: string
  staticFolder: string
  domain: string
  basePath: string
  assetPath: string
  uglyUrls: boolean
  displayExt: boolean
  outputExt: string
  versionAssets: boolean
  dataExt: string
  templateExt: string
  frontmatter: { delims?: string | readonly string[] }
  dateFormat: string
  defaultPagination: number
  defaultSortField: string
  defaultSortOrder: string
  sitemap: boolean
  sitemapName: string
  languages: readonly string[]
  defaultLanguage: string
  fallbackLanguage: string
  localiseDefault: boolean
  /** Filters by name. `this` is the instance. */
  filters: Record<string, (...values: never[]) => unknown>
  /** Functions for templates. Each gets the current page and the instance after its own arguments. */
  helpers: Record<string, (...values: never[]) => unknown>
  markdownOptions: MarkdownOptions
  markdownEngine: { getRenderer(): (text: string) => string } | undefined
  config: Fields
  prettyHTML: { enable?: boolean; options?: Fields }
  silent: boolean
  verbose: boolean
  parallelLimit: number
  watch: boolean
  watchInterval: number
  server: boolean
  serverConfig: { port?: number | string; path?: string; indexPath?: string }
}

/** The options of `new Waffel`. Templates also see any others that you add, in `options`. */
export type WaffelOptions = { [Name in keyof Options]?: Options[Name] | undefined } & Fields

const PATHS = [
  'structureFile',
  'viewFolder',
  'dataFolder',
  'localesFolder',
  'destinationFolder',
  'staticFolder',
] as const

function defaults(): Options {
  return {
    root: '.',
    structureFile: 'site.yml',
    viewFolder: 'views',
    dataFolder: 'data',
    localesFolder: 'locales',
    destinationFolder: 'public',
    staticFolder: 'assets',
    domain: '',
    basePath: '',
    assetPath: '',
    uglyUrls: false,
    displayExt: true,
    outputExt: '.html',
    versionAssets: false,
    dataExt: '.md',
    templateExt: '.html',
    frontmatter: {},
    dateFormat: 'YYYY-MM-DD',
    defaultPagination: 10,
    defaultSortField: 'slug',
    defaultSortOrder: 'desc',
    sitemap: true,
    sitemapName: 'sitemap.xml',
    languages: [],
    defaultLanguage: 'en',
    fallbackLanguage: 'en',
    localiseDefault: false,
    filters: {},
    helpers: {},
    markdownOptions: {},
    markdownEngine: undefined,
    config: { env: 'dev' },
    prettyHTML: { enable: true },
    silent: false,
    verbose: false,
    parallelLimit: 100,
    watch: false,
    watchInterval: 5000,
    server: false,
    serverConfig: { port: 1999, path: 'public' },
  }
}

/** Checks the options and fills in the defaults. An object replaces its default whole. */
export function resolveOptions(given: WaffelOptions): Options {
  if (!isRecord(given)) throw new PenstockError('BAD_OPTION', "Waffel's options must be an object.")
  const standard: Fields = { ...defaults() }
  const chosen = Object.entries(given).filter(([, value]) => value !== undefined && value !== null)
  for (const [name, value] of chosen) {
    const kind = kindOf(standard[name])
    if (kind !== undefined && kind !== kindOf(value)) {
      throw new PenstockError('BAD_OPTION', `Waffel's option ${name} must be ${kind}.`)
    }
  }
  const options: Options = { ...defaults(), ...Object.fromEntries(chosen) }
  const root = (options.root = path.resolve(options.root))
  const exists = (name: string): boolean => fs.existsSync(path.join(root, name))
  if (!given.structureFile && !exists('site.yml') && exists('schema.yml')) options.structureFile = 'schema.yml'
  for (const name of PATHS) options[name] = underRoot(root, options[name])
  return options
}

/** Joins a path to the root, as Waffel does even with `/public`, unless it starts with the root already. */
export function underRoot(root: string, folder: string): string {
  return folder.startsWith(path.join(root, path.sep)) ? folder : path.join(root, folder)
}

/** Switches and numbers often come from the environment as text, so they have no kind to check. */
function kindOf(value: unknown): string | undefined {
  if (Array.isArray(value)) return 'a list'
  return typeof value === 'string' ? 'a string' : isRecord(value) ? 'an object' : undefined
}
