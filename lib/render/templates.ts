import path from 'node:path'
import { checkOptions, type OptionNames } from '../base/options.js'
import type { BaseContext, PageContext } from '../contracts/context.js'
import { isPenstockError, PenstockError, type Place } from '../contracts/error.js'
import { escapeHtml } from '../base/escape.js'
import type { ContentState, Page } from '../contracts/page.js'
import { signatureOf, signedLate } from '../base/signature.js'
import type { Rendered, Renderer } from '../contracts/stages.js'
import { decode } from '../read/decode.js'
import { placeOfField } from '../read/front-matter.js'
import { type DateFormat, formatDate } from './format-date.js'
import type { TemplateSource } from './nunjucks/source.js'
import { type Template, TemplateEngine } from './nunjucks/engine.js'
import { createCopier } from './nunjucks/own-copy.js'
import { printable, safeHtml } from './nunjucks/runtime.js'
import type { Resolver, Scope } from './nunjucks/scope.js'

type Filter = (...values: never[]) => unknown
type State = Partial<ContentState> & Record<string, unknown>

/** A Nunjucks extension. Nunjucks ships no types, so the published ones cannot import it. */
interface Extension {
  tags: string[]
  parse(parser: never, nodes: never, lexer: never): unknown
}

/** The options of `templates`. */
export interface TemplatesOptions {
  /** Filters by name. A page that calls one is rendered at every build, unless it is `cacheable`. */
  filters?: Record<string, Filter> | undefined
  /** Values and functions that every template and macro sees. */
  globals?: Record<string, unknown> | undefined
  /** Nunjucks extensions, which add tags, by name. */
  extensions?: Record<string, Extension> | undefined
  /** Remove the first newline after a tag. */
  trimBlocks?: boolean | undefined
  /** Remove the spaces before a tag at the start of a line. */
  lstripBlocks?: boolean | undefined
  /** Make it an error to print a value that is missing. */
  throwOnUndefined?: boolean | undefined
  /** The code page of templates that are not UTF-8 or UTF-16, such as `windows-1251`. */
  encoding?: string | undefined
  /** @internal Folders in which to look after the user's. */
  fallback?: readonly string[] | undefined
}

/** The names of those options. */
export const TEMPLATES_OPTIONS: OptionNames<TemplatesOptions> = {
  extensions: 'unchecked',
  filters: true,
  globals: true,
  trimBlocks: true,
  lstripBlocks: true,
  throwOnUndefined: true,
  fallback: true,
  encoding: true,
}

const DEFAULT = 'default.njk'

/** Renders each page with the Nunjucks template in `folder` that its `layout` names, or else with `default.njk`. */
export function templates<SiteState extends object = object>(
  folder = 'templates',
  options: TemplatesOptions = {},
): Renderer<SiteState> {
  const dialect = dialectOf(folder, options)

  function render(route: string, state: State, context: PageContext): Rendered {
    const page = state.content?.[route]
    const layout = page?.layout
    if (layout === '') return (page as Page).content
    const apply = context.layouts[layout ?? 'default'] ?? templateFor(page, state, context)
    try {
      return apply(context)
    } catch (error) {
      // A default template may count on fields that all of its author's pages have, and that a generated page lacks.
      const isUnasked = options.fallback && layout === undefined && page?.generated && page.file === undefined
      if (!isUnasked || !isPenstockError(error) || !/^(TEMPLATE|COMPONENT)_ERROR$/.test(error.code)) throw error
      return plainPage(page, error, context)
    }
  }

  /** Finds and compiles a page's template, and gives the function that renders it. */
  function templateFor(page: Page | undefined, state: State, context: PageContext): () => Rendered {
    const { route } = context
    const layout = page?.layout
    const engine = context.once(render, () => createEngine(folder, options, context))
    const template = findLayout(engine, layout, context)
    if (!template) throw missingLayout(folder, page, context)
    const variables = (name: string): unknown => variableOf(name, route, page, state)
    return () => engine.render(template, { context, variables, globals: dialect.globalsFor(engine, context) })
  }

  const setup = (context: BaseContext): void => {
    checkOptions(context, 'templates()', options, TEMPLATES_OPTIONS)
    context.watch(folder)
  }
  return signedLate(Object.assign(render, { setup }), dialect.describe) as unknown as Renderer<SiteState>
}

