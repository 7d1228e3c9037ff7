export { digestOf } from './base/digest.js'
export { escapeHtml } from './base/escape.js'
export { hasPeer, optionalPeer } from './base/optional-peer.js'
export { checkOptions, type OptionNames } from './base/options.js'
export { requirePeer, resolvePeer } from './base/package.js'
export { createPage, isPage } from './base/page.js'
export { forwardSlashes, isFile, isFolder, isInside, projectPath, relativePath } from './base/paths.js'
export { destinationOf, outputPathOf, urlOf } from './base/route.js'
export { sequence } from './base/sequence.js'
export { cacheable, signed } from './base/signature.js'
export {
  type BaseContext,
  type BodyReader,
  type Context,
  type EmittedFile,
  type FinishedSite,
  type Format,
  type PageContext,
} from './contracts/context.js'
export {
  type Diagnostic,
  isPenstockError,
  joinErrors,
  messageOf,
  PenstockError,
  type Place,
  toPenstockError,
} from './contracts/error.js'
export { type ContentState, type Language, type Page, type SiteData } from './contracts/page.js'
export { type Middleware } from './contracts/stages.js'
export { cssUrlsOf } from './html/css-urls.js'
export { attributeOf, decodeEntities } from './html/attributes.js'
export { editHtml, type Stage } from './html/built-in.js'
export { applyEdit } from './html/edits.js'
export { decodePercents, EXTERNAL_URL, linksOf, reachesAnchor } from './html/links.js'
export { type Outline, outlineOf } from './html/outline.js'
export { baseEntryOf, basePathOf, siteUrlOf } from './html/site-url.js'
export { scanTags, type Tag } from './html/tags.js'
export { rewriteUrls } from './html/urls.js'
export { absoluteUrl, requireAddress, withBasePath } from './pages/address.js'
export { putPage } from './pages/add-page.js'
export { addMarkdownExtension } from './pages/body-renderer.js'
export { collectionIn, type CollectionsState } from './pages/collection.js'
export { flagOf, isDraft } from './pages/drafts.js'
export { copyPage, inEveryLanguage, neutralFile, originalOf, withoutFolder } from './pages/editions.js'
export { fieldOf, placeInPage, valueAsText, throwFaults, updatedOf, fieldValues, visitAll } from './pages/fields.js'
export { groupBy } from './pages/group.js'
export { addGroups, type GroupOptions } from './pages/groups.js'
export {
  currentLanguage,
  currentPage,
  directionOf,
  type Edition,
  editionOf,
  editionsOf,
  localesOf,
  languageTagOf,
} from './pages/language.js'
export { linkedFile, linkedSourceOf } from './pages/linked-files.js'
export { addLinkTargets, PageIndex, resolveLink } from './pages/links.js'
export { addGeneratedReader, summaryOf } from './pages/list-html.js'
export {
  addList,
  allPages,
  ensurePage,
  type GeneratedFields,
  isIndexFile,
  isListed,
  linkNeighbours,
  newestFirst,
  pageAt,
} from './pages/lists.js'
export { addNamedFiles } from './pages/named-files.js'
export { createReader, type WritingOptions } from './pages/reader.js'
export { withoutPrefixes } from './pages/prefixes.js'
export { indexByRoute } from './pages/reroute.js'
export { routeByPattern, tidyRoute } from './pages/routes.js'
export { datesIn, schedule, type ScheduleOptions, type WrittenDates } from './pages/schedule.js'
export { siteText, type StringsState, translate } from './pages/translate.js'
export { noteUnknown, reportUnknown } from './pages/unknown.js'
export { xmlElement, escapeXml } from './pages/xml.js'
export { readDataTree } from './read/data-tree.js'
export { isRecord, parseData } from './read/data.js'
export { parseDate } from './read/date.js'
export { checkEncoding, checkTextSize, decode, detachText, readText } from './read/decode.js'
export { isFileInAnyForm, outputFolderTest } from './read/disk.js'
export { entriesOf } from './read/entry.js'
export { laxFrontMatter } from './read/loose-yaml.js'
export { parseFrontMatter, placeOfField, splitFrontMatter, typedFrontMatter } from './read/front-matter.js'
export { glob, globBase, isGlob, globMatcher } from './read/glob.js'
export { withoutPosition } from './read/gps.js'
export { composeAccents, formatFor, isLitter, isMarkdown, isPageFile, pathWithin } from './read/names.js'
export { sortForReading } from './read/order.js'
export { type Pedantry } from './read/pedantry.js'
export { positionAt } from './read/position.js'
export { rememberTyped } from './read/spelling.js'
export { checkTimeZone } from './read/time-zone.js'
export { privateFileTest } from './read/private-files.js'
export { walk, type WalkEntry } from './read/walk.js'
export { type MarkdownDocument, type MarkdownExtension } from './render/markdown/extension.js'
export { safeHtml } from './render/nunjucks/runtime.js'
export { firstHeading } from './render/markdown/headings.js'
export { calloutHtml, tabsHtml } from './render/markdown/markup.js'
export { plainHtml } from './render/markdown/satteri.js'
export { withoutShortcodes } from './render/markdown/shortcodes.js'
export { plainText } from './render/markdown/text.js'
export { titleFromHeading } from './render/markdown/title.js'
export { projectFileTest } from './site/project-files.js'
export { ProjectModules } from './loader/modules.js'
export { exportOf } from './loader/exports.js'
export { placeOfError } from './loader/places.js'
export { loadEnv } from './loader/env.js'
export { cachedFetch } from './fetch/cached-fetch.js'
export { type TemplatesOptions, textRenderer } from './render/templates.js'
