import fs from 'node:fs'
import path from 'node:path'
import { type Diagnostic, PenstockError } from '../../contracts/error.js'
import { escapeHtml } from '../../base/escape.js'
import { projectPath } from '../../base/paths.js'
import { isRecord, parseData } from '../../read/data.js'
import { readText } from '../../read/decode.js'
import type { Options } from './options.js'
import { fieldOf, type Fields } from './values.js'

/** Each language's strings. */
export type Locales = Record<string, Fields>

/** i18next names a plural form after the first of these counts that takes it. */
const SAMPLE_COUNTS = [1, 2, 3, 5, 11, 100, 0]
const PLACEHOLDER = /\{\{(-?)\s*(.+?)\s*\}\}|\$t\(([^(),]+)(?:,\s*(\{.*?\})\s*)?\)/g
const pluralRules = new Map<string, Intl.PluralRules>()

/** Where a key is sought: `de-AT`, `de`, and then `dev`. */
function chainOf(language: string): string[] {
  return [language, language.replace(/-.*/, ''), 'dev']
}

/** Reads the strings of the site's languages. A language with no file has none. */
export function readLocales(options: Options, warn: (warning: Diagnostic) => void): Locales {
  const locales: Locales = {}
  for (const language of new Set([...options.languages, options.defaultLanguage].flatMap(chainOf))) {
    const file = projectPath(path.join(options.localesFolder, `${language}.json`))
    if (!fs.existsSync(file)) continue
    const strings = parseData(readText(file, warn), file) ?? {}
    if (!isRecord(strings)) throw new PenstockError('BAD_DATA', 'A locale must be an object of strings.', { file })
    locales[language] = strings
  }
  return locales
}

/** Looks a key up as i18next 2 does, with contexts, plurals, `{{values}}` and `$t(other.keys)`. A missing key is itself. */
export function translate(locales: Locales, language: string, key: unknown, values: Fields = {}): unknown {
  if (key === undefined || key === null) return ''
  const names = [key].flat().map(String)
  const found = lookUp(locales, String(values.lng ?? language), names, values) ?? values.defaultValue ?? names.at(-1)
  if (typeof found !== 'string') return found
  const fill = (text: string, escapes: boolean): string =>
    text.replace(PLACEHOLDER, (_, raw: string, name?: string, nested = '', more = '{}') => {
      if (name === undefined) {
        const inner = { ...values, defaultValue: undefined, ...(JSON.parse(fill(more, false)) as Fields) }
        return String(translate(locales, language, fill(nested.trim(), false), inner))
      }
      const value = String(fieldOf(values, name) ?? '')
      return raw || !escapes ? value : escapeHtml(value).replaceAll("'", '&#39;').replaceAll('/', '&#x2F;')
    })
  return fill(found, true)
}

function lookUp(locales: Locales, language: string, names: string[], { context, count }: Fields): unknown {
  const endings = typeof count === 'number' ? [...pluralEndings(language, count), ''] : ['']
  for (const name of names) {
    const stems = context ? [`${name}_${String(context)}`, name] : [name]
    const keys = stems.flatMap((stem) => endings.map((ending) => stem + ending))
    for (const code of chainOf(language)) {
      const values = keys.map((key) => fieldOf(locales[code], key))
      const found = values.find((value) => value !== undefined && value !== null && typeof value !== 'function')
      if (found !== undefined) return found
    }
  }
  return undefined
}

function pluralEndings(language: string, count: number): string[] {
  // With English second, a language that Intl lacks never takes the machine's rules.
  if (!pluralRules.has(language)) {
    pluralRules.set(language, new Intl.PluralRules([/^[a-z]{2,3}(?![a-z])/i.exec(language)?.[0] ?? 'en', 'en']))
  }
  const rules = pluralRules.get(language) as Intl.PluralRules
  const sample = SAMPLE_COUNTS.find((candidate) => rules.select(candidate) === rules.select(count))
  return sample === 1 ? ['_1'] : [`_${sample}`, '_plural']
}
