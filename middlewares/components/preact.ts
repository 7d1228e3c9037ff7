import fs from 'node:fs'
import { createRequire } from 'node:module'
import vm from 'node:vm'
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

let loaded: { project: string; preact: Preact } | undefined

/** The Preact that the project's modules are given, and a renderer for it. They are loaded when a page first needs them. */
export function preact(): Preact {
  const project = process.cwd()
  if (loaded?.project !== project) {
    const [core, jsx] = ['preact', 'preact/jsx-runtime'].map((name) => new ProjectModules().require(preactFile(name)))
    const renderer = runWith(core, 'preact-render-to-string', import.meta.url)
    loaded = { project, preact: { ...core, ...jsx, ...renderer } as unknown as Preact }
  }
  return loaded.preact
}

/** The path of one of Preact's entries. */
export function preactFile(specifier: string): string {
  return new ProjectModules().resolve(specifier, 'package.json')
}

/**
 * Runs a CommonJS module with `core` as its Preact. Hooks work only if components and the renderer share one, and the
 * project's may not be the one beside our renderer.
 */
function runWith(core: unknown, specifier: string, from: string): object {
  const filename = createRequire(from).resolve(specifier)
  const module = { exports: {} }
  const run = vm.compileFunction(fs.readFileSync(filename, 'utf8'), ['module', 'exports', 'require'], { filename })
  run(module, module.exports, (name: string) => (name === 'preact' ? core : runWith(core, name, filename)))
  return module.exports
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
