import fs from 'node:fs'
import path from 'node:path'
import { isFile, isFolder } from '../../base/paths.js'
import { flagOf } from '../../pages/drafts.js'
import { formatOf, isRecord } from '../../read/data.js'
import type { Reading } from '../convention.js'
import { type Fields, fieldsAt, folderAt, listOf, readFields, textOf, textsOf } from '../settings.js'

/** One language of a site. A site that names none has one. */
export interface Language {
  code: string
  /** What its routes start with. */
  prefix: string
  /** The site's settings, with the language's own over them. */
  settings: Fields
}

/** A folder of content, and where it is in the site. */
export interface Mount {
  folder: string
  /** The path that its files have in the content, with a slash, or nothing. */
  target: string
  /** The language of its files that name none. */
  code: string
  ignore: string[]
}

/** A Hugo project's settings. It is plain data, and all keys are in lower case. */
export interface Config {
  fields: Fields
  /** The default one is first. */
  languages: [Language, ...Language[]]
  /** The codes of the languages that are switched off. */
  disabled: string[]
  /** The base path, with no slash at its end. */
  base: string
}

/** Hugo reads names in any case. This gives a copy with all of them in lower case. */
export function lowerKeys<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(lowerKeys) as Value
  if (!isRecord(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key.toLowerCase(), lowerKeys(each)])) as Value
}

function merge(below: Fields, above: Fields): Fields {
  const merged = Object.entries(above).map(([key, value]) => {
    const other = below[key]
    return [key, isRecord(value) && isRecord(other) ? merge(other, value) : value]
  })
  return { ...below, ...Object.fromEntries(merged) }
}

/** `params.toml` holds the key `params`, and `menus.de.toml` that key of a language. */
function readPart(folder: string, name: string, reading: Reading): Fields {
  const file = `${folder}/${name}`
  const [key = '', code] = path.parse(name).name.toLowerCase().split('.')
  const read = lowerKeys(readFields(file, reading))
  const isWhole = key === 'hugo' || key === 'config' || Object.keys(read).join() === key
  const fields = isWhole ? read : { [key]: read }
  if (code === undefined) return fields
  return { languages: { [code]: key === 'languages' ? read : fields } }
}

function readAll(reading: Reading): Fields {
  const { marker } = reading
  let fields = marker !== undefined && isFile(marker) ? lowerKeys(readFields(marker, reading)) : {}
  for (const folder of ['config/_default', 'config/production']) {
    reading.watch(folder)
    const names = isFolder(folder)
      ? fs.readdirSync(folder).filter((name) => !name.startsWith('.') && formatOf(name))
      : []
    for (const name of names.sort()) fields = merge(fields, readPart(folder, name, reading))
  }
  return fields
}

/** Reads `hugo.*` or `config.*`, and over it the folders `config/_default` and `config/production`. */
export function readConfig(reading: Reading): Config {
  const fields = readAll(reading)
  const { languages: _, ...shared } = fields
  const ownOf = (code: string): Fields => fieldsAt(fields, 'languages', code)
  const named = Object.keys(fieldsAt(fields, 'languages'))
  const off = textsOf(fields.disablelanguages).map((code) => code.toLowerCase())
  const disabled = named.filter((code) => off.includes(code) || flagOf(ownOf(code).disabled))
  const weightOf = (code: string): number => Number(ownOf(code).weight) || Number.MAX_VALUE
  const codes = named.filter((code) => !disabled.includes(code)).sort((a, b) => weightOf(a) - weightOf(b))
  const usual = codes.includes('en') ? 'en' : (codes[0] ?? 'en')
  const first = textOf(fields.defaultcontentlanguage)?.toLowerCase() ?? usual
  const languages = [...new Set([first, ...codes])].map((code) => {
    const hasPrefix = code !== first || flagOf(fields.defaultcontentlanguageinsubdir) === true
    return { code, prefix: hasPrefix ? `/${code}` : '', settings: merge(shared, ownOf(code)) }
  })
  const address = textOf(fields.baseurl) ?? '/'
  const base = URL.canParse(address, 'http://localhost') && /^(?:\w+:)?\//.test(address) ? address : '/'
  return {
    fields,
    languages: languages as Config['languages'],
    disabled,
    base: new URL(base, 'http://localhost').pathname.replace(/\/$/, ''),
  }
}

/** The project's own folders that `module.mounts` puts at a root such as `static`, or below it. */
export function mountsAt({ fields, languages }: Config, root: string): Mount[] {
  return listOf(fieldsAt(fields, 'module').mounts).flatMap((entry) => {
    const mount = fieldsAt(entry)
    const target = path.posix.join('.', textOf(mount.target) ?? '', '/')
    const folder = folderAt('.', mount.source, root)
    if (!target.startsWith(`${root}/`) || !isFolder(folder)) return []
    const [code = languages[0].code] = textsOf(mount.lang ?? fieldsAt(mount, 'sites', 'matrix').languages)
    const negated = textsOf(mount.files).flatMap((glob) => /^! (.*)/.exec(glob)?.[1] ?? [])
    const ignore = [...textsOf(mount.excludefiles), ...negated].map((glob) =>
      glob.replace(/^\//, '').replace(/\*\*(?=[^/])/, '**/*'),
    )
    return { folder, target: target.slice(root.length + 1), code: code.toLowerCase(), ignore }
  })
}

/** The folders of content. One that lies inside another is left out of that. */
export function contentMounts(config: Config, given: string | undefined): [Mount, ...Mount[]] {
  const mounted = given === undefined ? mountsAt(config, 'content') : []
  const ofLanguages = config.languages.map(({ code, settings }) => {
    return { folder: folderAt('.', given ?? settings.contentdir, 'content'), target: '', code, ignore: [] }
  })
  const all = mounted.length > 0 ? mounted : ofLanguages
  const mounts = all.filter(({ folder }, index) => {
    return index === 0 || (isFolder(folder) && all.findIndex((other) => other.folder === folder) === index)
  })
  const unused = config.disabled.map((code) =>
    folderAt('.', fieldsAt(config.fields, 'languages', code).contentdir, '.'),
  )
  const folders = [...mounts.map(({ folder }) => folder), ...unused]
  return mounts.map((mount) => {
    const inner = folders.filter((folder) => folder.startsWith(`${mount.folder}/`))
    return { ...mount, ignore: [...mount.ignore, ...inner.map((folder) => folder.slice(mount.folder.length + 1))] }
  }) as [Mount, ...Mount[]]
}

/** Whether `disableKinds` leaves a kind of page on. */
export function hasKind({ settings }: Language, kind: string): boolean {
  return !textsOf(settings.disablekinds).some((each) => each.toLowerCase() === kind)
}

/** The plural names of the taxonomies, which are their fields and their folders. */
export function taxonomiesOf({ settings }: Language): string[] {
  return isRecord(settings.taxonomies) ? textsOf(Object.values(settings.taxonomies)) : ['tags', 'categories']
}
