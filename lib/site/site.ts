import { assets } from '../../middlewares/assets.js'
import { baseUrl } from '../../middlewares/base-url.js'
import { checkLinks } from '../../middlewares/check-links.js'
import { collections } from '../../middlewares/collections.js'
import { type CollectionsState } from '../pages/collection.js'
import { components } from '../../middlewares/components.js'
import { content, CONTENT_OPTIONS } from '../../middlewares/content.js'
import { copy } from '../../middlewares/copy.js'
import { data, type DataState } from '../../middlewares/data.js'
import { feed } from '../../middlewares/feed.js'
import { images } from '../../middlewares/images.js'
import { folderCollections } from '../../middlewares/collections/folders.js'
import { languages, LANGUAGES_OPTIONS } from '../../middlewares/languages.js'
import { strings } from '../../middlewares/languages/strings.js'
import { llms } from '../../middlewares/llms.js'
import { navigation } from '../../middlewares/navigation.js'
import { notFound } from '../../middlewares/not-found.js'
import { redirects } from '../../middlewares/redirects.js'
import { robots } from '../../middlewares/robots.js'
import { search } from '../../middlewares/search.js'
import { sitemap } from '../../middlewares/sitemap.js'
import { socialTags } from '../../middlewares/social-tags.js'
import { taxonomies } from '../../middlewares/taxonomies.js'
import { templatePages } from '../../middlewares/template-pages.js'
import type { Convention } from '../conventions/convention.js'
import type { From } from '../conventions/names.js'
import { outputFolder } from '../conventions/output.js'
import type { Context } from '../contracts/context.js'
import type { ContentState } from '../contracts/page.js'
import { type Middleware } from '../contracts/stages.js'
import { checkOptions, pickOptions } from '../base/options.js'
import { sequence } from '../base/sequence.js'
import { signed } from '../base/signature.js'
import { siteUrlOf } from '../html/site-url.js'
import type { Kit } from '../kit/kit.js'
import { reportUnknownSyntax } from '../pages/unknown.js'
import { templates, type TemplatesOptions } from '../render/templates.js'
import {
  addSiteFields,
  dropForeignLayouts,
  readConvention,
  sourcesOf,
  staticFolders,
  withConvention,
} from './convention.js'
import { findFolders } from './folders.js'
import { chooseLayouts, surveyTemplates } from '../theme/layouts.js'
import { SITE_OPTIONS, type SiteOptions } from '../conventions/site-options.js'
import { noticePagesOutside } from './passed-over.js'
import { createKit } from './penstock.js'
import { readSiteFile, siteData } from './site-data.js'
import { theme, themeFolder } from '../theme/theme.js'

/** The state of the default site. */
export type SiteState = CollectionsState & DataState

type Part = (context: never) => unknown

/** Runs a part after the middlewares that a config adds, so that it sees their pages too. */
function last(part: Part): Middleware {
  const middleware = part as Middleware
  const defer = (context: Context<object>): void =>
    context.afterMiddlewares(async () => void (await middleware(context)))
  return Object.assign(defer, { setup: middleware.setup })
}

/** A part that by default runs only on a site with an address. */
function published(option: unknown, part: Part): Middleware | false {
  const ifPublished = (context: Context<object>): unknown =>
    (option || siteUrlOf(context)) && (part as Middleware)(context)
  return option !== false && last(ifPublished)
}

function optionsOf<Options extends object>(option: Options | boolean | undefined): Options | undefined {
  return typeof option === 'object' ? option : undefined
}

/** Where every language has a prefix, the root leads to the default one. */
function rootRedirect({
  languages: codes,
  defaultLanguage,
  prefixDefaultLanguage,
}: SiteOptions): Record<string, string> {
  return codes && prefixDefaultLanguage ? { '/': `/${defaultLanguage ?? codes[0]}/` } : {}
}

function warnIfEmpty(context: Context<ContentState>, folder: string): void {
  if (Object.keys(context.state.content).length > 0) return
  const where = folder === '.' ? 'this folder' : `${folder}/`
  context.warn({ code: 'NO_PAGES', message: `There are no pages in ${where}. Add a Markdown file such as index.md.` })
}

function templatesOptionsOf(options: SiteOptions): TemplatesOptions {
  const { filters, globals, extensions, trimBlocks, lstripBlocks, throwOnUndefined, encoding } = options
  return {
    filters,
    globals,
    extensions,
    trimBlocks,
    lstripBlocks,
    throwOnUndefined,
    encoding,
    fallback: [themeFolder()],
  }
}

