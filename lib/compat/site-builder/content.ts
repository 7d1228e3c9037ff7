import { isPenstockError, messageOf, PenstockError, toPenstockError } from '../../contracts/error.js'
import { element, isCode } from './elements.js'
import { inputDefinitionsToObject, markHtml } from './inputs.js'
import { type Library, unknownPart } from './library.js'
import { isObject, listOf, merge, own } from './merge.js'
import { findMessage } from './messages.js'
import { defused, fillCode, fillHtml, fillValue, Markup, type Scope, unmarked } from './placeholders.js'
import { cssOf } from './style.js'
import type { ObjectLiteral, Script, Stylesheet, Template, Widget, WidgetProps } from './types.js'

/** Where in a page something is being rendered. */
interface Position extends Scope {
  file: string | undefined
  /** The components and widgets around it, outermost first. */
  within: readonly string[]
}

/** Renders the content of one page, and collects what its components and widgets need in the document. */
export class ContentRenderer {
  readonly scripts: Script[] = []
  readonly stylesheets: Stylesheet[] = []
  /** The page's own values. */
  readonly top: Position
  readonly #template: Template
  readonly #library: Library
  readonly #widgets: ReadonlyMap<string, Widget>
  readonly #env: WidgetProps['env']
  readonly #counts = new Map<string, number>()
  readonly #styles = new Map<string, Stylesheet>()

  constructor(template: Template, file: string | undefined, library: Library, widgets: ReadonlyMap<string, Widget>) {
    const { assetsOrigin, prod } = library
    this.#template = template
    this.#library = library
    this.#widgets = widgets
    this.#env = { ...template, assetsOrigin, prod }
    this.top = this.#position({ ...template, env: { ...this.#env, ...(template.env as object) } }, file, [])
  }

  /** The style objects of the widgets so far, as inline stylesheets. */
  get styles(): Stylesheet[] {
    return [...this.#styles.values()]
  }

  /** Renders nodes and strings. */
  render(content: unknown, at: Position = this.top): string {
    try {
      return listOf(content)
        .map((node) => this.#node(node, at))
        .join('')
    } catch (error) {
      throw toPenstockError(error, 'RENDER_FAILED', { file: at.file })
    }
  }

  #position(values: ObjectLiteral, file: string | undefined, within: readonly string[]): Position {
    const onUnknown = (name: string): void =>
      this.#library.warn({
        code: 'UNKNOWN_PLACEHOLDER',
        file,
        message: `{{${name}}} has no value, so it prints nothing.`,
      })
    return { values, file, within, onUnknown }
  }

  #enter(kind: 'component' | 'widget', id: string, props: ObjectLiteral, from: Position): Position {
    const label = `${kind} "${id}"`
    if (from.within.includes(label)) {
      const cycle = [...from.within.slice(from.within.indexOf(label)), label].join(' → ')
      throw new PenstockError('CYCLE', `These contain each other in a cycle: ${cycle}. Remove one of the uses.`, {
        file: from.file,
      })
    }
    const values = { ...from.values, ...props, env: this.top.values.env }
    return this.#position(values, this.#library.fileOf(kind, id), [...from.within, label])
  }

  #node(node: unknown, at: Position): string {
    if (node === null || node === undefined) return ''
    if (typeof node !== 'object') return fillHtml(String(node), at)
    if (Array.isArray(node)) return this.render(node, at)
    if (!isObject(node) || typeof node.name !== 'string') {
      throw new PenstockError(
        'BAD_NODE',
        `The node ${JSON.stringify(node).slice(0, 60)} has no name. Add one, such as "name": "div".`,
      )
    }
    const { name, children, ...attributes } = node
    if (name === 'component' || name === 'widget') {
      const { id, ...given } = attributes
      const props = fillValue(given, at) as ObjectLiteral
      if (children !== undefined) props.children = new Markup(this.render(children, at))
      return name === 'widget' ? this.#widget(id as string, props, given, at) : this.#component(id as string, props, at)
    }
    const inner = isCode(name) ? fillCode(listOf(children).join(''), name.toLowerCase(), at) : this.render(children, at)
    return element(name, attributes, inner, at)
  }

  #component(id: string, props: ObjectLiteral, from: Position): string {
    const component = own(this.#library.components, id)
    if (!component) throw unknownPart('component', id, { file: from.file })
    this.stylesheets.push(...listOf(component.stylesheets))
    return this.render(component.content, this.#enter('component', id, props, from))
  }

  #widget(id: string, inline: ObjectLiteral, written: ObjectLiteral, from: Position): string {
    const widget = this.#widgets.get(id)
    if (!widget) throw unknownPart('widget', id, { file: from.file })
    const count = (this.#counts.get(id) ?? 0) + 1
    this.#counts.set(id, count)
    const renderId = String(inline['data-render-id'] ?? `${id}-${this.#template.id ?? 'page'}-${count}`)
    this.scripts.push(...listOf(widget.scripts))
    this.stylesheets.push(...listOf(widget.stylesheets))
    try {
      const stored = [id, renderId].map((key) => own(this.#template.widgetsData, key) ?? {})
      const values = [...stored, inline].reduce(
        (all, layer) => merge(all, layer),
        inputDefinitionsToObject(widget.inputs),
      )
      const marked = markHtml(values, widget.inputs)
      const at = this.#enter('widget', id, marked, from)
      const html: unknown = widget.render
        ? (widget.render(this.#propsOf(defused(marked, written) as ObjectLiteral, at)) ?? '')
        : this.render(widget.content, at)
      if (typeof html !== 'string') throw new Error('its render function must return a string, and cannot be async.')
      this.#addStyle(id, widget, this.#propsOf(values, at))
      return wrapped(html, widget.id ?? id, renderId, widget.cssSelector)
    } catch (cause) {
      if (isPenstockError(cause)) throw cause
      const file = this.#library.fileOf('widget', id)
      throw new PenstockError('WIDGET_FAILED', `The widget "${id}" failed: ${messageOf(cause)}`, { file, cause })
    }
  }

  #propsOf(values: ObjectLiteral, at: Position): WidgetProps {
    const { assetsOrigin, prod, locales, warn } = this.#library
    const $msg = (key: string): string => {
      const text = findMessage(String(key), locales, this.#template.lang)
      if (text === undefined)
        warn({
          code: 'UNKNOWN_MESSAGE',
          file: at.file,
          message: `No locale has the key "${key}", so the key is printed.`,
        })
      return text ?? key
    }
    const $comp = (id: string, props: ObjectLiteral = {}): string => this.#component(id, props, at)
    return { ...unmarked(values), assetsOrigin, prod, env: this.#env, $msg, $comp }
  }

  #addStyle(id: string, widget: Widget, props: WidgetProps): void {
    const style: unknown = typeof widget.style === 'function' ? widget.style(props) : widget.style
    const css = isObject(style) ? cssOf(style, widget.cssSelector) : String(style ?? '')
    if (css !== '') this.#styles.set(css, { 'data-widget': id, content: css })
  }
}

function wrapped(html: string, id: string, renderId: string, selector: string = ''): string {
  const printsItsId = [...html.matchAll(/\sid=["']?([^\s"'>]+)/g)].some((match) => match[1] === id)
  if (printsItsId) return html
  return element('div', { id, class: /^\.([\w-]+)$/.exec(selector)?.[1], 'data-render-id': renderId }, html)
}
