import fs from 'node:fs'
import path from 'node:path'
import type { BaseContext } from '../../contracts/context.js'
import { messageOf, PenstockError, toPenstockError } from '../../contracts/error.js'
import { lazy } from '../../base/package.js'
import { isThenable } from '../../base/promises.js'
import { isRecord } from '../../read/data.js'
import { type Template, TemplateEngine } from '../../render/nunjucks/engine.js'
import type { Surroundings } from '../../render/nunjucks/scope.js'
import { importConfig } from '../../loader/config.js'
import { interpolate } from './body.js'
import { type Config, pathIn, readConfig } from './config.js'
import { DATE_FILTERS, printDate } from './dates.js'
import { createDialect, type Marked } from './markdown.js'
import { bodyOf, placeIn, type SourcePage } from './pages.js'

const nunjucks = lazy<typeof import('nunjucks')>('nunjucks')

type Values = Record<string, unknown>

/** The functions that `site.js` exports. */
type Hooks = Partial<Record<'nunjucks' | 'json', (...values: unknown[]) => unknown>>

/** A project's config, hooks and templates, for one build. */
export class Project {
  readonly #engine: TemplateEngine
  readonly #createMarked = createDialect()

  private constructor(
    readonly config: Config,
    private readonly hooks: Hooks,
    private readonly script: string,
  ) {
    this.#engine = new TemplateEngine([config.directories.templates], config.nunjucks, printDate)
    Object.assign(this.#engine.environment.filters, DATE_FILTERS)
  }

  /** Reads `config.yml` and runs `site.js` afresh. */
  static async open(folder: string, context: BaseContext): Promise<Project> {
    context.watch(pathIn(folder, 'config.yml'))
    const config = readConfig(folder)
    for (const source of config.sources) context.watch(source)
    for (const warning of config.warnings) context.warn(warning)
    const file = pathIn(folder, 'site.js')
    const hooks = fs.existsSync(file) ? await importConfig(path.resolve(file), { onFile: context.depend }) : {}
    if (!isRecord(hooks) || [hooks.nunjucks, hooks.json].some((hook) => hook && typeof hook !== 'function')) {
      const reason = 'This file must export an object of functions, as in "module.exports = { nunjucks }".'
      throw new PenstockError('BAD_CONFIG', reason, { file })
    }
    return new Project(config, hooks, file)
  }

  /** A page's whole file. */
  render(page: SourcePage, context: BaseContext): string {
    const content = this.content(page, context)
    const { baseURL, filename, spaces } = page.target
    if (spaces !== undefined) {
      const { text: body } = bodyOf(page, context)
      return JSON.stringify({ attributes: page.data, body, baseURL, filename, rendered: content }, undefined, spaces)
    }
    const template = this.#find(page.layout ?? 'default.html', context, page)
    return this.#engine.render(template, this.#surroundings(page, context, { content }))
  }

  /** A page's body as HTML. */
  content(page: SourcePage, context: BaseContext): string {
    const { file } = page
    const isJson = page.target.spaces !== undefined
    const marked = this.#createMarked(this.config.marked)
    if (isJson) this.#runHook('json', marked)
    else if (this.hooks.nunjucks) this.#prepareTemplates(marked, context)
    try {
      const { text, line } = bodyOf(page, context)
      const html = marked(text)
      return isJson ? html : interpolate({ file, line, text, html }, this.#engine, this.#surroundings(page, context))
    } catch (error) {
      throw toPenstockError(error, 'RENDER_FAILED', { file })
    }
  }

  /** The hook runs for each page, since what it adds may count or collect. Compiled templates are kept all the same. */
  #prepareTemplates(marked: Marked, context: BaseContext): void {
    const engine = this.#engine
    const { environment } = engine
    const run = (template: Template, values: Values = {}): string =>
      engine.render(template, { context, variables: (key) => values[key], globals: this.#global })
    Object.assign(environment, {
      extensionsList: [],
      render: (name: string, values?: Values) => run(this.#find(name, context), values),
      renderString: (text: string, values?: Values) => run(engine.compile({ text, file: this.script }), values),
    })
    this.#runHook('nunjucks', nunjucks(), environment, marked)
  }

  #find(name: string, context: BaseContext, page?: SourcePage): Template {
    const template = this.#engine.find(name, context)
    if (template) return template
    const reason = `The template "${name}" is not in ${this.config.directories.templates}. Create it, or name another.`
    throw new PenstockError('TEMPLATE_NOT_FOUND', reason, page && placeIn(page, 'template', context))
  }

  #runHook(name: keyof Hooks, ...values: unknown[]): void {
    try {
      const result = this.hooks[name]?.(...values)
      if (!isThenable(result)) return
      result.then(undefined, () => 'The build fails with the error below, whatever the promise does.')
      throw new Error('it is asynchronous, and pages cannot wait for it.')
    } catch (cause) {
      const reason = `The function ${name} failed: ${messageOf(cause)}`
      throw new PenstockError('HOOK_FAILED', reason, { file: this.script, cause })
    }
  }

  #surroundings({ data, target }: SourcePage, context: BaseContext, more?: object): Surroundings {
    const { baseURL, filename } = target
    const values = new Map(Object.entries({ baseURL, filename, ...data, ...more }))
    return { context, variables: (name) => values.get(name), globals: this.#global }
  }

  readonly #global = (name: string): unknown => {
    const { globals } = this.#engine.environment
    return Object.hasOwn(globals, name) ? globals[name] : undefined
  }
}
