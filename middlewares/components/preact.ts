import { createRequire } from 'node:module'
import { type BaseContext, ProjectModules } from '../../lib/plugin.js'

/** What JSX gives. */
export interface Element {
  type: unknown
  props: Record<string, unknown>
}

/** Whatever can be rendered: elements, text, nothing, or a list of those. */
export type Children = unknown

/** The parts of Preact that rendering uses. Its own types would bring the browser's globals into all our code. */
interface Preact {
  Fragment: unknown
  /** `__b` is Preact's fixed name for the hook that runs just before an element is rendered. */
  options: { vnode?: ((element: Element) => void) | undefined; __b?: ((element: Element) => void) | undefined }
  h(type: unknown, props: object | null, ...children: Children[]): Element
  isValidElement(value: unknown): boolean
  toChildArray(children: Children): Children[]
  jsxTemplate(pieces: readonly string[], ...between: Children[]): Element
  renderToString(element: Element): string
}

const require = createRequire(import.meta.url)
let loaded: Preact | undefined

/** Preact and its renderer, which are loaded when a page first needs them. */
export function preact(): Preact {
  loaded ??= { ...require('preact'), ...require('preact/jsx-runtime'), ...require('preact-render-to-string') } as Preact
  return loaded
}

/** The path of one of Preact's entries, in the copy that the project's modules are given. */
export function preactFile(specifier: string): string {
  return require.resolve(specifier)
}

/** The build's modules. */
export function modulesOf(context: BaseContext): ProjectModules {
  return context.once(modulesOf, () => new ProjectModules())
}

/** Pieces of finished HTML with children between them, as one child that adds no element. */
export function markup(pieces: readonly string[], ...between: Children[]): Element {
  // In a list, a child that is text is escaped.
  return preact().jsxTemplate(pieces, ...between.map((child) => [child]))
}
