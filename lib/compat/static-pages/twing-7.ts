import path from 'node:path'
import { escapeHtml } from '../../base/escape.js'
import { isFile, projectPath } from '../../base/paths.js'
import { isPenstockError, PenstockError } from '../../contracts/error.js'
import { readText } from '../../read/decode.js'
import { printWarning } from '../../site/print-warning.js'
import type { TwigCallable, TwigEnvironment, TwigParts } from './twig-engine.js'

/** Ends the name of a safe call's twin, which no template can spell. */
const PRINTED = ' (printed)'

/** What a filter or a function gets before its arguments. */
interface Execution {
  environment: unknown
  context: { entries(): Iterable<[string, unknown]> }
}

interface Node {
  type: string
  attributes: { operatorName?: string }
  children: Record<string, Node>
}

type Call = (execution: Execution, ...values: unknown[]) => Promise<unknown>
type CreateCallable = (name: string, call: Call, accepted: [], options: { is_variadic: true }) => unknown

/** The part of twing 7 that we use. */
export interface Twing7 {
  createEnvironment(
    loader: object,
    options: object,
  ): TwigEnvironment & {
    addFilter(filter: unknown): void
    addFunction(callable: unknown): void
    addNodeVisitor(visitor: object): void
  }
  createAutoEscapeNode(strategy: string, body: Node, line: number, column: number): Node
  createFilter: CreateCallable
  createFunction: CreateCallable
  createMarkup(html: string): unknown
  isAMarkup(value: unknown): boolean
  createSource(name: string, code: string): unknown
}

interface Twing7Error extends Error {
  rootMessage: string
  location?: { line: number }
  source?: { name: string }
}

/** An environment of twing 6 or 7, set to escape and to call filters as twing 5 does. */
export function createTwing7(twing: Twing7, parts: TwigParts): TwigEnvironment {
  const environment = twing.createEnvironment(loaderOf(twing, parts.folders), {
    autoEscapingStrategy: 'html',
    timezone: 'UTC',
    globals: parts.globals,
    // Level 2 keeps the `spaceless` and `filter` tags, and `for … if`.
    parserOptions: { level: 2, strict: true },
  })
  const printable = new Set<string>()
  const register = (kind: 'filter' | 'function', callable: TwigCallable): void => {
    const create = kind === 'filter' ? twing.createFilter : twing.createFunction
    const add = kind === 'filter' ? environment.addFilter : environment.addFunction
    const call = callOf(callable)
    add(create(callable.name, call, [], { is_variadic: true }))
    if (!callable.settings.is_safe?.some((strategy) => strategy === 'html' || strategy === 'all')) return
    const print: Call = async (...values) => markupOf(twing, await call(...values))
    add(create(callable.name + PRINTED, print, [], { is_variadic: true }))
    printable.add(`${kind} ${callable.name}`)
  }
  for (const filter of [nl2br(twing), ...parts.filters]) register('filter', filter)
  for (const callable of parts.functions) register('function', callable)
  environment.addNodeVisitor({
    enterNode(node: Node) {
      if (node.type === 'print') markPrinted(node.children.expression, printable)
      return node
    },
    leaveNode: (node: Node) => escapeAll(twing, node),
  })
  return environment
}

function markupOf(twing: Twing7, value: unknown): unknown {
  return typeof value === 'string' ? twing.createMarkup(value) : value
}

/** A call with `is_safe` gives markup only where it is printed, since twing's own filters need strings. */
function markPrinted(node: Node | undefined, printable: ReadonlySet<string>): void {
  if (node === undefined) return
  const { attributes, children, type } = node
  if (type === 'conditional') {
    markPrinted(children.expr2, printable)
    markPrinted(children.expr3, printable)
  }
  if (attributes.operatorName === 'nl2br') markPrinted(children.operand, printable)
  if (printable.has(`${type} ${attributes.operatorName}`)) attributes.operatorName += PRINTED
}

/** twing 7's own `nl2br` calls its input safe without escaping it. */
function nl2br(twing: Twing7): TwigCallable {
  const call = async (value: unknown): Promise<string> => {
    const text = String(value ?? '')
    const html = twing.isAMarkup(value) ? text : escapeHtml(text).replaceAll("'", '&#039;')
    return html.replace(/\r\n|\n|\r/g, '<br />$&')
  }
  return { name: 'nl2br', call, settings: { is_safe: ['html'] } }
}

/** `autoEscapingStrategy` covers only a template's body, and so misses macros and the blocks of a template that extends. */
function escapeAll(twing: Twing7, node: Node): Node {
  if (node.type !== 'template') return node
  for (const name of ['blocks', 'macros']) {
    const part = node.children[name]
    if (part) node.children[name] = twing.createAutoEscapeNode('html', part, 0, 0)
  }
  return node
}

/** twing 7 has dropped the options of filters and functions, so they are applied here. */
function callOf({ call, settings }: TwigCallable): Call {
  return ({ environment, context }, ...values) => {
    if (settings.needs_context) values.unshift(new Map(context.entries()))
    if (settings.needs_environment) values.unshift(environment)
    return call(...values)
  }
}

function loaderOf(twing: Twing7, folders: string[]): object {
  const find = (name: string, from: string | null): string | null => {
    const places = from !== null && /^\.\.?\//.test(name) ? [path.dirname(from)] : folders
    const files = path.isAbsolute(name) ? [name] : places.map((folder) => path.join(folder, name))
    return files.map(projectPath).find(isFile) ?? null
  }
  return {
    resolve: async (name: string, from: string | null) => find(name, from),
    exists: async (name: string, from: string | null) => find(name, from) !== null,
    isFresh: async () => true,
    async getSource(name: string, from: string | null) {
      const file = find(name, from)
      return file === null ? null : twing.createSource(file, readText(file, printWarning))
    },
  }
}

/** An error of twing 7 as one of ours, with its file and line. Any other is given back. */
export function explainTwing7(cause: unknown, route?: string): unknown {
  if (!(cause instanceof Error) || isPenstockError(cause)) return cause
  const { rootMessage = cause.message, source, location } = cause as Partial<Twing7Error>
  return new PenstockError('TEMPLATE_FAILED', rootMessage, { file: source?.name, line: location?.line, route, cause })
}
