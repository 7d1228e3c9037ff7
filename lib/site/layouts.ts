import fs from 'node:fs'
import { GENERATED_READER } from '../../middlewares/collections/list-html.js'
import type { Context } from '../contracts/context.js'
import type { ContentState } from '../contracts/page.js'
import { decode } from '../read/decode.js'
import { walk } from '../read/walk.js'

/** What a project's own templates cover. */
export interface OwnTemplates {
  folder: string
  /** Their names, without those that only replace a part of the theme. */
  names: Set<string>
  /** Whether the theme renders any page, since there is no default template or one builds on the theme. */
  usesTheme: boolean
  /** Whether any of them can show a page's list. */
  showsLists: boolean
}

/** Looks through the project's templates, so that the site gets nothing that they would never show. */
export function surveyTemplates(folder: string, context: Context): OwnTemplates {
  context.depend(folder)
  const files = fs.existsSync(folder) ? [...walk(folder, { ignoreHidden: true })] : []
  const names = new Set(files.map(({ file }) => file).filter((file) => !file.startsWith('theme/')))
  const texts = files
    .filter(({ name }) => /\.(njk|nunjucks|html?)$/i.test(name))
    .map(({ path }) => decode(fs.readFileSync(path), path).text)
  const usesTheme = !names.has('default.njk') || texts.some((text) => /(extends|include)\s+["']theme\//.test(text))
  const showsLists = usesTheme || texts.some((text) => /\bpagination\b|\blisting\(/.test(text))
  return { folder, names, usesTheme, showsLists }
}

/**
 * Gives generated pages the project's `list.njk` and `404.njk`. In a project with no templates, pages written for
 * another theme lose their layouts, with one warning for them all.
 */
export function chooseLayouts(context: Context<ContentState>, { folder, names }: OwnTemplates): void {
  const unknown = new Set<string>()
  for (const page of Object.values(context.state.content)) {
    if (page.reader === GENERATED_READER && page.layout === undefined) {
      const usual = page.generated === '404' ? '404' : 'list'
      if (names.has(`${usual}.njk`)) page.layout = usual
    } else if (names.size === 0 && page.layout) {
      if (page.layout !== 'default' && page.layout !== 'default.njk') unknown.add(`"${page.layout}"`)
      page.layout = undefined
    }
  }
  if (unknown.size === 0) return
  const which = `${unknown.size === 1 ? 'layout' : 'layouts'} ${[...unknown].sort().join(', ')}`
  const message = `The built-in theme has no ${which}, and uses its own. To style those pages, add templates to ${folder}/.`
  context.warn({ code: 'UNKNOWN_LAYOUT', message })
}
