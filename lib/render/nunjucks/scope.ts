import type { BaseContext } from '../../contracts/context.js'
import type { Callback, RenderFunction } from './compile.js'
import type { Frame } from './internals.js'

/** Gives the value of a name in a template, or `undefined`. It is asked only for names that the template reads. */
export type Resolver = (name: string) => unknown

/** What one render takes from outside its templates. */
export interface Surroundings {
  /** The context of the page being rendered, which is told of each template that the page needs. */
  context: BaseContext
  /** The names that the template sees. */
  variables: Resolver
  /** The names that imported macros see too. */
  globals: Resolver
}

/**
 * The variables and blocks of one running template, and `this` in a filter. It stands in for Nunjucks's `Context`,
 * which copies every variable at the start and at each include, and so would read all of the site for each page.
 */
export class Scope {
  /** What the template has set. */
  private readonly own = new Map<string, unknown>()
  private readonly blocks = new Map<string, RenderFunction[]>()
  private readonly exported: string[] = []

  constructor(
    readonly env: object,
    private readonly outside: Surroundings,
    private readonly inherited: Resolver | undefined,
  ) {}

  /** The context of the page being rendered. */
  get context(): BaseContext {
    return this.outside.context
  }

  /** The variables by name, where filters written for Nunjucks expect them. */
  get ctx(): Record<string, unknown> {
    return new Proxy({}, { get: (_, name) => (typeof name === 'string' ? this.lookup(name) : undefined) })
  }

  lookup(name: string): unknown {
    const value = this.variable(name)
    return value === undefined ? this.outside.globals(name) : value
  }

  private variable(name: string): unknown {
    return this.own.has(name) ? this.own.get(name) : this.inherited?.(name)
  }

  setVariable(name: string, value: unknown): void {
    this.own.set(name, value)
  }

  getVariables(): Resolver {
    return (name) => this.variable(name)
  }

  addBlock(name: string, block: RenderFunction): void {
    this.blocks.set(name, [...(this.blocks.get(name) ?? []), block])
  }

  getBlock(name: string): RenderFunction {
    const block = this.blocks.get(name)?.[0]
    if (!block) throw new Error(`The block "${name}" is unknown here. Move it out of the macro.`)
    return block
  }

  getSuper(
    env: object,
    name: string,
    block: RenderFunction,
    frame: Frame,
    runtime: object,
    done: Callback<string>,
  ): void {
    const blocks = this.blocks.get(name) ?? []
    const parent = blocks[blocks.indexOf(block) + 1]
    if (!parent) throw new Error(`No parent template has a block "${name}". Remove the call of super().`)
    parent(env, this, frame, runtime, done)
  }

  addExport(name: string): void {
    this.exported.push(name)
  }

  getExported(): Record<string, unknown> {
    return Object.fromEntries(this.exported.map((name) => [name, this.own.get(name)]))
  }
}
