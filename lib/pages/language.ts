import type { ContentState, Language, Page, SiteData } from '../contracts/page.js'
import type { PageContext } from '../contracts/context.js'

/** A part of the site with its own routes: one language, or all of a site that has no languages. */
export type Edition = Pick<Language, 'prefix'> & { code: string | undefined }

const WHOLE_SITE: readonly Edition[] = [{ code: undefined, prefix: '' }]
const RIGHT_TO_LEFT = new Set(['Adlm', 'Arab', 'Hebr', 'Mand', 'Nkoo', 'Rohg', 'Samr', 'Syrc', 'Thaa'])
const directions = new Map<string, Language['dir']>([['en', 'ltr']])

/** The site's editions, in the order of its languages. */
export function editionsOf(site: SiteData | undefined): readonly Edition[] {
  return site?.languages ?? WHOLE_SITE
}

/** The edition that a page belongs to. A page with no language is in the default one. */
export function editionOf(site: SiteData | undefined, page: Page | undefined): Edition {
  const editions = editionsOf(site)
  if (editions.length === 1) return editions[0] as Edition
  const code = page?.language ?? site?.language
  return editions.find((edition) => edition.code === code) ?? (editions[0] as Edition)
}

/** The page that is being rendered, unless its route is not in `state.content`. */
export function currentPage({ state, route }: PageContext): Page | undefined {
  return (state as Partial<ContentState>).content?.[route]
}

/** The language of the page that is being rendered. */
export function currentLanguage(context: PageContext): string {
  return currentPage(context)?.language ?? (context.state as Partial<ContentState>).site?.language ?? 'en'
}

/** A language's code as a BCP 47 tag: `pt_BR` is `pt-BR`. */
export function languageTagOf(code: string): string {
  return code.replaceAll('_', '-')
}

/** What to give to `Intl`. For a language that it doesn't know it would otherwise use the machine's. */
export function localesOf(code: string): string[] {
  return [languageTagOf(code), 'en']
}

/** The direction in which a language is written. */
export function directionOf(code: string): Language['dir'] {
  let direction = directions.get(code)
  if (direction === undefined) {
    direction = RIGHT_TO_LEFT.has(new Intl.Locale(languageTagOf(code)).maximize().script ?? '') ? 'rtl' : 'ltr'
    directions.set(code, direction)
  }
  return direction
}
