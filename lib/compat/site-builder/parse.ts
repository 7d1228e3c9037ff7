import { printWarning } from '../../site/print-warning.js'
import { ContentRenderer } from './content.js'
import { openContent, renderDocument } from './document.js'
import { inherit } from './inherit.js'
import { type Library, originOf } from './library.js'
import type {
  Component,
  Fetch,
  ObjectLiteral,
  ParseOptions,
  Script,
  Stylesheet,
  Template,
  TemplateContent,
  TemplateNode,
} from './types.js'

const caches = new WeakMap<Fetch<unknown>, Map<string, unknown>>()

/** What `parseTemplateContent` and `parseWidget` share. */
export interface ParseInput {
  /** The values of placeholders. As in a template, `id`, `lang` and `widgetsData` steer widgets. */
  data?: ObjectLiteral
  opt?: ParseOptions
  /** A list to which the scripts of the widgets are added. */
  scripts?: Script[]
  /** A list to which the stylesheets and styles of the widgets and components are added. */
  stylesheets?: Stylesheet[]
}

/** Renders a template, with what it extends, as a whole HTML document. */
export async function parseTemplate(template: Template, options: ParseOptions = {}): Promise<string> {
  const fetchTemplate = cached(options.fetchTemplate, options.useCache)
  const inherited = await inherit({ template, file: undefined }, async (id) => {
    const base = await fetchTemplate(id)
    return base ? { template: base, file: undefined } : undefined
  })
  return renderDocument({ template: inherited.template, file: undefined }, libraryOf(options))
}

/** Renders elements, components and widgets as HTML. */
export async function parseTemplateContent(input: ParseInput & { content: TemplateContent | string }): Promise<string> {
  const { content, data = {}, opt = {}, scripts, stylesheets } = input
  const renderer = await openContent({ template: data, file: undefined }, content, libraryOf(opt))
  const html = renderer.render(content)
  scripts?.push(...new Set(renderer.scripts))
  stylesheets?.push(...new Set(renderer.stylesheets), ...renderer.styles)
  return html
}

/** Renders one widget node as HTML. */
export function parseWidget({
  node,
  ...input
}: ParseInput & { node: Partial<TemplateNode> & { id: string } }): Promise<string> {
  return parseTemplateContent({ ...input, content: [{ ...node, name: 'widget' }] })
}

/** Renders a component with `props` as the values of its placeholders. */
export function parseComponent(component: Component, props: ObjectLiteral = {}): string {
  return new ContentRenderer(props, undefined, libraryOf({}), new Map()).render(component.content)
}

function libraryOf({
  prod = true,
  assetsOrigin,
  components = {},
  locales = {},
  fetchWidget,
  useCache,
}: ParseOptions): Library {
  return {
    prod,
    assetsOrigin: originOf(assetsOrigin),
    components,
    locales,
    fetchWidget: cached(fetchWidget, useCache),
    fileOf: () => undefined,
    warn: printWarning,
  }
}

function cached<Found>(fetch: Fetch<Found> | undefined, useCache: boolean = false): Fetch<Found> {
  if (!fetch || !useCache) return fetch ?? (() => undefined)
  const cache = caches.get(fetch) ?? new Map<string, unknown>()
  caches.set(fetch, cache)
  return async (id) => {
    const found = (cache.get(id) as Found | undefined) ?? (await fetch(id))
    cache.set(id, found)
    return found
  }
}
