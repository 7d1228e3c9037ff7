import { toPenstockError } from '../../contracts/error.js'
import { ContentRenderer } from './content.js'
import { element } from './elements.js'
import { headOf } from './head.js'
import type { TemplateSource } from './inherit.js'
import { type Library, survey } from './library.js'
import { listOf } from './merge.js'
import { Markup } from './placeholders.js'
import { type ResourceKind, resourceTag } from './resources.js'
import type { Script, Stylesheet } from './types.js'

/** Loads the widgets that a template uses, and gives the renderer of its content. */
export async function openContent(
  { template, file }: TemplateSource,
  content: unknown,
  library: Library,
): Promise<ContentRenderer> {
  const { widgets } = await survey([{ definition: { content: content as string }, file, certain: true }], library)
  return new ContentRenderer(template, file, library, widgets)
}

/** Renders a template, which has inherited already, as a whole document. `body` is HTML to put at `{{body}}`, or else last. */
export async function renderDocument(source: TemplateSource, library: Library, body?: string): Promise<string> {
  const { template, file } = source
  const renderer = await openContent(source, template.content, library)
  if (body !== undefined) renderer.top.values.body = new Markup(body)
  const rendered = renderer.render(template.content)
  const content = body === undefined || rendered.includes(body) ? rendered : rendered + body
  const tags = (kind: ResourceKind, resources: (Script | Stylesheet)[]): string =>
    [...new Set(resources.map((one) => resourceTag(kind, one, library.assetsOrigin, renderer.top)))].join('')
  try {
    const styles = tags('stylesheets', [...listOf(template.stylesheets), ...renderer.stylesheets, ...renderer.styles])
    const scripts = tags('scripts', [...listOf(template.scripts), ...renderer.scripts])
    const head = headOf(template, library.assetsOrigin, renderer.top) + styles
    const attributes = { lang: template.lang ?? 'en', dir: template.dir }
    return `<!doctype html>${element('html', attributes, `<head>${head}</head><body>${content}${scripts}</body>`)}`
  } catch (error) {
    throw toPenstockError(error, 'BAD_TEMPLATE', { file })
  }
}
