import {
  absoluteUrl,
  checkOptions,
  type ContentState,
  type Context,
  destinationOf,
  escapeXml,
  flagOf,
  isYetToCome,
  languageTagOf,
  type Middleware,
  type OptionNames,
  type Page,
  requireSiteUrl,
  signed,
  updatedOf,
  urlOf,
} from '../lib/plugin.js'

/** The options of `sitemap`. */
export interface SitemapOptions {
  /** Where it goes. The default is `/sitemap.xml`. */
  path?: string | undefined
  /** Return `false` to leave a route out. `page` is missing for a route that is not in `state.content`. */
  filter?: ((route: string, page: Page | undefined) => unknown) | undefined
}

const SITEMAP_OPTIONS: OptionNames<SitemapOptions> = { path: true, filter: true }

const MOST_URLS = 50_000
const MOST_BYTES = 50_000_000
const PROLOG = '<?xml version="1.0" encoding="utf-8"?>\n'
const NAMESPACE = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"'
const START = `${PROLOG}<urlset ${NAMESPACE} xmlns:xhtml="http://www.w3.org/1999/xhtml">\n`
const END = '</urlset>\n'
const FREQUENCIES = new Set<unknown>(['always', 'hourly', 'daily', 'weekly', 'monthly', 'yearly', 'never'])

/** A stand-in is a copy of another page, which it names as canonical. */
function isAnnounced({ data, contentLanguage }: Page): boolean {
  return flagOf(data.sitemap) !== false && !flagOf(data.unlisted) && contentLanguage === undefined
}

function isWanted(route: string, page: Page | undefined): boolean {
  if (route.endsWith('/404.html') || (page && !isAnnounced(page))) return false
  return route.endsWith('/') || /\.html?$/.test(destinationOf(route))
}

function hintsOf(page: Page, context: Context<object>): string {
  const { changefreq, priority } = page.data
  const updated = updatedOf(page, (context.state as Partial<ContentState>).site?.timeZone)
  let hints = updated && !isYetToCome(updated, context) ? `<lastmod>${updated.toISOString()}</lastmod>` : ''
  const refuse = (message: string): void => context.warn({ code: 'BAD_SITEMAP_HINT', file: page.file, message })
  if (FREQUENCIES.has(changefreq)) hints += `<changefreq>${String(changefreq)}</changefreq>`
  else if (changefreq != null) refuse(`The sitemap leaves out "changefreq". Use one of ${[...FREQUENCIES].join(', ')}.`)
  // Pages use the word for other things too, so only a priority that a sitemap can hold is taken for one.
  if (typeof priority === 'number' && priority >= 0 && priority <= 1) hints += `<priority>${priority}</priority>`
  return hints
}

function entryOf(route: string, page: Page | undefined, address: string, context: Context<object>): string {
  const href = (to: string): string => absoluteUrl(address, urlOf(to))
  let entry = `<url><loc>${href(route)}</loc>${page ? hintsOf(page, context) : ''}`
  for (const { language = '', route: other } of page?.translations?.filter(isAnnounced) ?? []) {
    entry += `<xhtml:link rel="alternate" hreflang="${languageTagOf(language)}" href="${href(other)}"/>`
  }
  return `${entry}</url>\n`
}

/** Cuts entries into files within the protocol's limits. URLs are percent-encoded, so a character is a byte. */
export function splitSitemap(entries: Iterable<string>): Buffer[] {
  const files: Buffer[] = []
  let part: string[] = []
  let size = 0
  const finish = (): void => {
    files.push(Buffer.from(START + part.join('') + END))
    part = []
    size = 0
  }
  for (const entry of entries) {
    if (part.length === MOST_URLS || START.length + size + entry.length + END.length > MOST_BYTES) finish()
    part.push(entry)
    size += entry.length
  }
  finish()
  return files
}

/**
 * Writes a sitemap of every HTML page. Past 50,000 URLs or 50 MB it becomes an index of several. It needs the site's
 * address, from `--url` or `baseUrl`.
 */
export function sitemap(options: SitemapOptions = {}): Middleware {
  const { path = '/sitemap.xml', filter } = options
  const run = (context: Context<object>): void => {
    checkOptions(context, 'sitemap()', options, SITEMAP_OPTIONS)
    const state = context.state as Partial<ContentState>
    context.afterPages((routes) => {
      // What follows the address in each URL is percent-encoded, and needs no escaping.
      const address = escapeXml(requireSiteUrl(context, 'A sitemap'))
      const emit = (destination: string, contents: string | Buffer): void =>
        context.emit({ destination, contents, origin: 'the sitemap', fallback: true })
      function* entries(): Iterable<string> {
        for (const route of routes) {
          const page = state.content?.[route]
          if (isWanted(route, page) && (!filter || filter(route, page))) yield entryOf(route, page, address, context)
        }
      }
      const files = splitSitemap(entries())
      if (files.length === 1) return emit(path, files[0] as Buffer)
      const parts = files.map((contents, index) => {
        const destination = `${path.replace(/\.xml$/, '')}-${index + 1}.xml`
        emit(destination, contents)
        return `<sitemap><loc>${absoluteUrl(address, urlOf(destination))}</loc></sitemap>\n`
      })
      emit(path, `${PROLOG}<sitemapindex ${NAMESPACE}>\n${parts.join('')}</sitemapindex>\n`)
    })
  }
  return signed(run, 'sitemap', options)
}
