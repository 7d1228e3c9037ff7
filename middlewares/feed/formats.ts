import { escapeXml } from '../../lib/plugin.js'

/** One item of a feed. URLs are absolute, also inside `html`. */
export interface FeedEntry {
  url: string
  title: string
  /** Missing for a page whose date has not come. */
  published: Date | undefined
  updated: Date | undefined
  authors: string[]
  tags: string[]
  summary: string | undefined
  html: string | undefined
}

/** A feed, whatever its format. */
export interface Feed {
  /** The feed's own URL. */
  url: string
  /** The page that it follows. */
  home: string
  title: string
  description: string | undefined
  language: string | undefined
  authors: string[]
  updated: Date
  entries: FeedEntry[]
}

const PROLOG = '<?xml version="1.0" encoding="utf-8"?>\n'
const ATOM = 'http://www.w3.org/2005/Atom'

/** An element that holds text, or nothing if there is no text. */
function xmlElement(name: string, text: string | undefined, attributes = ''): string {
  return text === undefined ? '' : `<${name}${attributes}>${escapeXml(text)}</${name}>\n`
}

function atomAuthors(names: string[]): string[] {
  return names.map((name) => `<author><name>${escapeXml(name)}</name></author>\n`)
}

function atom(feed: Feed): string {
  const language = feed.language === undefined ? '' : ` xml:lang="${escapeXml(feed.language)}"`
  return [
    `${PROLOG}<feed xmlns="${ATOM}"${language}>\n`,
    xmlElement('id', feed.url),
    xmlElement('title', feed.title),
    xmlElement('subtitle', feed.description),
    `<link rel="alternate" type="text/html" href="${escapeXml(feed.home)}"/>\n`,
    `<link rel="self" type="application/atom+xml" href="${escapeXml(feed.url)}"/>\n`,
    xmlElement('updated', feed.updated.toISOString()),
    // Atom wants an author for each entry, which the feed's stands in for.
    ...atomAuthors(feed.authors.length > 0 ? feed.authors : [feed.title]),
    ...feed.entries.flatMap((entry) => [
      '<entry>\n',
      xmlElement('id', entry.url),
      xmlElement('title', entry.title),
      `<link rel="alternate" type="text/html" href="${escapeXml(entry.url)}"/>\n`,
      xmlElement('published', entry.published?.toISOString()),
      xmlElement('updated', (entry.updated ?? feed.updated).toISOString()),
      ...atomAuthors(entry.authors),
      ...entry.tags.map((tag) => `<category term="${escapeXml(tag)}"/>\n`),
      xmlElement('summary', entry.summary),
      xmlElement('content', entry.html, ' type="html"'),
      '</entry>\n',
    ]),
    '</feed>\n',
  ].join('')
}

function rss(feed: Feed): string {
  const modules = 'xmlns:content="http://purl.org/rss/1.0/modules/content/" xmlns:dc="http://purl.org/dc/elements/1.1/"'
  return [
    `${PROLOG}<rss version="2.0" xmlns:atom="${ATOM}" ${modules}>\n<channel>\n`,
    xmlElement('title', feed.title),
    xmlElement('link', feed.home),
    xmlElement('description', feed.description ?? feed.title),
    xmlElement('language', feed.language),
    xmlElement('lastBuildDate', feed.updated.toUTCString()),
    `<atom:link rel="self" type="application/rss+xml" href="${escapeXml(feed.url)}"/>\n`,
    ...feed.entries.flatMap((entry) => [
      '<item>\n',
      xmlElement('title', entry.title),
      xmlElement('link', entry.url),
      xmlElement('guid', entry.url, ' isPermaLink="true"'),
      xmlElement('pubDate', entry.published?.toUTCString()),
      ...entry.authors.map((name) => xmlElement('dc:creator', name)),
      ...entry.tags.map((tag) => xmlElement('category', tag)),
      // Readers take a description for HTML, so plain text is escaped twice.
      xmlElement('description', entry.summary && escapeXml(entry.summary)),
      xmlElement('content:encoded', entry.html),
      '</item>\n',
    ]),
    '</channel>\n</rss>\n',
  ].join('')
}

function jsonAuthors(names: string[]): { name: string }[] | undefined {
  return names.length > 0 ? names.map((name) => ({ name })) : undefined
}

function json(feed: Feed): string {
  const document = {
    version: 'https://jsonfeed.org/version/1.1',
    title: feed.title,
    home_page_url: feed.home,
    feed_url: feed.url,
    description: feed.description,
    language: feed.language,
    authors: jsonAuthors(feed.authors),
    items: feed.entries.map((entry) => ({
      id: entry.url,
      url: entry.url,
      title: entry.title,
      summary: entry.summary,
      ...(entry.html === undefined ? { content_text: entry.summary ?? entry.title } : { content_html: entry.html }),
      date_published: entry.published?.toISOString(),
      date_modified: entry.updated?.toISOString(),
      authors: jsonAuthors(entry.authors),
      tags: entry.tags.length > 0 ? entry.tags : undefined,
    })),
  }
  return `${JSON.stringify(document, undefined, 2)}\n`
}

/** Each format's media type, usual path and writer. */
export const FORMATS = {
  atom: { type: 'application/atom+xml', path: '/feed.xml', write: atom },
  rss: { type: 'application/rss+xml', path: '/rss.xml', write: rss },
  json: { type: 'application/feed+json', path: '/feed.json', write: json },
}
