import fs from 'node:fs'
import path from 'node:path'
import { copy } from '../../../middlewares/copy.js'
import { escapeXml } from '../../pages/xml.js'
import { splitSitemap } from '../../../middlewares/sitemap.js'
import { minify } from '../../../transforms/minify.js'
import { writeFiles } from '../../../writers/write-files.js'
import type { Context } from '../../contracts/context.js'
import { PenstockError } from '../../contracts/error.js'
import { projectPath } from '../../base/paths.js'
import type { Report } from '../../contracts/report.js'
import type { Kit } from '../../kit/kit.js'
import { penstock } from '../../site/penstock.js'
import { printWarning } from '../../site/print-warning.js'
import { addressOf } from './head.js'
import { jsonPages, type JsonPagesOptions, type JsonPagesState, renderJsonPages } from './json-pages.js'

/** The options of `createKit`. */
export interface SiteBuilderOptions extends JsonPagesOptions {
  /** The folder that holds `templates/` and the rest. The default is `src`. */
  srcDir?: string | undefined
}

/** The kit of a site-builder project. Give it any writer, or export it from a Penstock config. */
export function createKit({ srcDir = 'src', ...options }: SiteBuilderOptions = {}): Kit<JsonPagesState> {
  if (typeof srcDir !== 'string') throw new PenstockError('BAD_OPTION', 'srcDir must be the path of a folder.')
  const folder = projectPath(srcDir)
  const kit = penstock()
    .use(jsonPages(folder, options))
    .use((context) => copyFolders(folder, context as unknown as Context))
    .use((context) => addCrawlerFiles(folder, context))
    .render(renderJsonPages())
  return options.prod === false ? kit : kit.transform(minify)
}

/** Builds a site-builder project. When it resolves, `publicDir` holds the site and nothing else. */
export async function buildTemplates({
  publicDir = 'public',
  ...options
}: SiteBuilderOptions & { publicDir?: string } = {}): Promise<Report> {
  const report = await createKit(options).output(writeFiles(publicDir, { clean: true }), { cache: false })
  report.warnings.forEach(printWarning)
  return report
}

async function copyFolders(folder: string, context: Context): Promise<void> {
  for (const name of ['assets', 'data', 'scripts', 'stylesheets']) context.depend(path.join(folder, name))
  const present = ['assets', 'data'].filter((name) => fs.existsSync(path.join(folder, name)))
  await copy(Object.fromEntries(present.map((name) => [path.posix.join(folder, name), name])))(context)
}

function addCrawlerFiles(folder: string, context: Context<JsonPagesState>): void {
  const pages = Object.entries(context.state.jsonPages.pages)
  const siteDomain = context.settings.url ?? pages.find(([, { template }]) => template.domain)?.[1].template.domain
  const addresses = pages
    .filter(([route]) => route !== '/404.html')
    .map(([route, { template }]) =>
      addressOf(context.settings.url ?? template.domain ?? siteDomain, template.pathname ?? route),
    )
  const made = splitSitemap([...new Set(addresses)].map((address) => `<url><loc>${escapeXml(address)}</loc></url>\n`))
  const files = new Map<string, string | Buffer>(
    made.map((part, index) => [index === 0 ? 'sitemap.xml' : `sitemap-${index + 1}.xml`, part]),
  )
  const pointers = siteDomain ? [...files.keys()].map((name) => `Sitemap: ${addressOf(siteDomain, name)}\n`) : []
  files.set('robots.txt', `User-agent: *\nAllow: /\n${pointers.join('')}`)
  for (const [destination, contents] of files) {
    const source = path.posix.join(folder, 'assets', destination)
    context.emit({ destination, fallback: true, ...(fs.existsSync(source) ? { source } : { contents }) })
  }
}
