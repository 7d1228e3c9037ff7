import path from 'node:path'
import { laxYaml, parseLooseYaml } from '../../read/loose-yaml.js'
import { flagOf } from '../../pages/drafts.js'
import { isRecord } from '../../read/data.js'
import type { Reading } from '../convention.js'
import {
  asFields,
  type Fields,
  fieldsAt,
  folderAt,
  literalGlob,
  readFields,
  readOptional,
  textOf,
  textsOf,
} from '../settings.js'

/** A Jekyll project's settings. It is plain data. */
export interface Config {
  /** All that the file says. */
  fields: Fields
  /** The folder that the site is read from. */
  source: string
  /** The folder of the collections inside it, with a slash, or nothing. */
  collectionsDir: string
  /** The settings of each collection, `posts` included. */
  collections: Record<string, Fields>
  /** The base path, with no slash at its end. */
  base: string
  timeZone: string | undefined
}

const ALWAYS_EXCLUDED = ['Gemfile', 'Gemfile.lock', 'gemfiles', 'vendor/{bundle,cache,gems,ruby}']

function fieldsOf(reading: Reading): Fields {
  const file = reading.marker?.startsWith('_config') ? reading.marker : '_config.yml'
  if (file.endsWith('.toml')) return readFields(file, reading)
  return asFields(parseLooseYaml(laxYaml(readOptional(file, reading) ?? ''), file) ?? null, file)
}

/** A path as a config gives it, with no slash or dot at its start and no slash at its end. */
export function barePath(given: unknown): string {
  return path.posix.join('/', textOf(given) ?? '', '/').slice(1, -1)
}

/** Reads `_config.yml`, `_config.yaml` or `_config.toml`. */
export function readConfig(reading: Reading): Config {
  const fields = fieldsOf(reading)
  const labels = isRecord(fields.collections) ? Object.keys(fields.collections) : textsOf(fields.collections)
  const collections = Object.fromEntries(labels.map((label) => [label, fieldsAt(fields, 'collections', label)]))
  collections.posts = { ...collections.posts, output: true }
  const [base, collectionsDir] = [barePath(fields.baseurl), barePath(fields.collections_dir)]
  return {
    fields,
    source: folderAt('.', reading.content ?? fields.source, '.'),
    collectionsDir: collectionsDir && `${collectionsDir}/`,
    collections,
    base: base && `/${base}`,
    timeZone: textOf(fields.timezone),
  }
}

/** Whether a collection's documents get pages. */
export function isOutput({ collections }: Config, label: string): boolean {
  return flagOf(collections[label]?.output) === true
}

/** In `exclude`, a star also matches slashes, and a name also matches those that start with it. */
function excludedBy(entry: string): string[] {
  const pattern = barePath(entry)
  if (pattern === '') return []
  if (/[*?[]/.test(pattern)) return [pattern, pattern.replace(/(?<=^|\/)\*(?=[^/]*$)/, '**/*')]
  return [literalGlob(pattern) + (entry.endsWith('/') ? '' : '*')]
}

/** Globs for what Jekyll does not read: special names, and `exclude` less `include`. */
export function ignoredBy({ fields, collections, collectionsDir }: Config): string[] {
  const excluded = textsOf(fields.exclude)
  const isWanted = (name: string): boolean => !excluded.some((entry) => barePath(entry) === name)
  const folders = Object.keys(collections).map((label) => `${collectionsDir}_${label}`)
  const anywhere = ['_posts', '_drafts'].filter(isWanted).map((name) => `${collectionsDir}**/${name}`)
  const included = textsOf(fields.include).map(barePath).filter(Boolean)
  const kept = [...folders.filter(isWanted), ...anywhere, ...included.map((name) => `**/${name}`)]
  if (collectionsDir !== '') kept.push(collectionsDir.slice(0, -1))
  return [
    '**/[_#~]*',
    ...ALWAYS_EXCLUDED,
    literalGlob(barePath(fields.destination) || '_site'),
    ...excluded.flatMap(excludedBy),
    ...kept.map((glob) => `!${glob}`),
  ]
}
