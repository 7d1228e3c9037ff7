import {
  absoluteUrl,
  applyEdit,
  attributeOf,
  checkOptions,
  type ContentState,
  type Context,
  currentPage,
  directionOf,
  editHtml,
  escapeHtml,
  type Language,
  languageTagOf,
  type Middleware,
  type OptionNames,
  originalOf,
  outlineOf,
  type PageContext,
  PenstockError,
  sequence,
  signed,
  siteUrlOf,
} from '../lib/plugin.js'
import { translatePages } from './languages/pairing.js'
import { addOriginalFiles, addStandInReaders, addStandInTargets } from './languages/stand-in.js'
import { strings } from './languages/strings.js'

/** The options of `languages`. */
export interface LanguagesOptions {
  /** The codes of the site's languages, such as `['en', 'de', 'ar']`. Each is also the name of its folders. */
  languages: readonly string[]
  /** The language whose URLs have no prefix. The default is the first. */
  defaultLanguage?: string | undefined
  /** Give the default language's URLs a prefix too. `site` then makes the root redirect to its home page. */
  prefixDefaultLanguage?: boolean | undefined
  /** The language whose pages stand in for missing translations, or `false` for none. The default is the default one. */
  fallbackLanguage?: string | false | undefined
  /** The folder of the strings for `t()`, or `false` for none. The default is `locales`. */
  locales?: string | false | undefined
  /** The code page of those of its files that are not UTF-8 or UTF-16, such as `windows-1251`. */
  encoding?: string | undefined
}

/** The names of those options. */
export const LANGUAGES_OPTIONS: OptionNames<LanguagesOptions> = {
  languages: true,
  defaultLanguage: true,
  prefixDefaultLanguage: true,
  fallbackLanguage: true,
  locales: true,
  encoding: true,
}

function describe(code: string, isAtRoot: boolean): Language {
  let name: string
  try {
    name = new Intl.DisplayNames([languageTagOf(code), 'en'], { type: 'language' }).of(languageTagOf(code)) ?? code
  } catch (cause) {
    throw new PenstockError('BAD_OPTION', `"${code}" is not a language's code. Use one such as en or pt-BR.`, { cause })
  }
  const prefix = isAtRoot ? '' : `/${code}`
  return { code, name: name.charAt(0).toUpperCase() + name.slice(1), dir: directionOf(code), prefix }
}

function markLanguage(html: string, context: PageContext): string {
  const page = currentPage(context)
  if (page?.language === undefined) return html
  const outline = outlineOf(html)
  let headEnd = ''
  if (!outline.tags.some((tag) => attributeOf(html, tag, 'hreflang') !== undefined)) {
    const address = siteUrlOf(context)
    const standard = (context.state as Partial<ContentState>).site?.language
    const link = (language: string, url: string): string =>
      `<link rel="alternate" hreflang="${language}" href="${escapeHtml(absoluteUrl(address, url))}">\n`
    for (const { language = '', url } of page.translations ?? []) {
      headEnd += link(languageTagOf(language), url) + (language === standard ? link('x-default', url) : '')
    }
  }
  const original = originalOf(page)
  if (original && !outline.tags.some((tag) => /\bcanonical\b/i.test(attributeOf(html, tag, 'rel') ?? ''))) {
    headEnd += `<link rel="canonical" href="${escapeHtml(absoluteUrl(siteUrlOf(context), original.url))}">\n`
  }
  return applyEdit(html, { lang: languageTagOf(page.language), dir: directionOf(page.language), headEnd }, outline)
}

/**
 * Makes a site of several languages from pages in folders named after them. Use it after `content`. It gives each page
 * `lang`, `dir` and `hreflang` links, and templates the helper `t`.
 */
export function languages(options: LanguagesOptions): Middleware<ContentState> {
  const codes = [...new Set(options.languages)]
  const { defaultLanguage = codes[0] ?? 'en', fallbackLanguage = defaultLanguage } = options
  const run = (context: Context<ContentState>): void => {
    checkOptions(context, 'languages()', options, LANGUAGES_OPTIONS)
    const { state } = context
    for (const code of [defaultLanguage, fallbackLanguage]) {
      if (code === false || codes.includes(code)) continue
      throw new PenstockError('BAD_OPTION', `The language "${code}" is not among "languages". Add it to that list.`)
    }
    const described = codes.map((code) => describe(code, code === defaultLanguage && !options.prefixDefaultLanguage))
    state.site = { ...state.site, language: defaultLanguage, languages: described }
    state.content ??= {}
    translatePages(context, fallbackLanguage)
  }
  const setup = (context: Context): void => {
    addStandInReaders(context)
    if (fallbackLanguage) addStandInTargets(context, codes, fallbackLanguage)
    addOriginalFiles(context, codes, fallbackLanguage || defaultLanguage)
    context.transform(editHtml(signed(markLanguage, 'languages'), { stage: 'end' }))
  }
  const translating = signed(Object.assign(run, { setup }), 'languages')
  return sequence([strings(options.locales ?? 'locales', options.encoding), translating])
}