/** A template that is not in the folder of templates. With `escape`, printed values are escaped for HTML and XML. */
export type TemplateText = TemplateSource & { escape: boolean }

/** Makes a function that renders a page's own text as `templates` would a layout, except that `content` is empty. */
export function textRenderer(
  folder: string,
  options: TemplatesOptions,
): (source: TemplateText, page: Page, context: BaseContext) => string {
  const dialect = dialectOf(folder, options)
  const keys = { escaped: {}, plain: {} }

  function render(source: TemplateText, page: Page, shownIn: BaseContext): string {
    // A feed asks for a page's content outside any page, and helpers need a route.
    const context: PageContext =
      'route' in shownIn ? shownIn : Object.assign(Object.create(shownIn), { route: page.route })
    const { engine, compiled } = context.once(source.escape ? keys.escaped : keys.plain, () => ({
      engine: createEngine(folder, options, context, source.escape),
      compiled: new Map<string, Template>(),
    }))
    const template = compiled.get(source.file) ?? engine.compile(source)
    compiled.set(source.file, template)
    const variables = (name: string): unknown =>
      name === 'content' ? '' : variableOf(name, page.route, page, context.state)
    return engine.render(template, { context, variables, globals: dialect.globalsFor(engine, context) })
  }

  return signedLate(render, dialect.describe)
}

/** What the options mean for the cache. `describe` must be called before a page that may be kept is rendered. */
function dialectOf(
  folder: string,
  options: TemplatesOptions,
): { describe(): unknown[]; globalsFor(engine: TemplateEngine, context: PageContext): Resolver } {
  const { filters = {}, globals = {}, ...settings } = options
  let untrackedGlobals = new Set<string>()

  function globalsFor(engine: TemplateEngine, context: PageContext): Resolver {
    const shared = engine.environment.globals
    let copyOf: ((value: unknown) => unknown) | undefined
    return (name) => {
      if (untrackedGlobals.has(name)) context.untracked(`the global ${name}`)
      else if (Object.hasOwn(globals, name)) {
        // What a page changed in a shared value would be missing whenever that page is not rendered again.
        copyOf ??= createCopier()
        return copyOf(shared[name])
      }
      if (Object.hasOwn(shared, name)) return shared[name]
      return Object.hasOwn(context.helpers, name) ? context.helpers[name]?.bind(undefined, context) : undefined
    }
  }

  function describe(): unknown[] {
    const signatures = (group: object): [string, string | undefined][] =>
      Object.entries(group).map(([name, item]) => [name, signatureOf(item)])
    const ofGlobals = signatures(globals)
    untrackedGlobals = new Set(ofGlobals.filter(([, signature]) => signature === undefined).map(([name]) => name))
    return ['templates', folder, settings, signatures(filters), ofGlobals]
  }

  return { describe, globalsFor }
}

function plainPage(page: Page, { reason, file, line }: PenstockError, context: BaseContext): Rendered {
  const ending = file?.endsWith('x') ? 'tsx' : 'njk'
  const own = `${page.generated === '404' ? '404' : 'list'}.${ending}`
  const message = `This template fails on a generated page, which is left plain. Add ${own}, or mend this: ${reason}`
  context.warn({ code: 'PLAIN_PAGE', message, file, line })
  return { html: `<h1>${escapeHtml(page.title)}</h1>\n${page.content}`, state: { title: page.title } }
}

