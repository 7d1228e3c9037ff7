import path from 'node:path'
import type { Context } from '../contracts/context.js'
import type { ContentState, Page } from '../contracts/page.js'
import { flagOf } from '../pages/drafts.js'
import { valueAsText } from '../pages/fields.js'
import type { Convention, Reading } from './convention.js'
import { withoutBaseInAnyPage } from './base-path.js'
import { barePath, type Config, ignoredBy, readConfig } from './jekyll/config.js'
import { FEEDS, otherFiles } from './jekyll/copies.js'
import { htmlBlocks, htmlEndings, liquid } from './jekyll/dialect.js'
import { arranger, type JekyllState } from './jekyll/documents.js'
import { hasFrontMatter } from './jekyll/files.js'
import { addLists } from './jekyll/lists.js'
import { navigationOf } from './jekyll/navigation.js'
import { bareTables } from './jekyll/tables.js'
import { FOREIGN_FIELDS, noticePlugins } from './pages.js'
import { addressOf, fieldsAt, readOptional, textOf, textsOf } from './settings.js'
import { spacedLinks } from './spaced-links.js'

const COVERED =
  /^(jemoji|jekyll-(feed|sitemap|seo-tag|redirect-from|paginate|gist|relative-links|optional-front-matter|readme-index|titles-from-headings|default-layout|remote-theme|compose))$/

/** GitHub Pages takes the host from the file `CNAME`. */
function hostOf({ fields, source }: Config, reading: Reading): string | undefined {
  const name = textOf(readOptional(path.posix.join(source, 'CNAME'), reading))
  return textOf(fields.url) ?? (name && `https://${name}`)
}

/** The feeds stay where subscribers have them. */
function feedPaths({ fields, source }: Config, plugins: string[]): string[] {
  const written = FEEDS.filter((name) => hasFrontMatter(path.posix.join(source, name)))
  const usual = barePath(fieldsAt(fields, 'feed').path) || 'feed.xml'
  return [...new Set(written.length === 0 || plugins.includes('jekyll-feed') ? [usual, ...written] : written)]
}

/** Reads a Jekyll project: `_config.yml`, posts, collections, `_data` and the Liquid in its pages. */
export function read(reading: Reading): Convention {
  const config = readConfig(reading)
  const { fields, source } = config
  const plugins = textsOf(fields.plugins ?? fields.gems)
  noticePlugins(plugins, COVERED, reading)
  const inPages = liquid(config)
  const files = otherFiles(config, inPages)
  const posts = (state: ContentState): Page[] => (state as JekyllState).documents?.posts ?? []
  const host = hostOf(config, reading)
  const url = addressOf(host, config.base, reading)
  const feeds = feedPaths(config, plugins).map((name) => ({ path: `/${name}`, collection: 'posts' }))
  return {
    sources: [
      {
        folder: source,
        ignore: ignoredBy(config),
        arrange: arranger(config),
        copyTo: files.copyTo,
        plainFields: FOREIGN_FIELDS,
      },
    ],
    options: {
      title: textOf(fields.title ?? fields.name),
      description: textOf(fields.description),
      author: valueAsText(fields.author) || undefined,
      language: textOf(fields.lang ?? fields.locale)?.replace('_', '-'),
      url,
      laxYaml: true,
      timeZone: config.timeZone,
      future: flagOf(fields.future) ?? false,
      drafts: flagOf(fields.show_drafts),
      data: path.posix.join(source, textOf(fields.data_dir) ?? '_data'),
      collections: { posts: { from: posts } },
      feed: url === undefined ? undefined : feeds,
      navigation: (state) => navigationOf(state, config),
      indexes: 'home',
      markdown: {
        kramdown: true,
        links: 'all',
        abbreviations: true,
        extensions: [inPages, spacedLinks, bareTables, htmlBlocks, ...withoutBaseInAnyPage(config.base), htmlEndings],
      },
    },
    middlewares: [(context: Context<JekyllState>) => addLists(context, config), files.write],
  }
}
