import fs from 'node:fs'
import { GENERATED_READER } from '../pages/list-html.js'
import type { Context } from '../contracts/context.js'
import type { ContentState } from '../contracts/page.js'
import { isFolder } from '../base/paths.js'
import { isMarkdown } from '../read/names.js'
import { readText } from '../read/decode.js'
import { walk } from '../read/walk.js'
import { allPages } from '../pages/lists.js'
import { isLanding } from './landing.js'

const REFERENCE = /\b(?:extends|include|import|from)\s+["'](?:\.\/)?([^"']+)["']/g
const THEME = 'theme/page.njk'

/** What a project's own templates cover. */
export interface OwnTemplates {
  folder: string
  /** Their names. */
  names: Set<string>
  /** Whether the theme renders any page, since there is no default template or one builds on the theme. */
  usesTheme: boolean
  /** Whether a layout shows a page's list, itself or through what it extends or includes. */
  showsList(layout: string | undefined): boolean
}

/** The files that a layout's name can mean, the strongest first. */
function filesOf(layout: string): string[] {
  return ['njk', 'tsx', 'jsx'].map((ending) => `${layout}.${ending}`)
}

function hasLayout(files: { has(file: string): boolean }, layout: string): boolean {
  return filesOf(layout).some((file) => files.has(file))
}

/** Whether a folder holds Markdown and no template, as a manual's chapter on templates does. */
export function holdsOnlyPages(folder: string): boolean {
  const names = isFolder(folder) ? Array.from(walk(folder, { ignoreHidden: true }), ({ name }) => name) : []
  return names.some(isMarkdown) && !names.some((name) => /\.(njk|nunjucks|html?|[jt]sx)$/i.test(name))
}

/** Looks through the project's templates, so that the site gets nothing that they would never show. */
export function surveyTemplates(folder: string, context: Context): OwnTemplates {
  context.watch(folder)
  const files = fs.existsSync(folder) && !holdsOnlyPages(folder) ? [...walk(folder, { ignoreHidden: true })] : []
  const templates = files.filter(({ name }) => /\.(njk|nunjucks|html?|[jt]sx)$/i.test(name))
  const texts = new Map(templates.map(({ file, path }) => [file, readText(path)]))
  const referencesOf = (text = ''): string[] => Array.from(text.matchAll(REFERENCE), (match) => match[1] as string)

  function showsList(layout = 'default'): boolean {
    if (texts.size === 0 || (layout === 'default' && !hasLayout(texts, layout))) return layout !== ''
    const reached = new Set([layout, filesOf(layout).find((file) => texts.has(file)) ?? layout])
    for (const name of reached) for (const next of referencesOf(texts.get(name))) reached.add(next)
    const all = [...reached].map((name) => texts.get(name)).join('\n')
    return reached.has(THEME) || /\blisting\(/.test(all) || (/\bpagination\b/.test(all) && /\bitems\b/.test(all))
  }

  const usesTheme =
    !hasLayout(texts, 'default') || [...texts.values()].some((text) => referencesOf(text).includes(THEME))
  return { folder, names: new Set(files.map(({ file }) => file)), usesTheme, showsList }
}

/**
 * Gives generated pages the project's `list.njk` and `404.njk`. In a project with no templates, pages written for
 * another theme lose their layouts, with one warning for them all.
 */
export function chooseLayouts(context: Context<ContentState>, { folder, names, showsList }: OwnTemplates): void {
  // Naming the default layout empties a list's `content`, which that layout would otherwise show a second time.
  const fallback = hasLayout(names, 'default') && showsList(undefined) ? 'default' : undefined
  const list = hasLayout(names, 'list') ? 'list' : fallback
  const notFound = hasLayout(names, '404') ? '404' : undefined
  const unknown = new Set<string>()
  for (const page of allPages(context.state)) {
    if (page.reader === GENERATED_READER && page.layout === undefined) {
      page.layout = page.generated === '404' ? notFound : list
    } else if (names.size === 0 && page.layout) {
      const isKnown = ['default', 'default.njk'].includes(page.layout) || (page.layout === 'home' && isLanding(page))
      if (!isKnown) unknown.add(`"${page.layout}"`)
      page.layout = undefined
    }
  }
  if (unknown.size === 0) return
  const which = `${unknown.size === 1 ? 'layout' : 'layouts'} ${[...unknown].sort().join(', ')}`
  const message = `The built-in theme has no ${which}, and uses its own. To style those pages, add templates to ${folder}/.`
  context.warn({ code: 'UNKNOWN_LAYOUT', message })
}
