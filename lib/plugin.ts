// `penstock/plugin`: all that Penstock's own middlewares use. Each name here is a promise to users, so add few.

// The contract
export { sequence } from './base/sequence.js'
export { cacheable, signed } from './base/signature.js'
export type {
  BaseContext,
  BodyReader,
  Context,
  EmittedFile,
  FinishedSite,
  Format,
  PageContext,
} from './contracts/context.js'
export type { ContentState, Language, Page, SiteData } from './contracts/page.js'
export type { Middleware } from './contracts/stages.js'

// Faults and options
export { checkOptions, type OptionNames } from './base/options.js'
export {
  type Diagnostic,
  isPenstockError,
  joinErrors,
  messageOf,
  PenstockError,
  type Place,
  toPenstockError,
} from './contracts/error.js'
export { placeInPage, tryEach } from './pages/fields.js'
export { positionAt } from './read/position.js'

// Paths and names
export { forwardSlashes, isFile, isFolder, isInside, projectPath, relativePath } from './base/paths.js'
export { composeAccents, formatFor, isJunkFile, isMarkdown, isPageFile, pathWithin } from './read/names.js'

// Finding files
export { projectFileTest } from './loader/project-files.js'
export { isFileInAnyForm, outputFolderTest } from './read/disk.js'
export { glob, globBase, globMatcher, isGlob } from './read/glob.js'
export { sortForReading } from './read/order.js'
export { privateFileTest } from './read/private-files.js'
export { walk, type WalkEntry } from './read/walk.js'

// Reading files and data
export { digestOf } from './base/digest.js'
export { cachedFetch } from './fetch/cached-fetch.js'
export { readDataTree } from './read/data-tree.js'
export { isRecord, parseData } from './read/data.js'
export { parseDate } from './read/date.js'
export { decode, readText } from './read/decode.js'
export { parseFrontMatter, splitFrontMatter } from './read/front-matter.js'
export { withoutGpsPosition } from './read/gps.js'

// Making pages
export { createPage, isPage } from './base/page.js'
export { isDraft } from './pages/drafts.js'
export { addPageSource, type PageSource, type PageSourceOptions } from './pages/page-source.js'
export { addDefaults, type ScannedPage, scanPage } from './pages/scan.js'
export { datesIn, isYetToCome, scheduleOf } from './pages/schedule.js'

// A page's fields
export { flagOf } from './pages/drafts.js'
export { fieldOf, fieldValues, updatedOf, valueAsText } from './pages/fields.js'
export { summaryOf } from './pages/list-html.js'

// Routes and URLs
export { destinationOf, outputPathOf, urlOf } from './base/route.js'
export { basePathOf, basePathTransformOf, siteUrlOf } from './html/site-url.js'
export { absoluteUrl, requireSiteUrl, withBasePath } from './pages/address.js'
export { withoutOrderPrefixes } from './pages/prefixes.js'
export { reindexPages } from './pages/reroute.js'
export { normalizeRoute, routeByPattern } from './pages/routes.js'

// Links
export { cssUrlsOf } from './html/css-urls.js'
export { decodePercents, EXTERNAL_URL, linksOf } from './html/links.js'
export { rewriteUrls } from './html/urls.js'
export { linkedFile, linkedSourceOf } from './pages/linked-files.js'
export { addLinkTargets, pageUrlFinder, resolveLink } from './pages/links.js'

// Lists
export { collectionIn, type CollectionsState } from './pages/collection.js'
export { groupBy } from './pages/group.js'
export { addGroups, type GroupOptions } from './pages/groups.js'
export {
  addList,
  allPages,
  ensurePage,
  type GeneratedPageFields,
  isIndexFile,
  isListed,
  linkNeighbours,
  newestFirst,
  pageAt,
} from './pages/lists.js'

// Languages
export { copyPage, fileWithoutLanguage, originalOf, withoutFolder } from './pages/editions.js'
export {
  currentLanguage,
  currentPage,
  directionOf,
  type Edition,
  editionOf,
  editionsOf,
  languageTagOf,
} from './pages/language.js'
export { type StringsState, translate, translatedSiteField } from './pages/translate.js'

// HTML and XML
export { escapeHtml } from './base/escape.js'
export { attributeOf, decodeEntities } from './html/attributes.js'
export { editHtml } from './html/built-in.js'
export { applyEdit } from './html/edits.js'
export { outlineOf } from './html/outline.js'
export { scanTags, type Tag } from './html/tags.js'
export { escapeXml } from './pages/xml.js'
export { plainText } from './render/markdown/text.js'

// Markdown and templates
export { addMarkdownExtension } from './pages/body-renderer.js'
export { noteUnknownSyntax, reportUnknownSyntax } from './pages/unknown.js'
export type { MarkdownDocument, MarkdownExtension } from './render/markdown/extension.js'
export { calloutHtml, tabsHtml } from './render/markdown/markup.js'
export { safeHtml } from './render/nunjucks/runtime.js'
export { type TemplatesOptions, textRenderer } from './render/templates.js'

// Modules and optional packages
export { optionalPeer } from './base/optional-peer.js'
export { requirePeer, resolvePeer } from './base/package.js'
export { loadEnv } from './loader/env.js'
export { moduleExportOf } from './loader/exports.js'
export { ProjectModules } from './loader/modules.js'
export { placeOfError } from './loader/places.js'
