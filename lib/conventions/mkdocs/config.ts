import type { Tags, YAMLSeq } from 'yaml'
import { lazy } from '../../base/package.js'
import { isFile } from '../../base/paths.js'
import { messageOf, PenstockError } from '../../contracts/error.js'
import { isRecord } from '../../read/data.js'
import { positionAt } from '../../read/position.js'
import type { Reading } from '../convention.js'
import { asFields, type Fields, fieldsAt, folderAt, listOf, readOptional, textOf } from '../settings.js'

const yaml = lazy<typeof import('yaml')>('yaml')
const ignore = lazy<typeof import('ignore')>('ignore')

/** A plugin or a Markdown extension that a config switches on. */
export interface Named {
  name: string
  options: Fields
}

/** `!ENV NAME`, or `!ENV [NAME, OTHER, default]`. */
function fromEnvironment(items: unknown[]): unknown {
  const names = items.length > 1 ? items.slice(0, -1) : items
  const value = names.map((name) => process.env[String(name)]).find((found) => found !== undefined)
  if (value === undefined) return items.length > 1 ? items.at(-1) : null
  return /^(true|false)$/i.test(value) ? value.toLowerCase() === 'true' : value
}

const TAGS = [
  { tag: '!ENV', resolve: (name: string) => fromEnvironment([name]) },
  { tag: '!ENV', collection: 'seq', resolve: (items: YAMLSeq) => new (yaml().Scalar)(fromEnvironment(items.toJSON())) },
  { tag: '!relative', resolve: (text: string) => text },
] as Tags

/** Python's reader lets a key be given twice. Its tags, such as `!!python/name:`, are passed over. */
function parse(text: string, file: string): Fields {
  const document = yaml().parseDocument(text, { customTags: TAGS, uniqueKeys: false, merge: true, prettyErrors: false })
  const [error] = document.errors
  try {
    if (error) throw error
    return asFields(document.toJS({ maxAliasCount: 1000 }), file)
  } catch (cause) {
    if (cause instanceof PenstockError) throw cause
    const reason = `This YAML cannot be read. ${messageOf(cause)}. Check the quotes, brackets and indentation.`
    throw new PenstockError('BAD_DATA', reason, { file, ...(error && positionAt(text, error.pos[0])), cause })
  }
}

function merge(base: Fields, over: Fields): Fields {
  const merged = Object.entries(over).map(([key, value]) => {
    const under = base[key]
    return [key, isRecord(value) && isRecord(under) ? merge(under, value) : value]
  })
  return { ...base, ...Object.fromEntries(merged) }
}

/** Reads `mkdocs.yml`, on top of the file that it names in `INHERIT`. */
export function readConfig(file: string, reading: Reading, heirs: readonly string[] = []): Fields {
  const own = parse(readOptional(file, reading) ?? '', file)
  if (textOf(own.INHERIT) === undefined) return own
  const parent = folderAt(`${file}/..`, own.INHERIT, '')
  reading.watch(parent)
  if (!isFile(parent) || heirs.includes(parent)) {
    const problem = isFile(parent) ? 'leads back to this file' : 'does not exist'
    throw new PenstockError('BAD_DATA', `INHERIT names ${parent}, which ${problem}. Correct the path.`, { file })
  }
  return merge(readConfig(parent, reading, [...heirs, file]), own)
}

/** The plugins or extensions of a config, which may be a list or a map, less those that say `enabled: false`. */
export function namedIn(value: unknown): Named[] {
  const entries = listOf(value).flatMap((item): [string, unknown][] =>
    isRecord(item) ? Object.entries(item) : [[String(item), {}]],
  )
  return entries
    .map(([name, options]) => ({
      name: name.replace(/^(material\/|markdown\.extensions\.)/, ''),
      options: fieldsAt(options),
    }))
    .filter(({ options }) => options.enabled !== false)
}

/** A test by patterns that are written as in `.gitignore`, such as `exclude_docs`. */
export function matcherOf(patterns: unknown): (name: string) => boolean {
  if (typeof patterns !== 'string') return () => false
  const rules = ignore()({ ignorecase: false }).add(patterns.replace(/[ \t]+#.*/g, ''))
  return (name) => rules.ignores(name)
}
