import {
  absoluteUrl,
  allPages,
  checkOptions,
  collectionIn,
  type CollectionsState,
  type Context,
  type Edition,
  editionOf,
  editionsOf,
  fieldValues,
  flagOf,
  isListed,
  isYetToCome,
  languageTagOf,
  type Middleware,
  newestFirst,
  type OptionNames,
  type Page,
  PenstockError,
  requireSiteUrl,
  rewriteUrls,
  signed,
  summaryOf,
  translatedSiteField,
  updatedOf,
  urlOf,
  valueAsText,
} from '../lib/plugin.js'
import { type Feed, type FeedEntry, FORMATS } from './feed/formats.js'

/** The options of `feed`. */
export interface FeedOptions {
  /** The default follows from `path`: JSON Feed for `.json`, RSS for a name with `rss` in it, and otherwise Atom. */
  format?: 'atom' | 'rss' | 'json' | undefined
  /** Where it goes. The default is `/feed.xml`, `/rss.xml` or `/feed.json`. Each language has its own, under its prefix. */
  path?: string | undefined
  /** The collection whose pages it holds. The default is every page that has a date. */
  collection?: string | undefined
  /** Return `false` to leave a page out. */
  filter?: ((page: Page) => unknown) | undefined
  /** How many of the newest pages it holds. The default is 20. */
  limit?: number | undefined
  /** `false` gives each page's summary without its text. */
  content?: boolean | undefined
  /** The default is the site's. */
  title?: string | undefined
  /** The default is the site's. */
  description?: string | undefined
  /** The default is the site's. */
  author?: string | undefined
}

const FEED_OPTIONS: OptionNames<FeedOptions> = {
  format: true,
  path: true,
  collection: true,
  filter: true,
  limit: true,
  content: true,
  title: true,
  description: true,
  author: true,
}

type State = Partial<CollectionsState>

function formatOf({ format, path = '' }: FeedOptions): (typeof FORMATS)[keyof typeof FORMATS] {
  const name = format ?? (path.endsWith('.json') ? 'json' : /rss[^/]*$/i.test(path) ? 'rss' : 'atom')
  if (Object.hasOwn(FORMATS, name)) return FORMATS[name]
  throw new PenstockError('BAD_OPTION', `A feed cannot have the format "${name}". Use atom, rss or json.`)
}

function pagesFor(state: State, edition: Edition, { collection, filter, limit = 20 }: FeedOptions): Page[] {
  const pages = collection === undefined ? allPages(state) : collectionIn(state, collection, edition.code)
  if (pages === undefined) {
    const reason = `The feed's collection "${collection}" does not exist. Define it with collections().`
    throw new PenstockError('BAD_OPTION', reason)
  }
  const isWanted = (page: Page): unknown =>
    page.date !== undefined &&
    page.route !== '' &&
    flagOf(page.data.feed) !== false &&
    isListed(page) &&
    editionOf(state.site, page).code === edition.code &&
    (!filter || filter(page))
  return newestFirst(pages.filter(isWanted)).slice(0, limit)
}

/** A feed is read away from the site, so no URL in it may be relative. */
function withAbsoluteUrls(html: string, address: string, pageUrl: string): string {
  return rewriteUrls(html, (url) => {
    if (/^[a-z][a-z\d+.-]*:/i.test(url)) return undefined
    const rooted = /^\/(?!\/)/.test(url) ? absoluteUrl(address, url) : url
    return URL.canParse(rooted, pageUrl) ? new URL(rooted, pageUrl).href : undefined
  })
}

/** A page's dates, less those that have not come: readers would sort such an entry above all others until then. */
function datesOf(page: Page, context: Context<State>): Pick<FeedEntry, 'published' | 'updated'> {
  const unlessLater = (date: Date | undefined): Date | undefined =>
    date && !isYetToCome(date, context) ? date : undefined
  const published = unlessLater(page.date)
  return { published, updated: unlessLater(updatedOf(page, context.state.site?.timeZone)) ?? published }
}

function entryOf(page: Page, address: string, context: Context<State>, options: FeedOptions): FeedEntry {
  const url = absoluteUrl(address, page.url)
  return {
    url,
    title: page.title,
    ...datesOf(page, context),
    authors: [...fieldValues(page, 'author'), ...fieldValues(page, 'authors')],
    tags: [...new Set(['tags', 'category', 'categories'].flatMap((field) => fieldValues(page, field)))],
    summary: summaryOf(page) || undefined,
    html: options.content === false ? undefined : withAbsoluteUrls(page.content, address, url),
  }
}

function feedOf(context: Context<State>, edition: Edition, url: string, options: FeedOptions): Feed {
  const { state } = context
  const address = requireSiteUrl(context, 'A feed')
  const entries = pagesFor(state, edition, options).map((page) => entryOf(page, address, context, options))
  const language = edition.code ?? state.site?.language
  return {
    url: absoluteUrl(address, url),
    home: absoluteUrl(address, `${edition.prefix}/`),
    title:
      options.title ??
      translatedSiteField(state, edition, 'title') ??
      state.content?.[`${edition.prefix}/`]?.title ??
      new URL(address).host,
    description: options.description ?? translatedSiteField(state, edition, 'description'),
    language: language && languageTagOf(language),
    authors: [valueAsText(options.author ?? state.site?.author)].filter(Boolean),
    updated: new Date(entries.reduce((latest, { updated }) => Math.max(latest, updated?.getTime() ?? 0), 0)),
    entries,
  }
}

/** Writes a feed of the newest pages, and lists it in `site.feeds`. It needs the site's address, from `--url` or `baseUrl`. */
export function feed(options: FeedOptions = {}): Middleware {
  const run = (context: Context<State>): void => {
    const { state } = context
    checkOptions(context, 'feed()', options, FEED_OPTIONS)
    const format = formatOf(options)
    context.afterMiddlewares(() => {
      requireSiteUrl(context, 'A feed')
      for (const edition of editionsOf(state.site)) {
        const destination = `${edition.prefix}/${(options.path ?? format.path).replace(/^\//, '')}`
        const url = urlOf(destination)
        const contents = (): string => format.write(feedOf(context, edition, url, options))
        context.emit({ destination, contents, origin: 'the feed', fallback: true })
        const others = (state.site?.feeds ?? []).filter((other) => other.url !== url)
        state.site = { ...state.site, feeds: [...others, { url, type: format.type, language: edition.code }] }
      }
    })
  }
  return signed(run, 'feed', options)
}
