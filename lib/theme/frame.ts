import { escapeHtml } from '../base/escape.js'
import type { BaseContext } from '../contracts/context.js'
import { directionOf, editionsOf, languageTagOf } from '../pages/language.js'
import { OWN_STRINGS } from '../pages/own-strings.js'
import { translate, translatedSiteField } from '../pages/translate.js'
import { sharedPart } from './shared.js'
import type { ThemeState } from './state.js'
import { pictureHtml } from './values.js'

/** What all pages of one language have round them. */
export interface Frame {
  lang: string
  dir: string
  name: string
  description: string
  home: string | undefined
  files: ThemeState['themeFiles']
  /** HTML. */
  logo: string
  /** HTML. */
  repository: string
  feeds: object[]
  footer: string
  editUrl: string | undefined
  showsUpdates: boolean
  /** The theme's strings, without `theme.` before their keys. */
  words: Record<string, string>
}

function repositoryHtml(url: string | undefined, label: string): string {
  if (url === undefined) return ''
  const name = escapeHtml(label)
  return `<a class="repository" href="${escapeHtml(url)}" title="${name}"><span class="sr-only">${name}</span></a>`
}

function make(context: BaseContext, language: string): Frame {
  const state = context.state as unknown as ThemeState
  const { site, themeSettings: settings } = state
  const editions = editionsOf(site)
  const edition = editions.find(({ code }) => code === language) ?? (editions[0] as (typeof editions)[number])
  const home = state.content?.[`${edition.prefix}/`]
  const name = translatedSiteField(state, edition, 'title') ?? home?.title ?? ''
  const keys = Object.keys(OWN_STRINGS.en ?? {}).filter((key) => key.startsWith('theme.'))
  const words = Object.fromEntries(keys.map((key) => [key.slice('theme.'.length), translate(state, language, key)]))
  return {
    lang: languageTagOf(language),
    dir: directionOf(language),
    name,
    description: translatedSiteField(state, edition, 'description') ?? '',
    home: home?.url,
    files: state.themeFiles,
    logo: pictureHtml(settings?.logo && { ...settings.logo, alt: '' }, 'logo', ' data-as-is'),
    repository: repositoryHtml(settings?.repository, words.repository as string),
    feeds: (site?.feeds ?? []).filter((feed) => feed.language === edition.code),
    footer: settings?.footer === undefined ? name : translate(state, language, settings.footer),
    editUrl: settings?.editUrl,
    showsUpdates: settings?.lastUpdated === true,
    words,
  }
}

/** The frame of a language. */
export const frames = sharedPart("the theme's frame", make)
