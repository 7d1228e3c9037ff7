import {
  absoluteUrl,
  allPages,
  type ContentState,
  type Context,
  destinationOf,
  escapeHtml,
  type Middleware,
  type Page,
  PenstockError,
  type Place,
  placeInPage,
  siteUrlOf,
  fieldValues,
  visitAll,
  withBasePath,
} from '../lib/plugin.js'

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
  destination: string,
  to: string,
  origin: string,
  fallback = false,
): void {
  const isOwn = /^\/(?!\/)/.test(to)
  const url = isOwn ? withBasePath(context, to) : to
  const canonical = isOwn ? absoluteUrl(siteUrlOf(context), to) : to
  context.emit({ destination, contents: documentFor(url, canonical), origin, fallback })
}

function addAliases(context: Context<object>, page: Page): void {
  const done = new Set([destinationOf(page.route)])
  for (const field of FIELDS) {
    for (const alias of fieldValues(page, field)) {
      const isTitle = field === 'aliases' && TITLE.test(alias)
      if (isTitle && NOT_IN_A_NAME.test(alias)) continue
      const destination = destinationFor(alias, () => placeInPage(page, field))
      if (!done.has(destination))
        addRedirect(context, destination, page.url, `the alias "${alias}" of ${page.file ?? page.route}`, isTitle)
      done.add(destination)
    }
  }
}

/**
 * Writes a page that redirects for each of a page's `aliases` and `redirect_from`, and for each entry of `more`, which
 * maps an old path to a new URL.
 */
export function redirects(more: Record<string, string> = {}): Middleware {
  return (context: Context<Partial<ContentState>>) => {
    context.afterMiddlewares(() => {
      const hasAliases = ({ data, generated }: Page): boolean =>
        !generated && (data.aliases ?? data.redirect_from) != null
      const seen = new Set<object>()
      visitAll(allPages(context.state).filter(hasAliases), 'BAD_REDIRECT', (page) => {
        // A record is in every language, and its old address can lead to only one of them.
        if (!seen.has(page.data)) addAliases(context, page)
        seen.add(page.data)
      })
      for (const [from, to] of Object.entries(more)) {
        addRedirect(
          context,
          destinationFor(from, () => ({})),
          to,
          `the redirect from ${from}`,
        )
      }
    })
  }
}