function partsOf(
  given: SiteOptions,
  convention: Convention | undefined,
  context: Context,
): (Part | false | undefined | '')[] {
  const file = readSiteFile(given, context)
  const options = withConvention({ ...file.options, ...given }, convention)
  const folders = findFolders(options, context)
  const own = surveyTemplates(folders.templates, context)
  const { encoding, indexes, pageSize } = options
  const statics = folders.static ? [folders.static] : staticFolders(convention, context)
  const map = options.sitemap === false ? false : optionsOf(options.sitemap)?.path
  const { folder: _folder, ...assetsOptions } = typeof options.assets === 'object' ? options.assets : {}
  const landingHtml = convention !== undefined && options.html !== false
  // In another tool's project, or a folder of notes, templates and scripts are not meant for us.
  const isOurs = convention === undefined && folders.content !== '.'
  return [
    (first: Context) => checkOptions(first, 'site()', given, SITE_OPTIONS),
    folders.data && data(folders.data, { encoding, laxYaml: options.laxYaml, modules: isOurs || 'typescript' }),
    siteData(options, file.others),
    baseUrl(options.url),
    convention?.site && addSiteFields(convention.site),
    options.components !== false && components({ templates: folders.templates, ...optionsOf(options.components) }),
    (options.templatePages ?? isOurs) && templatePages(folders.templates, templatesOptionsOf(given)),
    ...sourcesOf(convention, folders, options).map(({ folder, ...ofFolder }) =>
      content(folder, { ...pickOptions(options, CONTENT_OPTIONS), highlight: options.highlight ?? true, ...ofFolder }),
    ),
    ...statics.map((folder) => copy({ [folder]: '.' })),
    folders.assets && assets(folders.assets, assetsOptions),
    options.languages
      ? languages({ ...pickOptions(options, LANGUAGES_OPTIONS), languages: options.languages })
      : strings(folders.locales, encoding),
    ...(convention?.middlewares ?? []),
    convention && ((next: Context<ContentState>) => dropForeignLayouts(next, own)),
    options.collections && collections(options.collections),
    // The state would hide a global of that name.
    options.globals?.collections === undefined && last(folderCollections(folders.content)),
    last((late: Context<ContentState>) => warnIfEmpty(late, folders.content)),
    last((late: Context<ContentState>) => noticePagesOutside(late, folders, options)),
    options.notFound !== false && last(notFound()),
    options.taxonomies !== false && last(taxonomies(options.taxonomies ?? ['tags'], { pageSize })),
    last(
      navigation({
        content: folders.content,
        entries: options.navigation,
        indexes,
        pageSize,
        showsList: own.showsList,
      }),
    ),
    last((late: Context<ContentState>) => chooseLayouts(late, own)),
    last(theme({ options, isUsed: own.usesTheme, iconsIn: [...statics, folders.content], landingHtml })),
    options.redirects !== false && redirects({ ...rootRedirect(options), ...optionsOf(options.redirects) }),
    ...[optionsOf(options.feed)].flat().map((each) => published(options.feed, feed(each))),
    published(options.sitemap, sitemap(optionsOf(options.sitemap))),
    // A site that withholds its sitemap does not want another list of its pages.
    published(options.llms ?? (map === false ? false : undefined), llms(optionsOf(options.llms))),
    published(options.robots, robots({ sitemap: map, ...optionsOf(options.robots) })),
    images({ static: statics, resize: options.images !== false, ...optionsOf(options.images) }),
    (options.socialTags ?? Boolean(context.settings.url ?? options.url)) && socialTags(),
    (options.search ?? own.usesTheme) && search(optionsOf(options.search)),
    reportUnknownSyntax,
    options.checkLinks !== false && checkLinks(optionsOf(options.checkLinks)),
  ]
}

/**
 * The default site, as a kit to build or to extend: pages from `content/`, with `templates/`, `static/` and `data/`,
 * folder indexes, tags, navigation, redirects and checked links, and a feed and a sitemap once it has an address.
 */
export function site(options: SiteOptions = {}): Kit<SiteState> {
  const isConfigured = (): boolean => kit.origin?.config !== undefined
  const fromFlag = (): From | undefined => (kit.origin?.argument as { from?: From } | undefined)?.from
  const kit: Kit = createKit(() => outputFolder(fromFlag() ?? options.from, isConfigured()))

  async function assemble(context: Context): Promise<Middleware<SiteState>> {
    const convention = await readConvention({ ...options, from: fromFlag() ?? options.from }, isConfigured(), context)
    return sequence(partsOf(options, convention, context).filter((part) => typeof part === 'function'))
  }

  const partsFor = (context: Context<object>): Promise<Middleware<SiteState>> =>
    context.once(assemble, () => assemble(context as Context))
  const run = async (context: Context<SiteState>): Promise<unknown> => (await partsFor(context))(context)
  const setup = async (context: Context): Promise<void> => (await partsFor(context)).setup?.(context)
  // Pages answer for the functions that only they call.
  const {
    filters: _filters,
    globals: _globals,
    extensions: _tags,
    shortcodes: _codes,
    markdown: _syntax,
    ...others
  } = options
  return kit
    .use<SiteState>(signed(Object.assign(run, { setup, takesFrom: true }), 'site', others))
    .render(templates(options.templates, templatesOptionsOf(options)))
}
