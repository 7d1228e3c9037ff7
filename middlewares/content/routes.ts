import { unescape } from 'node:querystring'
import { composeAccents, destinationOf, type Page, routeByPattern } from '../../lib/plugin.js'

const INDEX = /(?:^|\/)_?index\.\w+$/i
/** A colon inside a word, as in `/wiki/Help:Index/`, starts no field. */
const HAS_FIELD = /(?<![\p{L}\p{N}]):[\p{L}_]/u

/** The folders that have an `index` or an `_index` page, each as `a/b/`, or empty for the root. */
export function foldersWithIndex(pages: readonly { name: string }[]): Set<string> {
  const indexes = pages.filter(({ name }) => INDEX.test(name))
  return new Set(indexes.map(({ name }) => name.slice(0, name.lastIndexOf('/') + 1)))
}

/** A page's path without its extension, or its folder's path if it is the folder's page. The root's is empty. */
export function stemOf(name: string, indexed: ReadonlySet<string>): string {
  const slash = name.lastIndexOf('/')
  const stem = name.slice(0, name.lastIndexOf('.'))
  const last = stem.slice(slash + 1).toLowerCase()
  const isIndex = last === 'index' || last === '_index' || (last === 'readme' && !indexed.has(name.slice(0, slash + 1)))
  return composeAccents(isIndex ? name.slice(0, Math.max(slash, 0)) : stem)
}

function tidy(address: string): string {
  const parts = composeAccents(unescape(address.trim())).split(/[/\\]/)
  return parts.filter((part) => part !== '' && part !== '.').join('/')
}

/** The route of a page whose permalink is a pattern, such as `/:year/:slug/`. */
export function routeFromPattern(page: Page, stripPrefixes: boolean | undefined): string | undefined {
  const { permalink } = page.data
  if (typeof permalink !== 'string' || !HAS_FIELD.test(permalink)) return undefined
  return routeOf('', { permalink: routeByPattern(permalink.trim(), undefined, stripPrefixes)(page) })
}

/** The route of a page, from its stem and its front matter. */
export function routeOf(stem: string, { slug, permalink }: Record<string, unknown>): string {
  if (typeof permalink === 'string') {
    const route = `/${tidy(permalink)}`.replace(/\/index\.html$/, '')
    const isFile = !permalink.trimEnd().endsWith('/') && destinationOf(route) === route
    return isFile || route === '/' ? route : `${route}/`
  }
  // Hosts look for this one by name.
  if (stem === '404' && typeof slug !== 'string') return '/404.html'
  const folder = typeof slug !== 'string' || slug.startsWith('/') ? '' : stem.slice(0, stem.lastIndexOf('/') + 1)
  const path = typeof slug === 'string' ? tidy(composeAccents(folder).replaceAll('%', '%25') + slug) : stem
  return path === '' ? '/' : `/${path}/`
}
