import path from 'node:path'
import {
  type ContentState,
  type Context,
  isFile,
  isFolder,
  type Page,
  type PageContext,
  PenstockError,
  projectPath,
  signed,
  type SiteData,
  walk,
} from '../../lib/plugin.js'
import { markup, modulesOf, preact } from './preact.js'
import { renderElements } from './render.js'

/** What a TSX layout is given. */
export interface LayoutProps<State extends object = ContentState> {
  page: Page
  site: SiteData
  /** The page's content. */
  children: object
  /** The whole state, with `collections` and `data`. */
  state: State
  /** The functions that Nunjucks templates have, such as `asset` and `t`. */
  helpers: Record<string, (...values: unknown[]) => string>
}

const ENDING = /\.[jt]sx$/

/** Makes each TSX or JSX file in a folder a layout, by its path with and without the ending. */
export function addLayouts(folder: string, context: Context): void {
  context.watch(folder)
  if (!isFolder(folder)) return
  for (const entry of walk(folder, { ignoreHidden: true })) {
    if (!ENDING.test(entry.file)) continue
    const file = projectPath(path.join(folder, entry.file))
    const name = entry.file.replace(ENDING, '')
    const layout = signed((page: PageContext) => renderLayout(file, page), 'component', file)
    context.layouts[entry.file] = layout
    // A Nunjucks template keeps its name, so that adding a component beside it changes no page.
    if (isFile(file.replace(ENDING, '.njk'))) {
      const message = `The layout "${name}" is ${name}.njk, not this file. Remove that, or write "layout: ${entry.file}".`
      context.notice({ code: 'TWO_LAYOUTS', message, file })
    } else {
      context.layouts[name] = layout
    }
  }
}

function renderLayout(file: string, context: PageContext): string {
  const layout = modulesOf(context).require(file, context.depend).default
  if (typeof layout !== 'function') {
    const reason = 'A layout must export a component, as in "export default ({ page, children }) => <html>…</html>".'
    throw new PenstockError('BAD_LAYOUT', reason, { file })
  }
  const state = context.state as Partial<ContentState>
  const page = state.content?.[context.route]
  const props = { page, site: state.site ?? {}, state, helpers: helpersOf(context) }
  const children = markup([page?.content ?? ''])
  const html = renderElements(() => preact().h(layout, props, children), file, context)
  return /^<html[\s>]/i.test(html) ? `<!DOCTYPE html>\n${html}` : html
}

function helpersOf(context: PageContext): Record<string, unknown> {
  const bound = Object.entries(context.helpers).map(([name, helper]) => {
    const call = (...values: never[]): unknown => {
      const result = helper(context, ...values)
      // A helper marks text that is HTML by giving it as an object.
      return result instanceof String ? markup([result.toString()]) : result
    }
    return [name, call]
  })
  return Object.fromEntries(bound)
}
