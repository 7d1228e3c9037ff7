import path from 'node:path'
import type { ConfigureOptions } from 'nunjucks'
import type { BaseContext } from '../../contracts/context.js'
import { type Diagnostic, isPenstockError, messageOf, PenstockError, type Place } from '../../contracts/error.js'
import { forwardSlashes, isFile } from '../../base/paths.js'
import { readText } from '../../read/decode.js'
import { type Callback, compileTemplate, type RenderFunction } from './compile.js'
import { type TemplateSource } from './source.js'
import { type Frame, nunjucks, type OpenEnvironment, type Runtime } from './internals.js'
import { createRuntime } from './runtime.js'
import { type Resolver, Scope, type Surroundings } from './scope.js'

/** A compiled template, with the members that other compiled templates call. */
export interface Template {
  rootRenderFunc: RenderFunction
  blocks: Record<string, RenderFunction>
  render(variables: Resolver, frame: Frame, done: Callback<string>): void
  getExported(...values: [Callback<object>] | [Resolver, Frame, Callback<object>]): void
}

/** The outcome of looking for a name. `tried` ends with the file that was found, if one was. */
interface Search {
  tried: string[]
  warnings: Diagnostic[]
  template?: Template
  fault?: unknown
}

/**
 * Nunjucks for one build: it finds templates in `folders`, the first of which wins, decodes them as they were saved,
 * tells each page which files it needed, and gives each fault its file and line. Rendering is synchronous.
 */
export class TemplateEngine {
  /** Add filters, globals and extensions here. Render through the engine. */
  readonly environment: OpenEnvironment
  /** The code page of templates that are not UTF-8 or UTF-16. */
  encoding: string | undefined
  private readonly runtime: Runtime
  private readonly searches = new Map<string, Search>()
  private readonly names = new Map<string, string>()
  private readonly places: Place[] = []
  /** The environment again, on which compiled code notes which of `places` is running. */
  private readonly cursor: { place: number }
  private outside!: Surroundings

  constructor(
    private readonly folders: readonly string[],
    options: ConfigureOptions = {},
    print?: (value: unknown) => unknown,
  ) {
    this.runtime = createRuntime(print)
    const environment = new (nunjucks().Environment)([], { ...options })
    this.environment = this.cursor = Object.assign(environment, {
      getTemplate: this.getTemplate.bind(this) as unknown,
      place: -1,
      at: (place: number, evaluate: () => unknown): unknown => {
        const before = this.cursor.place
        this.cursor.place = place
        const value = evaluate()
        this.cursor.place = before
        return value
      },
    })
  }

  /** The template of this name, if there is one. The page depends on every file that was tried. */
  find(name: string, context: BaseContext): Template | undefined {
    let search = this.searches.get(name)
    if (!search) this.searches.set(name, (search = this.search(name)))
    for (const file of search.tried) context.depend(file)
    for (const warning of search.warnings) context.warn(warning)
    if (search.fault) throw search.fault
    return search.template
  }

  /** Compiles text that is not a file in the folders, such as a page's body. */
  compile(source: TemplateSource): Template {
    const { root, ...parts } = compileTemplate(source, this.environment, this.places)
    const template: Template = {
      rootRenderFunc: root as RenderFunction,
      blocks: Object.fromEntries(Object.entries(parts).map(([name, block]) => [name.slice('b_'.length), block])),
      render: (variables, frame, done) => done(null, this.run(template, variables, frame.push(true)).html),
      getExported: (...values) => {
        const [variables, frame, done] = values.length === 1 ? [undefined, undefined, values[0]] : values
        done(null, this.run(template, variables, frame?.push()).scope.getExported())
      },
    }
    return template
  }

  /** Renders a template from `find` or `compile`. */
  render(template: Template, outside: Surroundings): string {
    const before = this.outside
    this.outside = outside
    try {
      return this.run(template, outside.variables).html
    } catch (error) {
      throw placed(error, this.places[this.cursor.place])
    } finally {
      this.outside = before
    }
  }

  private run(
    template: Template,
    variables?: Resolver,
    frame = new this.runtime.Frame(),
  ): { html: string; scope: Scope } {
    const before = this.cursor.place
    const scope = new Scope(this.environment, this.outside, variables)
    let html: string | undefined
    for (const name in template.blocks) scope.addBlock(name, template.blocks[name] as RenderFunction)
    frame.topLevel = true
    template.rootRenderFunc(this.environment, scope, frame, this.runtime, (error, result) => {
      if (error) throw error
      html = result
    })
    if (html === undefined) throw new Error('An extension is asynchronous. Fetch what it needs in a middleware.')
    this.cursor.place = before
    return { html, scope }
  }

  private search(name: string): Search {
    const search: Search = { tried: [], warnings: [] }
    const inside = path.posix.normalize(name.replaceAll('\\', '/')).replace(/^\/+/, '')
    if (inside.startsWith('../') || inside.includes('\0')) return search
    try {
      for (const folder of this.folders) {
        const file = forwardSlashes(path.join(folder, inside))
        search.tried.push(file)
        if (!isFile(file)) continue
        this.names.set(file, inside)
        search.template = this.compile({
          file,
          text: readText(file, (warning) => search.warnings.push(warning), this.encoding),
        })
        break
      }
    } catch (fault) {
      search.fault = fault
    }
    return search
  }

  /** What `include`, `import` and `extends` call. */
  private getTemplate(wanted: unknown, _: boolean, from: string, optional: boolean, done: Callback<Template>): void {
    if (wanted === undefined || wanted === null) throw new Error('The name of the template to use here has no value.')
    const given = String(wanted)
    const name = /^\.\.?\//.test(given) ? path.posix.join(this.names.get(from) ?? 'text', '..', given) : given
    const template = this.find(name, this.outside.context)
    if (template) done(null, template)
    else if (optional) done(null, { render: (_names, _frame, finish) => finish(null, '') } as Template)
    else {
      const reason = `The template "${given}" is not in ${this.folders[0]}. Create it, or correct the name.`
      throw new PenstockError('TEMPLATE_NOT_FOUND', reason)
    }
  }
}

function placed(error: unknown, place: Place | undefined): PenstockError {
  if (isPenstockError(error)) {
    return error.file === undefined ? new PenstockError(error.code, error.reason, { ...place, cause: error }) : error
  }
  const reason = messageOf(error)
    .replace(/^(filter|test) not found: (.*)/, 'There is no $1 "$2". Check its spelling.')
    .replace(/^Maximum call stack size exceeded/, 'A template or macro uses itself without end. Break the loop.')
  return new PenstockError('TEMPLATE_ERROR', reason, { ...place, cause: error })
}
