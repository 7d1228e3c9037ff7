import { type Edition, localesOf } from './language.js'
import { OWN_STRINGS } from './own-strings.js'
import type { SiteData } from '../contracts/page.js'

/** The strings of each language, by dotted key. A plural's forms are `key.one`, `key.other` and so on. */
export type Strings = Record<string, Record<string, string>>

/** What `translate` reads of the state. */
export interface StringsState {
  strings?: Strings
  site?: SiteData
}

const PLACEHOLDER = /\{\{\s*([^{}\s]+)\s*\}\}|\{([^{}\s]+)\}/g
const pluralRules = new Map<string, Intl.PluralRules>()

function pluralOf(language: string, count: number): string {
  // Intl is slow to start, which the commonest case need not pay.
  if (language === 'en' && Number.isInteger(count)) return Math.abs(count) === 1 ? 'one' : 'other'
  if (!pluralRules.has(language)) pluralRules.set(language, new Intl.PluralRules(localesOf(language)))
  return (pluralRules.get(language) as Intl.PluralRules).select(count)
}

/** The keys to try, best first. Both `key.one` and i18next's `key_one` and `key_plural` name plural forms. */
function formsOf(key: string, language: string, count: number | undefined): string[] {
  if (count === undefined) return [key, `${key}.other`, `${key}_other`]
  const plural = pluralOf(language, count)
  const keys = count === 0 ? [`${key}.zero`, `${key}_zero`] : []
  keys.push(`${key}.${plural}`, `${key}_${plural}`)
  if (plural === 'one') keys.push(key, `${key}.other`, `${key}_other`)
  else keys.push(`${key}.other`, `${key}_other`, `${key}_plural`, key)
  return keys
}

function findIn(state: StringsState, code: string, key: string, count: number | undefined): string | undefined {
  const forms = formsOf(key, code, count)
  for (const table of [state.strings?.[code], OWN_STRINGS[code]]) {
    const form = table && forms.find((candidate) => typeof table[candidate] === 'string')
    if (form !== undefined) return table?.[form]
  }
  return undefined
}

function find(state: StringsState, language: string, key: string, count: number | undefined): string | undefined {
  const own = findIn(state, language, key, count)
  return own ?? (/[-_]/.test(language) ? findIn(state, language.replace(/[-_].*/, ''), key, count) : undefined)
}

/** A string in a language, or else in the default one, or else the key. `values.count` chooses the plural form. */
export function translate(
  state: StringsState,
  language: string | undefined,
  key: string,
  values: Record<string, unknown> = {},
): string {
  const count = values.count === undefined ? undefined : Number(values.count)
  const text =
    (language === undefined ? undefined : find(state, language, key, count)) ??
    find(state, state.site?.language ?? 'en', key, count) ??
    find(state, 'en', key, count) ??
    key
  if (!text.includes('{')) return text
  return text.replace(PLACEHOLDER, (whole, double?: string, single?: string) => {
    const name = (double ?? single) as string
    return Object.hasOwn(values, name) ? String(values[name] ?? '') : whole
  })
}

/** The site's title or description in a language: the string `site.title` if there is one, or else the site's own. */
export function translatedSiteField(
  state: StringsState,
  { code }: Edition,
  field: 'title' | 'description',
): string | undefined {
  return (code === undefined ? undefined : state.strings?.[code]?.[`site.${field}`]) ?? state.site?.[field]
}
