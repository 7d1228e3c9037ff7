import {
  basePathOf,
  basePathTransformOf,
  type Context,
  editHtml,
  type Middleware,
  type PageContext,
  rewriteUrls,
  signed,
  type SiteData,
  siteUrlOf,
  withBasePath,
} from '../lib/plugin.js'
import { noticeCopiedStyles } from './base-url/copied-styles.js'

const ROOT_RELATIVE = /^\/(?![/\\])/
/** Matches any path with a `+` in it, and little else. Looking costs far less than reading the tags. */
const PLUS_IN_PATH = /\/[^/"<>+\n]*\+/

function addBasePath(html: string, context: PageContext, _address?: unknown): string {
  const base = basePathOf(siteUrlOf(context))
  if (base === '' && !(html.includes('+') && PLUS_IN_PATH.test(html))) return html
  return rewriteUrls(html, (url) => (ROOT_RELATIVE.test(url) ? withBasePath(context, url) : undefined), { local: true })
}

/**
 * Gives the site its public address, such as `https://example.org/docs/`, as `state.site.url`, and puts the address's
 * path before every root-relative URL in every page, with `%2B` for a `+`. Write URLs as if the site were at the root. It acts once and after
 * the other transforms, wherever and however often it is used. The `url` of `output` and `--url` override this one.
 */
export function baseUrl(url?: string | URL): Middleware<{ site?: SiteData }> {
  const setup = (context: Context): void => {
    const entry = basePathTransformOf(context)
    const opts = context.settings.url || url?.toString() || entry?.opts
    if (entry === undefined) context.transform(editHtml(signed(addBasePath, 'baseUrl'), { stage: 'base' }), opts)
    else entry.opts = opts
  }
  const middleware = (context: Context<{ site?: SiteData }>): void => {
    // A middleware that calls this one by hand does not call its setup.
    if (basePathTransformOf(context) === undefined) setup(context as Context)
    publish(context)
    // A later middleware may replace `state.site` whole.
    context.afterMiddlewares(() => publish(context))
    context.afterMiddlewares(() => noticeCopiedStyles(context))
  }
  return signed(Object.assign(middleware, { setup }), 'baseUrl')
}

function publish(context: Context<{ site?: SiteData }>): void {
  const url = siteUrlOf(context)
  if (url !== undefined && url !== context.state.site?.url) context.state.site = { ...context.state.site, url }
}
