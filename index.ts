// oxlint-disable-next-line import/no-cycle -- the function that `require` gives must hold every export
import * as exported from './index.js'
import { penstock } from './lib/site/penstock.js'

// The engine
export { penstock as default, penstock as 'module.exports' }
export type {
  Context,
  EmittedFile,
  FinishedSite,
  Format,
  Helper,
  PageContext,
  Settings,
} from './lib/contracts/context.js'
export { type Diagnostic, PenstockError } from './lib/contracts/error.js'
export type { ContentState, Heading, Language, NewPage, Page, Pagination, SiteData } from './lib/contracts/page.js'
export type { OutputOptions, Report } from './lib/contracts/report.js'
export { cacheable } from './lib/base/signature.js'
export type { Middleware, Rendered, Renderer, Routes } from './lib/contracts/stages.js'
export type { Transform } from './lib/contracts/context.js'
export type { Changes, FileSummary, OutputFile, Writer, WriterSession } from './lib/contracts/writer.js'
export type { FileStream } from './lib/kit/file-stream.js'
export type { Kit } from './lib/kit/kit.js'
export type { Watching, WatchOptions } from './lib/watch/watch.js'
export { serve, type ServeOptions, type Serving } from './lib/serve/serve.js'

// The default site
export type { SiteOptions } from './lib/conventions/site-options.js'
export { site, type SiteState } from './lib/site/site.js'

// Reading and rendering
export { Pedantry, type PedantryChunk, type PedantryOptions } from './lib/read/pedantry.js'
export type { MarkdownDocument, MarkdownExtension } from './lib/render/markdown/extension.js'
export type { MarkdownOptions } from './lib/render/markdown/options.js'
export type { Shortcode, ShortcodeCall } from './lib/render/markdown/shortcodes.js'
export { templates, type TemplatesOptions } from './lib/render/templates.js'
export { cachedFetch, type FetchOptions } from './lib/fetch/cached-fetch.js'

// Middlewares
export { assets, type AssetsOptions, type AssetsState } from './middlewares/assets.js'
export { baseUrl } from './middlewares/base-url.js'
export { bundle, type Bundle, type BundleOptions, type BundleStep } from './middlewares/bundle.js'
export { checkLinks, type CheckLinksOptions } from './middlewares/check-links.js'
export { type CollectionOptions, collections } from './middlewares/collections.js'
export { type CollectionsState } from './lib/pages/collection.js'
export { components, type ComponentsOptions, type LayoutProps } from './middlewares/components.js'
export { content, type ContentOptions } from './middlewares/content.js'
export type { ContentEntry } from './middlewares/content/entries.js'
export type { ContentSource } from './middlewares/content/source.js'
export { copy, type CopySources } from './middlewares/copy.js'
export { data, type DataOptions, type DataState, type DataTools } from './middlewares/data.js'
export { feed, type FeedOptions } from './middlewares/feed.js'
export { images, type ImagesOptions } from './middlewares/images.js'
export { type ApiGroup, type ApiItem, type ApiParser, jsonApi, type JsonApiOptions } from './middlewares/json-api.js'
export { languages, type LanguagesOptions } from './middlewares/languages.js'
export { navigation, type NavigationOptions } from './middlewares/navigation.js'
export type { NavigationItem } from './middlewares/navigation/list.js'
export type { NavigationEntry } from './middlewares/navigation/menus.js'
export { notFound } from './middlewares/not-found.js'
export { redirects } from './middlewares/redirects.js'
export { robots, type RobotsOptions } from './middlewares/robots.js'
export { search, type SearchOptions } from './middlewares/search.js'
export { sitemap, type SitemapOptions } from './middlewares/sitemap.js'
export { socialTags } from './middlewares/social-tags.js'
export { state } from './middlewares/state.js'
export { taxonomies, type TaxonomiesOptions } from './middlewares/taxonomies.js'
export { templatePages } from './middlewares/template-pages.js'

// Writers
export { writeArchive, type WriteArchiveOptions } from './writers/write-archive.js'
export { writeAzure, type WriteAzureOptions } from './writers/write-azure.js'
export { writeFiles, type WriteFilesOptions } from './writers/write-files.js'
export { type MemoryFile, type MemoryWriter, writeMemory } from './writers/write-memory.js'
export { writeS3, type WriteS3Options } from './writers/write-s3.js'
export {
  type ListedObject,
  type ObjectLabels,
  type Store,
  writeStore,
  type WriteStoreOptions,
} from './writers/write-store.js'
export { writeStream, type WriteStreamOptions } from './writers/write-stream.js'

Object.assign(penstock, exported)
