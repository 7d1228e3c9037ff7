import fs from 'node:fs'
import path from 'node:path'
import { tryEach } from '../../pages/fields.js'
import { composeAccents, isJunkFile } from '../../read/names.js'
import { type Diagnostic, PenstockError } from '../../contracts/error.js'
import { projectPath } from '../../base/paths.js'
import { parseData } from '../../read/data.js'
import { readText } from '../../read/decode.js'
import { parseLooseFrontMatter } from '../../read/loose-yaml.js'
import { walk } from '../../read/walk.js'
import type { Options } from './options.js'
import type { Fields } from './values.js'

/** What the data folder holds. */
export interface Data {
  collections: Fields
  /** The file of each item that was read from Markdown. */
  files: WeakMap<object, string>
}

type Warn = (warning: Diagnostic) => void

/** Reads the data folder: each folder of documents and each JSON file is a collection. One error lists every bad file. */
export function readData(options: Options, warn: Warn): Data {
  const { dataExt, languages } = options
  const folder = projectPath(options.dataFolder)
  const collections: Fields = {}
  const files = new WeakMap<object, string>()
  const owners = new Map<string, string>()

  /** Gives a file a place in the data. Files may share the places above their own. */
  function claim(trail: string[], file: string): void {
    trail.forEach((_, index) => {
      const name = trail.slice(0, index + 1).join('.')
      const isLast = index === trail.length - 1
      const rival = owners.get(`is ${name}`) ?? (isLast ? owners.get(`in ${name}`) : undefined)
      if (rival !== undefined) {
        const reason = `This file and ${rival} would both be data.${name}. Rename one, or give it another slug.`
        throw new PenstockError('DUPLICATE_DATA', reason, { file })
      }
      owners.set(`${isLast ? 'is' : 'in'} ${name}`, file)
    })
  }

  function addDocument(file: string, [collection = '', second = '', ...rest]: string[]): void {
    const text = withUsualFences(readText(file, warn), options.frontmatter.delims)
    const { data, body } = parseLooseFrontMatter(text, file)
    const item = { ...data, __content: body, slug: data.slug || (rest.at(-1) ?? second).slice(0, -dataExt.length) }
    const slug = String(item.slug)
    const isTranslation = rest.length > 0 && languages.includes(second)
    claim(isTranslation ? [collection, slug, second] : [collection, slug], file)
    files.set(item, file)
    const items = member(collections, collection, {})
    if (isTranslation) member(member(items, slug, { _localised: true, _collection: collection }), second, item)
    else member(items, slug, item)
  }

  tryEach(listFiles(folder, dataExt), 'BAD_DATA', (inside) => {
    const file = path.posix.join(folder, inside)
    const parts = composeAccents(inside).split('/')
    if (file.endsWith('.json')) {
      const name = path.posix.basename(composeAccents(inside), '.json')
      claim([name], file)
      member(collections, name, parseData(readText(file, warn), file))
    } else if (parts.length > 1) addDocument(file, parts)
    else warn({ code: 'NO_COLLECTION', message: 'This file is in no collection. Move it into a folder.', file })
  })
  return { collections, files }
}

function listFiles(folder: string, extension: string): string[] {
  if (!fs.existsSync(folder)) return []
  return Array.from(walk(folder, { ignoreHidden: true, skip: ({ name }) => isJunkFile(name) }), ({ file }) => file)
    .filter((file) => file.endsWith(extension) || file.endsWith('.json'))
    .sort(new Intl.Collator('en').compare)
}

/** The member of this name, which is `first` if there was none. Names such as `constructor` are like any other. */
function member(holder: Fields, name: string, first: unknown): Fields {
  if (!Object.hasOwn(holder, name)) {
    Object.defineProperty(holder, name, { value: first, enumerable: true, writable: true, configurable: true })
  }
  return holder[name] as Fields
}

/** Puts `---` in the place of the site's own fences, line for line, so that errors keep their places. */
function withUsualFences(text: string, delimiters: Options['frontmatter']['delims']): string {
  const [opening, closing = opening] = [delimiters].flat()
  if (opening === undefined || !text.trimStart().startsWith(opening)) return text
  const lines = text.split('\n')
  const start = lines.findIndex((line) => line.trim() !== '')
  if (lines[start]?.trim() !== opening) return text
  const end = lines.findIndex((line, index) => index > start && line.trimEnd() === closing)
  return lines.map((line, index) => (index === start || index === end ? '---' : line)).join('\n')
}
