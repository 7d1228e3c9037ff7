import { isFolder, projectPath } from '../base/paths.js'
import type { Context } from '../contracts/context.js'
import type { ContentState } from '../contracts/page.js'
import type { Convention, PageFolder, Reading } from '../conventions/convention.js'
import { checkFrom } from '../conventions/names.js'
import { findTool, recognise } from '../conventions/recognise.js'
import { TOOLS } from '../conventions/tools.js'
import { allPages } from '../pages/lists.js'
import type { OwnTemplates } from '../theme/layouts.js'
import type { Folders } from './folders.js'
import type { SiteOptions } from '../conventions/site-options.js'

/** Another tool's project may well have folders with these names, for other ends. */
const OURS_OFF: SiteOptions = { static: false, assets: false, data: false, locales: false }

/** Tells a user who has added a config why the project is no longer read as it was. */
function noticeIgnored(context: Context): void {
  const found = findTool()
  if (found === undefined) return
  const message = `This looks like a project of ${TOOLS[found.name].title}. With a config, site() reads it as one only if you say so: add from: '${found.name}', or from: 'none'.`
  context.notice({ code: 'CONVENTIONS_OFF', message, file: found.marker })
}

/** Reads the project by the conventions of the tool that it follows, if it follows one. */
export async function readConvention(
  given: SiteOptions,
  isConfigured: boolean,
  context: Context,
): Promise<Convention | undefined> {
  const from = checkFrom(given.from, 'The option "from"')
  if (from === undefined && given.content !== undefined) return undefined
  if (from === undefined && isConfigured) noticeIgnored(context)
  const found = recognise(from, isConfigured)
  if (found === undefined) return undefined
  const reading: Reading = {
    marker: found.marker,
    content: given.content,
    options: given,
    watch: (file) => context.watch(file),
    warn: (warning) => context.warn(warning),
    notice: (notice) => context.notice(notice),
  }
  const { read } = await TOOLS[found.name].load()
  return read(reading)
}

/** The options of a build: the user's, and below them those of the convention. */
export function withConvention(own: SiteOptions, convention: Convention | undefined): SiteOptions {
  if (convention === undefined) return own
  const { options, sources } = convention
  const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined))
  const merged: SiteOptions = { ...OURS_OFF, ...options, ...given, content: sources[0].folder }
  const extensions = [options, own].flatMap(({ markdown }) => markdown?.extensions ?? [])
  merged.markdown = { ...options.markdown, ...own.markdown, extensions }
  if (options.collections) merged.collections = { ...options.collections, ...own.collections }
  if (typeof options.redirects === 'object' && typeof own.redirects === 'object') {
    merged.redirects = { ...options.redirects, ...own.redirects }
  }
  return merged
}

/** The folders of pages, each with the options of `content` that are only for it. */
export function sourcesOf(convention: Convention | undefined, folders: Folders, options: SiteOptions): PageFolder[] {
  if (convention === undefined) return [{ folder: folders.content, ignore: folders.ignore }]
  return convention.sources.map((source, index) => {
    const { arrange, copyTo, ignore = [] } = source
    const own = index === 0 ? folders.ignore : (options.ignore ?? [])
    return {
      ...source,
      ignore: [...own, ...ignore],
      copyTo: options.copyTo ?? copyTo,
      async arrange(pages, context) {
        const placed = (await arrange?.(pages, context)) ?? pages
        return options.arrange?.(placed, context) ?? placed
      },
    }
  })
}

/** Puts a convention's fields in `state.site`, below those of the site's data file. */
export function addSiteFields(fields: Record<string, unknown>): (context: Context<Partial<ContentState>>) => void {
  const known = Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined))
  return ({ state }) => {
    state.site = { ...known, ...state.site }
  }
}

/** A convention's static folders that exist, as `copy` takes them. */
export function staticFolders(convention: Convention | undefined, context: Context): string[] {
  const folders = (convention?.static ?? []).map(projectPath)
  for (const folder of folders) context.watch(folder)
  return folders.filter(isFolder)
}

/** Pages name the layouts of their tool's theme. Those that the project has no template for get the default one. */
export function dropForeignLayouts({ state }: Context<ContentState>, { names }: OwnTemplates): void {
  // Another program's templates may be in a folder of the same name.
  const ours = [...names].filter((name) => /\.(njk|nunjucks|[jt]sx)$/.test(name))
  const layouts = new Set(ours.flatMap((name) => [name, name.slice(0, name.lastIndexOf('.'))]))
  for (const page of allPages(state)) if (page.layout && !layouts.has(page.layout)) page.layout = undefined
}
