import {
  addDefaults,
  decode,
  globMatcher,
  isGlob,
  isRecord,
  parseData,
  PenstockError,
  readText,
  type ScannedPage,
} from '../../lib/plugin.js'
import type { SourceFile } from './source.js'

type Fields = Record<string, unknown>

/** Front matter for the pages in a folder, or for those that a glob matches, by that folder or glob. */
export type Defaults = Record<string, Fields>

interface Rule {
  covers(name: string): boolean
  fields: Fields
  /** The file that holds it, if one does. */
  file?: string
}

/** Whether a file holds the defaults of its folder. */
export function isDefaultsFile(name: string): boolean {
  return name.includes('_defaults.') && /(^|\/)_defaults\.(ya?ml|json|toml)$/.test(name)
}

function ruleOfOption([key, fields]: [string, Fields]): Rule {
  if (!isRecord(fields)) {
    throw new PenstockError('BAD_OPTION', `The defaults for "${key}" must be fields, such as { layout: 'post' }.`)
  }
  const path = key.replace(/^\.?(\/|$)|\/$/g, '')
  const matches = isGlob(path) ? globMatcher(path) : () => false
  return { fields, covers: (name) => path === '' || name === path || name.startsWith(`${path}/`) || matches(name) }
}

function ruleOfFile({ name, file, bytes }: SourceFile, encoding: string | undefined): Rule {
  const text = bytes ? decode(bytes, file, encoding).text : readText(file, undefined, encoding)
  const fields = parseData(text, file) ?? {}
  if (!isRecord(fields))
    throw new PenstockError('BAD_DATA', 'Write the defaults as fields, such as "layout: post".', { file })
  const folder = name.slice(0, name.lastIndexOf('/') + 1)
  return { fields, file, covers: (page) => page.startsWith(folder) }
}

/**
 * Makes the function that fills in what a page's front matter lacks. A deeper folder's file beats a higher one's, files
 * beat the option, and in the option a later key beats an earlier one.
 */
export function defaultsFiller(
  option: Defaults = {},
  files: readonly SourceFile[],
  encoding: string | undefined,
): (scanned: ScannedPage, page: SourceFile) => void {
  const own = files.filter(({ name }) => isDefaultsFile(name))
  own.sort((left, right) => left.name.lastIndexOf('/') - right.name.lastIndexOf('/'))
  const rules = [
    ...Object.entries(option).map(ruleOfOption),
    ...own.map((file) => ruleOfFile(file, encoding)),
  ].reverse()
  return (scanned, page) => {
    for (const { covers, fields, file = page.file } of rules) {
      if (covers(page.name)) addDefaults(scanned, fields, file)
    }
  }
}
