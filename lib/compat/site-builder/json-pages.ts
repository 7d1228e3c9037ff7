import path from 'node:path'
import type { Context } from '../../contracts/context.js'
import { PenstockError } from '../../contracts/error.js'
import { type ContentState } from '../../contracts/page.js'
import { createPage } from '../../base/page.js'
import type { Middleware, Renderer } from '../../contracts/stages.js'
import { renderDocument } from './document.js'
import { inherit, type TemplateSource } from './inherit.js'
import { originOf, survey } from './library.js'
import { listOf, own } from './merge.js'
import { libraryOf, placeOf, type Project, readProject, readTemplates } from './project.js'
import { publishResources } from './publish.js'
import type { Template } from './types.js'

/** The options of `jsonPages`. */
export interface JsonPagesOptions {
  /** Minify. Widgets see it as `env.prod`. The default is `true`. */
  prod?: boolean | undefined
  /** What the URLs of local files start with. The default is `/`. */
  assetsOrigin?: string | undefined
  /** Put each page at its `pathname`. By default it goes to its template's file name, with `.html`. */
  usePathnames?: boolean | undefined
}

/** The state that `jsonPages()` adds. */
export interface JsonPagesState extends ContentState {
  /** @internal */
  jsonPages: { project: Project; pages: Record<string, { template: Template; hasBody: boolean }> }
}

/**
 * Adds the pages in `folder`/templates to `state.content`, and bundles the scripts and stylesheets that they use. A page
 * that is there already becomes a JSON page too if its front matter has `extends`. Render them with `renderJsonPages`.
 */
export function jsonPages(folder: string = 'src', options: JsonPagesOptions = {}): Middleware<JsonPagesState> {
  const { prod = true, usePathnames = false } = options
  return async (given) => {
    const context = given as unknown as Context
    context.depend(path.join(folder, 'widgets'))
    const { templates, findBase } = readTemplates(folder, context)
    const project = readProject(folder, { prod, assetsOrigin: originOf(options.assetsOrigin) }, context)
    const content = (given.state.content ??= {})
    const pages: JsonPagesState['jsonPages']['pages'] = {}
    const used = new Set<TemplateSource>()
    const resolve = async (source: TemplateSource): Promise<Template> => {
      const { template, chain } = await inherit(source, findBase)
      for (const link of chain) used.add(link)
      return template
    }

    for (const { route, title, data, file } of Object.values(content)) {
      if (data?.extends === undefined) continue
      pages[route] = { template: await resolve({ template: { pathname: route, ...data, title }, file }), hasBody: true }
    }
    for (const [name, source] of templates) {
      warnOfType(source, context)
      if (source.template.type !== 'page' || source.template.excluded === true) continue
      const { file } = source
      const template = await resolve(source)
      const pathname = checkedPathname(template, file)
      const route = usePathnames && pathname !== undefined ? pathname : `/${name}.html`
      const other = own(content, route)
      if (other && !other.generated) {
        throw new PenstockError(
          'ROUTE_CLASH',
          `This and ${other.file ?? 'another page'} are both the page ${route}. Move one of them.`,
          { file },
        )
      }
      content[route] = createPage(context, {
        route,
        file,
        title: String(template.title ?? template.name ?? name),
        data: template,
      })
      pages[route] = { template, hasBody: false }
    }
    for (const { template, file } of used) warnOfAnalytics(template, file, context)
    const roots = [...used].map(({ template, file }) => ({ definition: template, file, certain: true }))
    await publishResources((await survey(roots, libraryOf(project, context))).parts, project, context)
    given.state.jsonPages = { project, pages }
  }
}

/** Renders the pages that `jsonPages` found, and hands any other route to `otherwise`. */
export function renderJsonPages<State extends ContentState = ContentState>(
  otherwise?: Renderer<State>,
): Renderer<State> {
  return async (route, state, context) => {
    const found = (state as Partial<JsonPagesState>).jsonPages
    const entry = own(found?.pages, route)
    if (!found || !entry) {
      if (otherwise) return otherwise(route, state, context)
      const reason =
        'This is not a JSON page. Use jsonPages() in the kit, or give renderJsonPages() a renderer for other pages.'
      throw new PenstockError('UNKNOWN_TEMPLATE', reason, { file: state.content?.[route]?.file })
    }
    const page = state.content[route]
    const body = entry.hasBody ? page?.content : undefined
    return renderDocument({ template: entry.template, file: page?.file }, libraryOf(found.project, context), body)
  }
}

function checkedPathname({ pathname }: Template, file: string | undefined): string | undefined {
  if (pathname === undefined || pathname === null) return undefined
  if (typeof pathname === 'string' && !pathname.split(/[\\/]/).includes('..')) return pathname.replace(/^\/*/, '/')
  const reason = `The pathname ${JSON.stringify(pathname)} is not a path inside the site. Write one such as "/about".`
  throw new PenstockError('BAD_PATH', reason, placeOf(file, 'pathname'))
}

function warnOfType({ template: { type = 'base' }, file }: TemplateSource, context: Context): void {
  if (type === 'page' || type === 'base') return
  const message = `The type ${JSON.stringify(type)} is neither "page" nor "base", so this makes no page.`
  context.warn({ code: 'UNKNOWN_TYPE', message, ...placeOf(file, 'type') })
}

function warnOfAnalytics({ analytics }: Template, file: string | undefined, context: Context): void {
  if (listOf((analytics as { providers?: unknown } | undefined)?.providers).length === 0) return
  const message = 'The field "analytics" adds nothing to pages. Put the provider\'s script in "scripts".'
  context.warn({ code: 'UNUSED_FIELD', message, ...placeOf(file, 'analytics') })
}
