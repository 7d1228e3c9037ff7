import {
  absoluteUrl,
  allPages,
  type ContentState,
  type Context,
  destinationOf,
  escapeHtml,
  fieldValues,
  type Middleware,
  type Page,
  PenstockError,
  type Place,
  placeInPage,
  signed,
  siteUrlOf,
  tryEach,
  withBasePath,
} from '../lib/plugin.js'
import { Places } from './redirects/places.js'

/** A redirect that is asked for. */
interface Redirect {
  destination: string
  to: string
  /** What to call it in a message. */
  origin: string
  place(): Place
  /** Whether it is another title of its page, and so gives way in silence. */
  isTitle: boolean
}

const FIELDS = ['aliases', 'redirect_from']
/** Obsidian's `aliases` are other titles, such as "Why Oslo?", which several notes may share. */
const TITLE = /^(?=.*[\s\p{Lu}?#])[^/]*$/su
const NOT_IN_A_NAME = /[?#:*"<>|\\\p{Cc}]/u

function documentFor(url: string, canonical: string): string {
  const href = escapeHtml(url)
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Redirecting</title>
<link rel="canonical" href="${escapeHtml(canonical)}">
<meta name="robots" content="noindex">
<meta http-equiv="refresh" content="0; url=${href}">
<p>This page has moved to <a href="${href}">${href}</a>.</p>
</html>
`
}

/** Old addresses are often copied from a browser, with their escapes. */
function decoded(url: string): string {
  return url.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
}

function destinationFor(from: string, place: () => Place): string {
  const route = decoded(from)
  if (/^(https?:)?\/\/|[?#]/i.test(from) || /(^|[/\\])\.\.([/\\]|$)|\0/.test(route)) {
    const reason = `"${from}" cannot redirect. Give a path in the site, such as /old/name/, with no host, query or "..".`
    throw new PenstockError('BAD_REDIRECT', reason, place())
  }
  return destinationOf(route.startsWith('/') ? route : `/${route}`)
}

function addRedirect(
  context: Context<object>,
  places: Places,
  { destination, to, origin, place, isTitle }: Redirect,
): void {
  const holder = places.holderOf(destination)
  if (holder !== undefined) {
    const message = `No redirect is made for ${origin}, since ${holder} has its place. Remove or change one of them.`
    if (!isTitle) context.warn({ code: 'REDIRECT_CLASH', message, ...place() })
    return
  }
  const isOwn = /^\/(?!\/)/.test(to)
  const url = isOwn ? withBasePath(context, to) : to
  const canonical = isOwn ? absoluteUrl(siteUrlOf(context), to) : to
  // An old address takes the place of a generated page, and gives way to a route that is not in `state.content`.
  const fallback = isTitle || !places.isGenerated(destination)
  context.emit({ destination, contents: documentFor(url, canonical), origin, fallback })
  places.addRedirect(destination, origin, isTitle)
}

/** Where aliases `areNames`, as in Obsidian, only one that starts with a slash is an old address. */
function aliasesOf(page: Page, areNames: boolean): Redirect[] {
  const found: Redirect[] = []
  const done = new Set([destinationOf(page.route)])
  for (const field of FIELDS) {
    const place = (): Place => placeInPage(page, field)
    for (const alias of fieldValues(page, field)) {
      if (areNames && field === 'aliases' && !alias.startsWith('/')) continue
      const isTitle = field === 'aliases' && TITLE.test(alias)
      if (isTitle && NOT_IN_A_NAME.test(alias)) continue
      const destination = destinationFor(alias, place)
      const origin = `the alias "${alias}" of ${page.file ?? page.route}`
      if (!done.has(destination)) found.push({ destination, to: page.url, origin, place, isTitle })
      done.add(destination)
    }
  }
  return found
}

function redirectsOf(state: Partial<ContentState>, more: Record<string, string>): Redirect[] {
  const found: Redirect[] = []
  const hasAliases = ({ data, generated }: Page): boolean => !generated && (data.aliases ?? data.redirect_from) != null
  const seen = new Set<object>()
  tryEach(allPages(state).filter(hasAliases), 'BAD_REDIRECT', (page) => {
    // A record is in every language, and its old address can lead to only one of them.
    if (!seen.has(page.data)) found.push(...aliasesOf(page, state.site?.aliasesAreNames === true))
    seen.add(page.data)
  })
  for (const [from, to] of Object.entries(more)) {
    const place = (): Place => ({})
    found.push({
      destination: destinationFor(from, place),
      to,
      origin: `the redirect from ${from}`,
      place,
      isTitle: false,
    })
  }
  return found.sort((left, right) => Number(left.isTitle) - Number(right.isTitle))
}

/**
 * Writes a page that redirects for each of a page's `aliases` and `redirect_from`, and for each entry of `more`, which
 * maps an old path to a new URL. One whose place a page, a file or an earlier one has is left out with a warning.
 */
export function redirects(more: Record<string, string> = {}): Middleware {
  const run = (context: Context<Partial<ContentState>>): void => {
    context.afterMiddlewares(() => {
      const wanted = redirectsOf(context.state, more)
      if (wanted.length === 0) return
      const places = new Places(context)
      for (const redirect of wanted) addRedirect(context, places, redirect)
      context.afterPages((routes) => {
        for (const route of routes.filter((each) => !context.state.content?.[each])) {
          const origin = places.redirectAt(destinationOf(route))
          const message = `No redirect is made for ${origin}, since this route has its place. Remove or change one of them.`
          if (origin !== undefined) context.warn({ code: 'REDIRECT_CLASH', message, route })
        }
      })
    })
  }
  return signed(run, 'redirects')
}
