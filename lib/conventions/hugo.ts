import path from 'node:path'
import { copy } from '../../middlewares/copy.js'
import type { Context } from '../contracts/context.js'
import { EXTERNAL_URL } from '../html/links.js'
import { flagOf } from '../pages/drafts.js'
import { valueAsText } from '../pages/fields.js'
import type { SiteOptions } from './site-options.js'
import type { Convention, PageFolder, Reading } from './convention.js'
import { withoutBaseInAnyPage } from './base-path.js'
import { type Config, contentMounts, hasKind, type Mount, mountsAt, readConfig } from './hugo/config.js'
import { pageLinks, termIds } from './hugo/dialect.js'
import { Sections } from './hugo/lists.js'
import { type HugoState, refKey } from './hugo/node.js'
import { shortcodes } from './hugo/shortcodes.js'
import { Tree } from './hugo/tree.js'
import { FOREIGN_FIELDS } from './pages.js'
import { addressOf, fieldsAt, listOf, textOf, textsOf } from './settings.js'

function languageOptions({ languages }: Config): SiteOptions {
  const [{ code, prefix, settings }] = languages
  if (languages.length === 1 && prefix === '') {
    const tag = textOf(settings.locale ?? settings.languagecode)?.replace('_', '-') ?? code
    return { language: /^[a-z]{2,3}(-[a-z\d]{2,8})*$/i.test(tag) ? tag : code }
  }
  return {
    languages: languages.map((language) => language.code),
    defaultLanguage: code,
    prefixDefaultLanguage: prefix !== '',
    fallbackLanguage: false,
  }
}

/** The top of the menu `main`, for the header. */
function addLinks({ state }: Context<HugoState>, { languages: [{ code, settings }] }: Config): void {
  const entries = listOf(fieldsAt(settings.menus ?? settings.menu).main).map((entry) => fieldsAt(entry))
  entries.sort((a, b) => (Number(a.weight) || Number.MAX_VALUE) - (Number(b.weight) || Number.MAX_VALUE))
  const links = entries.flatMap(({ name, url, pageref, parent }) => {
    const page = !(pageref ?? url)
      ? undefined
      : state.refs?.[refKey(code, path.posix.join('/', textOf(pageref ?? url) ?? '').replace(/(?<=.)\/$/, ''))]
    const given = textOf(url)
    const target = page?.url ?? given?.replace(/^\/?/, EXTERNAL_URL.test(given) ? '$&' : '/')
    const title = textOf(name) ?? page?.title
    return parent === undefined && target && title ? { title, url: target } : []
  })
  if (links.length > 0) state.site = { links, ...state.site }
}

/** Reads a Hugo project: its config, its tree of content, and the shortcodes in its pages. */
export function read(reading: Reading): Convention {
  const config = readConfig(reading)
  const [language] = config.languages
  const { settings } = language
  const params = fieldsAt(settings, 'params')
  const mounts = contentMounts(config, reading.content)
  const statics = mountsAt(config, 'static')
  const tree = new Tree(config)
  const sections = new Map<string | undefined, Sections>()
  const url = addressOf(settings.baseurl, config.base, reading)
  const others = Object.keys(reading.options?.shortcodes ?? {})
  const templates = reading.options?.templates ?? 'templates'

  const sourceOf = (mount: Mount): PageFolder => ({
    folder: mount.folder,
    ignore: mount.ignore,
    plainFields: FOREIGN_FIELDS,
    arrange: (pages, context) => tree.arrange(pages, mount, context),
    copyTo: (name, context) => tree.copyTo(name, mount, context),
  })

  function addSections(context: Context<HugoState>): void {
    for (const each of config.languages) sections.set(each.code, new Sections(tree, each, context))
    for (const each of sections.values()) each.addPages()
    addLinks(context, config)
  }

  const goldmark = fieldsAt(settings, 'markup', 'goldmark')
  const hasFeed = hasKind(language, 'rss')
  return {
    sources: mounts.map(sourceOf) as Convention['sources'],
    static: statics.length > 0 ? [] : textsOf(settings.staticdir ?? 'static'),
    options: {
      title: textOf(settings.title),
      description: textOf(params.description),
      author: valueAsText([params.author ?? settings.author].flat()[0]) || undefined,
      url,
      ...languageOptions(config),
      timeZone: textOf(settings.timezone),
      future: flagOf(settings.buildfuture) ?? false,
      drafts: flagOf(settings.builddrafts),
      data: textOf(settings.datadir) ?? 'data',
      taxonomies: false,
      feed: hasFeed && (url === undefined ? undefined : { path: '/index.xml', format: 'rss' }),
      sitemap: hasKind(language, 'sitemap') && undefined,
      navigation: (_, code) => sections.get(code ?? language.code)?.navigation() ?? [],
      indexes: 'home',
      markdown: {
        links: 'all',
        mathBrackets: flagOf(fieldsAt(goldmark, 'extensions', 'passthrough').enable),
        extensions: [
          shortcodes({ config, mounts, templates, others }),
          ...withoutBaseInAnyPage(config.base),
          pageLinks(language.code),
          ...(flagOf(fieldsAt(goldmark, 'parser').autodefinitiontermid) ? [termIds] : []),
        ],
      },
    },
    site: { footer: textOf(settings.copyright) },
    middlewares: [...statics.map(({ folder, target }) => copy({ [folder]: target || '.' })), addSections],
  }
}
