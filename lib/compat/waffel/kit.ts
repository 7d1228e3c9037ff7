import fs from 'node:fs'
import path from 'node:path'
import { throwFaults, tryEach } from '../../pages/fields.js'
import type { BaseContext, Context } from '../../contracts/context.js'
import { PenstockError } from '../../contracts/error.js'
import { type ContentState } from '../../contracts/page.js'
import { createPage } from '../../base/page.js'
import { projectPath } from '../../base/paths.js'
import { destinationOf } from '../../base/route.js'
import type { Middleware } from '../../contracts/stages.js'
import type { Kit } from '../../kit/kit.js'
import { penstock } from '../../site/penstock.js'
import { createIndenter } from './indent.js'
import type { Options } from './options.js'
import type { PlannedPage } from './plan.js'
import { type Instance, readSite, type Site } from './site.js'
import { placeIn, type Structure } from './structure.js'
import { fieldOf, type Fields } from './values.js'
import { Views } from './views.js'

/** The state of a Waffel site's kit. */
export interface WaffelState extends ContentState {
  /** @internal */
  waffel: Site
}

/** What a kit is made from. */
export interface Project {
  instance: Instance
  /** Data to lay over what is on disk. */
  data: Fields
  /** Whether the user asked for the sitemap, which makes a missing view an error. */
  needsSitemap: boolean
  /** Called at the start of each build, for the structure file as it is then. */
  start(warn: BaseContext['warn']): Promise<Structure>
}

/** What renders the pages of one build on one thread. */
interface Printer {
  views: Views
  pages: Map<string, PlannedPage>
  print(page: PlannedPage, context: BaseContext): string
}

/** Maps a Waffel site onto the engine. */
export function kitOf(project: Project): Kit<WaffelState> {
  const { instance } = project
  const printerOf = (site: Site, context: BaseContext): Printer =>
    context.once(project, () => createPrinter(site, instance, context))

  const addPages: Middleware<WaffelState> = async (typed) => {
    const { state } = typed
    const context = typed as unknown as Context
    const { structureFile, dataFolder, viewFolder, localesFolder } = instance.options
    for (const source of [structureFile, dataFolder, viewFolder, localesFolder]) context.watch(source)
    const structure = await project.start(context.warn)
    const site = (state.waffel = readSite(instance, structure, project.data, context.warn))
    const { views, print } = printerOf(site, context)
    checkViews(site, views, instance.options, context)
    checkClashes(site)
    state.content ??= {}
    for (const planned of site.pages) {
      const { destination, page, item, source: file = structure.file } = planned
      const route = `/${destination}`
      // To the engine, a route with an extension that it does not know is a folder.
      if (destinationOf(route) === route) {
        const title = String(fieldOf(item, 'title') ?? page.name)
        state.content[route] = createPage(context, { route, title, file })
      } else context.emit({ destination, origin: file, contents: () => print(planned, context) })
    }
    addSitemap(project, views, context)
  }

  return penstock()
    .html('')
    .use(addPages)
    .render((route, state, pageContext) => {
      const context = pageContext as unknown as BaseContext
      const { pages, print } = printerOf(state.waffel, context)
      const page = pages.get(route)
      return page ? print(page, context) : (state.content[route]?.content ?? '')
    })
}

function createPrinter(site: Site, instance: Instance, { settings, warn }: BaseContext): Printer {
  const address = settings.url === undefined ? {} : { domain: settings.url.replace(/\/+$/, ''), basePath: '' }
  const options = { ...instance.options, ...address }
  const views = new Views(site, options, instance)
  const indent = createIndenter(options, warn)
  return {
    views,
    pages: new Map(site.pages.map((page) => [`/${page.destination}`, page])),
    print(page, context) {
      const text = views.renderPage(page, context)
      return page.destination.endsWith('.html') ? indent(text) : text
    },
  }
}

/** Finds each missing view before any page asks for it, so that the error can name the line that does. */
function checkViews({ structure, pages }: Site, views: Views, { templateExt }: Options, context: BaseContext): void {
  const used = new Set(pages.map(({ page }) => page.name))
  tryEach(structure.definitions, 'TEMPLATE_ERROR', ({ name, keys, trail }) => {
    const place = (): object => placeIn(structure, [...trail, 'template'])
    if (used.has(name)) views.find(keys.template + templateExt, context, place)
  })
}

/** The engine's registry sees only one page at each route, and cannot name a group. */
function checkClashes({ pages, structure }: Site): void {
  const describe = ({ page, source }: PlannedPage): string =>
    source ?? `the page "${page.name}"${page.group ? ` for ${JSON.stringify(page.group)}` : ''}`
  const holders = new Map<string, PlannedPage>()
  const faults = pages.flatMap((page) => {
    const holder = holders.get(page.destination)
    holders.set(page.destination, holder ?? page)
    if (holder === undefined) return []
    const reason = `Both ${describe(holder)} and ${describe(page)} would be written to ${page.destination}. Change one of them.`
    return new PenstockError('ROUTE_CLASH', reason, { file: page.source ?? structure.file })
  })
  throwFaults(faults)
}

function addSitemap({ instance, needsSitemap }: Project, views: Views, context: Context): void {
  const { sitemap, sitemapName, viewFolder } = instance.options
  if (!sitemap) return
  const file = projectPath(path.join(viewFolder, sitemapName))
  if (fs.existsSync(file)) {
    return context.emit({ destination: sitemapName, origin: file, contents: () => views.renderSitemap(context) })
  }
  const message = 'There is no such view, so no sitemap can be made. Create it, or set sitemap: false.'
  if (needsSitemap) throw new PenstockError('TEMPLATE_NOT_FOUND', message, { file })
  context.warn({ code: 'NO_SITEMAP', message, file })
}
