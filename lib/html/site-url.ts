import type { BaseContext, TransformEntry } from '../contracts/context.js'
import { PenstockError } from '../contracts/error.js'
import type { SiteData } from '../contracts/page.js'
import { descriptionOf } from './built-in.js'

let last: { given: unknown; url: string } | undefined

/** The one transform that adds the base path. Its `opts` is the address, if the kit or the settings gave one. */
export function basePathTransformOf(context: BaseContext<object>): TransformEntry | undefined {
  return context._transforms.find(
    (entry): entry is TransformEntry =>
      typeof entry === 'object' && entry.fn.name === 'addBasePath' && descriptionOf(entry.fn) !== undefined,
  )
}

/** The site's public address, with its base path and a slash at the end, if it has one. */
export function siteUrlOf(context: BaseContext<{ site?: SiteData }>): string | undefined {
  const given = context.settings.url || basePathTransformOf(context)?.opts || context.state.site?.url
  if (!given) return undefined
  if (last?.given !== given) last = { given, url: tidy(String(given)) }
  return last.url
}

/** The path of an address that `siteUrlOf` gave, without the last slash: `/docs`, or nothing for a site at the root. */
export function basePathOf(url: string | undefined): string {
  return url === undefined ? '' : url.slice(url.indexOf('/', 'https://'.length), -1)
}

function tidy(given: string): string {
  const url = URL.canParse(given) ? new URL(given) : undefined
  if (url === undefined || !/^https?:$/.test(url.protocol) || url.search || url.hash || url.username || url.password) {
    throw new PenstockError(
      'BAD_URL',
      `The site's URL "${given}" must be a whole address with no query, fragment or login, such as https://example.org/docs/.`,
    )
  }
  return url.origin + `${url.pathname}/`.replace(/\/{2,}/g, '/').replaceAll('+', '%2B')
}
