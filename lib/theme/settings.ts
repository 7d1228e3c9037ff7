import type { OptionNames } from '../base/options.js'
import type { Context } from '../contracts/context.js'
import { PenstockError } from '../contracts/error.js'
import type { ContentState } from '../contracts/page.js'
import { decodePercents } from '../html/links.js'
import { flagOf } from '../pages/drafts.js'
import { isRecord } from '../read/data.js'
import { accentOf } from './accent.js'
import { fromRoot, linkOf, type Picture, pictureOf, textOf } from './values.js'

/** The settings of the built-in theme. `data/site.yaml` may hold them too. */
export interface ThemeOptions {
  /** The URL of a picture for the header, such as `/logo.svg`, or one for light pages and one for dark ones. */
  logo?: string | { light: string; dark: string } | undefined
  /** The URL of the icon for browsers' tabs. The default is the site's `favicon.svg`, `.png` or `.ico`, or the logo. */
  icon?: string | undefined
  /** The colour of links and buttons, such as `#7c3aed`. It is made darker or lighter where it could not be read. */
  accent?: string | undefined
  /** Links for the header. A title may be a key for `t()`. */
  links?: readonly { title: string; url: string }[] | undefined
  /** The address of the project's source, for a link in the header. */
  repository?: string | undefined
  /** What stands before a page's file in the address at which it is edited. `{path}` puts the file elsewhere in it. */
  editUrl?: string | undefined
  /** Show the date of each page's last commit. */
  lastUpdated?: boolean | undefined
  /** The text at the foot of each page. The default is the site's title. */
  footer?: string | undefined
}

/** The names of those options. */
export const THEME_OPTIONS: OptionNames<ThemeOptions> = {
  logo: { light: true, dark: true },
  icon: true,
  accent: true,
  links: { title: true, url: true },
  repository: true,
  editUrl: true,
  lastUpdated: true,
  footer: true,
}

/** The settings, checked. `accent` is a CSS value. */
export type ThemeSettings = Omit<ThemeOptions, 'logo'> & { logo?: Picture | undefined }

type Rules = { [Name in keyof ThemeSettings]-?: [read: (value: unknown) => ThemeSettings[Name], cure: string] }

function urlOf(value: unknown): string | undefined {
  const url = linkOf(value)
  return url && fromRoot(url)
}

function addressOf(value: unknown): string | undefined {
  const url = linkOf(value)
  return url && URL.canParse(url) ? url : undefined
}

function linksOf(value: unknown): ThemeSettings['links'] {
  if (!Array.isArray(value)) return undefined
  const links = value.filter(isRecord).flatMap((link) => {
    const title = textOf(link.title ?? link.text ?? link.label ?? link.name)
    const url = urlOf(link.url ?? link.link ?? link.href)
    return title && url ? { title, url } : []
  })
  return links.length === value.length ? links : undefined
}

const RULES: Rules = {
  logo: [(value) => pictureOf(value, fromRoot), 'a URL such as /logo.svg, or { light, dark }'],
  icon: [urlOf, 'a URL such as /icon.png'],
  accent: [(value) => accentOf(textOf(value) ?? ''), 'a colour such as "#7c3aed", teal or rgb(124 58 237)'],
  links: [linksOf, 'a list of { title, url }'],
  repository: [addressOf, 'a full address, such as https://github.com/me/site'],
  editUrl: [addressOf, 'a full address, such as https://github.com/me/site/edit/main/'],
  lastUpdated: [flagOf, 'true or false'],
  footer: [textOf, 'a text'],
}

/** Whether a logo or an icon names a file of the site that is not there. A field such as `icon: rocket` is not for us. */
function isMissingPicture(name: string, value: unknown, context: Context<object>): boolean {
  if (value === undefined || (name !== 'logo' && name !== 'icon')) return false
  const url = typeof value === 'string' ? value : (value as Picture).light
  if (!/^\/(?!\/)/.test(url)) return false
  const file = decodePercents(url.replace(/[?#].*/, '')).slice(1)
  return !context._files.some(({ destination }) => destination.replace(/^\.?\//, '') === file)
}

/** Reads the options, and below them the fields of `site`. Those may be meant for a template, so they fail no build. */
export function readSettings(options: ThemeOptions, context: Context<Partial<ContentState>>): ThemeSettings {
  const settings: Record<string, unknown> = {}
  for (const [name, [read, cure]] of Object.entries(RULES)) {
    const option = options[name as keyof ThemeOptions]
    const value = option ?? context.state.site?.[name]
    // In YAML, a colour that starts with # and has no quotes is a comment.
    if (value === undefined || value === false || (value === null && name !== 'accent')) continue
    settings[name] = read(value)
    if (option === undefined && isMissingPicture(name, settings[name], context)) {
      delete settings[name]
      const message = `The theme ignores the site's "${name}", since the site has no such file. Put it in static/.`
      context.notice({ code: 'THEME_SETTING', message })
      continue
    }
    if (settings[name] !== undefined) continue
    if (option !== undefined) throw new PenstockError('BAD_OPTION', `The option "${name}" must be ${cure}.`)
    context.notice({ code: 'THEME_SETTING', message: `The theme ignores the site's "${name}". Make it ${cure}.` })
  }
  return settings
}