function createEngine(
  folder: string,
  options: TemplatesOptions,
  context: BaseContext,
  autoescape = true,
): TemplateEngine {
  const { trimBlocks, lstripBlocks, throwOnUndefined, fallback = [] } = options
  const engine = new TemplateEngine([folder, ...fallback], {
    autoescape,
    trimBlocks,
    lstripBlocks,
    throwOnUndefined,
  })
  engine.encoding = options.encoding ?? ((context.state as State).site?.encoding as string | undefined)
  const { filters, globals } = engine.environment
  for (const [name, helper] of Object.entries(context.helpers)) {
    filters[name] ??= function (this: Scope, ...values) {
      return helper(this.context as PageContext, ...values)
    }
  }
  const { string } = filters as { string: (value: unknown) => unknown }
  filters.string = (value) => string(printable(value))
  filters.date = dateFilter
  for (const [name, filter] of Object.entries(options.filters ?? {})) filters[name] = watched(name, filter)
  Object.assign(globals, options.globals)
  for (const [name, extension] of Object.entries(options.extensions ?? {}))
    engine.environment.addExtension(name, extension)
  return engine
}

function watched(name: string, filter: Filter): Filter {
  const isTracked = signatureOf(filter) !== undefined
  return function (this: Scope, ...values) {
    if (!isTracked) this.context.untracked(`the filter ${name}`)
    const result = filter.apply(this, values)
    if (!(result instanceof Promise)) return result
    result.catch(() => 'The build fails with the error below, whatever the promise does.')
    throw new Error(`The filter "${name}" is asynchronous. Fetch what it needs in a middleware, into the state.`)
  }
}

function dateFilter(this: Scope, value: unknown, format: DateFormat = 'long', language?: string): string {
  const { route, state } = this.context as unknown as PageContext<State>
  const timeZone = value instanceof Date ? undefined : state.site?.timeZone
  return formatDate(
    value,
    format,
    language ?? state.content?.[route]?.language ?? state.site?.language ?? 'en',
    timeZone,
  )
}

function variableOf(name: string, route: string, page: Page | undefined, state: State): unknown {
  if (name === 'page') return page
  if (name === 'content') return safeHtml(page?.content ?? '')
  if (name === 'site') return state.site ?? {}
  if (page && (name === 'title' || name === 'date')) return page[name]
  const field = page?.data[name]
  if (field !== undefined) return field
  const shared = state[name]
  if (shared !== undefined) return shared
  return name === 'route' ? route : name === 'pages' ? state.content : undefined
}

function fileNameOf(layout: string): string {
  return /\.(njk|nunjucks|html?|xml|txt|json)$/i.test(layout) ? layout : `${layout}.njk`
}

function findLayout(engine: TemplateEngine, layout: string | undefined, context: BaseContext): Template | undefined {
  if (layout === undefined) return engine.find(DEFAULT, context)
  return engine.find(fileNameOf(layout), context) ?? (layout.includes('.') ? engine.find(layout, context) : undefined)
}

function missingLayout(folder: string, page: Page | undefined, context: BaseContext): PenstockError {
  const layout = page?.layout
  const file = path.posix.join(folder, layout === undefined ? DEFAULT : fileNameOf(layout))
  const reason =
    layout === undefined
      ? `There is no ${file}, which pages without a layout use. Create it, or give the page a layout.`
      : `The layout "${layout}" has no template in ${folder}. Create ${file}, or correct the name.`
  return new PenstockError('TEMPLATE_NOT_FOUND', reason, placeOfLayout(page, context))
}

function placeOfLayout(page: Page | undefined, context: BaseContext): Place {
  if (page?.file === undefined) return {}
  const { file, digest, layout } = page
  if (digest === undefined || layout === undefined || page.text !== undefined) return { file, line: 1 }
  const { text } = decode(context.reread(file, digest), file)
  return { file, ...placeOfField(text, typeof page.data.layout === 'string' ? 'layout' : 'template') }
}
