import path from 'node:path'
import { type Diagnostic, PenstockError } from '../../contracts/error.js'
import { translate } from './locales.js'
import type { Options } from './options.js'
import { fileOf, joinParts, pagePath } from './paths.js'
import type { PageView } from './plan.js'
import type { Site } from './site.js'
import { fieldOf, type Fields, localise } from './values.js'

interface Link {
  page?: number | string
  localised?: boolean
  language?: string
}

/** The page being rendered. The sitemap has none. */
export interface Current {
  page: PageView | undefined
  warn(warning: Diagnostic): void
}

/** Waffel's functions for templates. */
export function createHelpers(site: Site, options: Options, current: () => Current): Options['helpers'] {
  const { structure, config, locales } = site
  const urls = new Map(structure.definitions.map(({ name, keys }) => [name, keys.url]))
  const language = (): string => current().page?.language ?? options.defaultLanguage
  const absoluteURL = (file?: unknown): string => joinParts(options.domain, options.basePath, file)

  function url(...values: [name: string, data?: unknown, link?: Link | null]): string {
    const [name, data] = values
    const { page, warn } = current()
    const pattern = urls.get(name)
    if (pattern === undefined) {
      const reason = `${structure.file} has no page "${name}" to link to. It has ${[...urls.keys()].join(', ')}.`
      throw new PenstockError('UNKNOWN_PAGE', reason)
    }
    const link: Link =
      (values.length === 2 ? { localised: page?.localised, language: page?.language } : values[2]) ?? {}
    const item = localise(data, link.language ?? language(), options.fallbackLanguage)
    const valueOf = (field: string): unknown => {
      const value = fieldOf(item, field) ?? (name === page?.name ? page.group || undefined : undefined)
      if (value === undefined) {
        const message = `A link to "${name}" has no value for :${field}. Give one in the second argument of url().`
        warn({ code: 'INCOMPLETE_URL', message, file: structure.file })
      }
      return value
    }
    const prefix = link.localised ? link.language : undefined
    const target = pagePath(pattern, { valueOf, prefix, number: Number(link.page ?? 1) }, options)
    return absoluteURL(options.uglyUrls && !options.displayExt ? target : fileOf(target, options))
  }

  function asset(file: unknown, how?: { versioned?: boolean }): string {
    const name = String(file ?? '')
    const extension = path.posix.extname(name)
    const version = options.versionAssets && how?.versioned && config.rev ? `_${String(config.rev)}` : ''
    return absoluteURL(
      joinParts(options.assetPath, name.slice(0, name.length - extension.length) + version + extension),
    )
  }

  return {
    url,
    asset,
    absoluteURL,
    classes: (map?: Fields) =>
      Object.keys(map ?? {})
        .filter((name) => map?.[name] && name !== '__keywords')
        .join(' '),
    loc: (value: unknown, wanted?: string) => localise(value, wanted ?? language(), options.fallbackLanguage),
    t: (key: unknown, values?: Fields) => translate(locales, language(), key, values ?? {}),
  }
}
