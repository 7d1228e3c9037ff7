import type { BaseContext } from '../../contracts/context.js'
import { PenstockError, type Place } from '../../contracts/error.js'
import { projectPath } from '../../base/paths.js'
import { type Template, TemplateEngine } from '../../render/nunjucks/engine.js'
import { printWarning } from '../../site/print-warning.js'
import { createFilters } from './filters.js'
import { createHelpers, type Current } from './helpers.js'
import { createMarkdown } from './markdown.js'
import { markdownTag } from './markdown-tag.js'
import type { Options } from './options.js'
import type { PageView, PlannedPage } from './plan.js'
import type { Instance, Site } from './site.js'
import type { Fields } from './values.js'

/** A site's views for one build, with Waffel's filters, helpers and tag. */
export class Views {
  private readonly engine: TemplateEngine
  private readonly globals: Fields
  private current: Current = { page: undefined, warn: printWarning }

  constructor(
    private readonly site: Site,
    private readonly options: Options,
    instance: Instance,
  ) {
    const engine = (this.engine = new TemplateEngine([projectPath(options.viewFolder)], { autoescape: false }))
    const { environment } = engine
    const language = (): string => this.current.page?.language ?? options.defaultLanguage
    const filters = createFilters(options, language)
    for (const [name, filter] of Object.entries(options.filters)) filters[name] = filter.bind(instance)
    Object.assign(environment.filters, filters)

    const helpers = createHelpers(site, options, () => this.current)
    const i18n = helpers.t
    for (const [name, helper] of Object.entries(options.helpers)) {
      helpers[name] = (...values: unknown[]): unknown =>
        Reflect.apply(helper, instance, [...values, this.current.page, instance])
    }
    this.globals = { ...environment.globals, ...helpers }
    const { data, config, structure } = site
    Object.assign(instance, { data, config, structure: structure.entries, filters, helpers, i18n })

    let convert: ((text: string) => string) | undefined
    const toHtml = (text: string): string =>
      (convert ??= options.markdownEngine?.getRenderer() ?? createMarkdown(options.markdownOptions))(text)
    const tag = markdownTag(toHtml, (name, scope) => {
      const { context } = scope
      return engine.render(this.find(name, context), { context, variables: scope.getVariables(), globals: this.global })
    })
    environment.addExtension('markdown', tag)
  }

  /** The view of this name. `place` says where it is asked for. */
  find(name: string, context: BaseContext, place?: () => Place): Template {
    const template = this.engine.find(name, context)
    if (template) return template
    const reason = `The view "${name}" is not in ${projectPath(this.options.viewFolder)}. Create it, or correct the name.`
    throw new PenstockError('TEMPLATE_NOT_FOUND', reason, place?.())
  }

  /** Renders a page with its view. */
  renderPage({ page, item }: PlannedPage, context: BaseContext): string {
    const template = this.find(page.template + this.options.templateExt, context)
    return this.render(template, { page, [page.export || 'item']: item }, page, context)
  }

  /** Renders the sitemap's view. */
  renderSitemap(context: BaseContext): string {
    const pages = this.site.pages
      .filter(({ page }) => page.sitemap !== false)
      .map(({ page, item }) => ({ url: page.path, page, data: item }))
    const now = new Date(context._buildId ?? Date.now())
    return this.render(this.find(this.options.sitemapName, context), { pages, now }, undefined, context)
  }

  private readonly global = (name: string): unknown => own(this.globals, name)

  private render(template: Template, names: Fields, page: PageView | undefined, context: BaseContext): string {
    const variables = { data: this.site.data, config: this.site.config, options: this.options, ...names }
    this.current = { page, warn: context.warn }
    return this.engine.render(template, { context, variables: (name) => own(variables, name), globals: this.global })
  }
}

function own(fields: Fields, name: string): unknown {
  return Object.hasOwn(fields, name) ? fields[name] : undefined
}
