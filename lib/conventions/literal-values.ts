import type * as Syntax from 'acorn'
import { isRecord } from '../read/data.js'

/** On the options given to a package's function, such as `starlight({ … })`: the name of that package. */
export const PACKAGE: unique symbol = Symbol('package')

/** Something that a config imports from a package. */
export class Imported {
  constructor(readonly from: string) {}
}

type Lookup = (name: string) => unknown
type Statement = Syntax.Statement | Syntax.ModuleDeclaration
type Expression = Syntax.Expression | Syntax.Super | Syntax.PrivateIdentifier | Syntax.Pattern
type Definitions = Map<string, () => unknown>

/** A function that calls itself must not keep a build from ending. */
const MOST_CALLS = 10_000
const MOST_DEPTH = 30

/** What the code at one place can name, and what its module has used of its limits. */
interface Scope {
  find: Lookup
  limits: { calls: number; depth: number }
}

/** A name that is defined by way of itself has no value. */
function once(compute: () => unknown): () => unknown {
  let value: unknown
  let isStarted = false
  return () => {
    if (isStarted) return value
    isStarted = true
    value = compute()
    return value
  }
}

function memberOf(value: unknown, key: unknown): unknown {
  const isData = typeof value === 'object' && value !== null && Object.hasOwn(value, String(key))
  return isData && !(value instanceof Imported) ? (value as Record<string, unknown>)[String(key)] : undefined
}

function nameOf(node: Expression): string {
  if (node.type === 'MemberExpression') return `${nameOf(node.object)}.${nameOf(node.property)}`
  if (node.type === 'Literal') return String(node.value)
  return node.type === 'Identifier' ? node.name : ''
}

function define(definitions: Definitions, target: Syntax.Pattern, compute: () => unknown, scope: Scope): void {
  if (target.type === 'Identifier') definitions.set(target.name, once(compute))
  if (target.type === 'AssignmentPattern') {
    define(definitions, target.left, () => compute() ?? valueOf(target.right, scope), scope)
  }
  if (target.type !== 'ObjectPattern') return
  for (const part of target.properties) {
    if (part.type === 'Property') define(definitions, part.value, () => memberOf(compute(), nameOf(part.key)), scope)
  }
}

function declare(definitions: Definitions, statement: Statement, scope: Scope): void {
  if (statement.type === 'FunctionDeclaration') definitions.set(statement.id.name, () => functionOf(statement, scope))
  if (statement.type !== 'VariableDeclaration') return
  for (const { id, init } of statement.declarations) define(definitions, id, () => valueOf(init, scope), scope)
}

function within(outer: Scope, definitions: Definitions): Scope {
  return { ...outer, find: (name) => (definitions.has(name) ? definitions.get(name)?.() : outer.find(name)) }
}

/** A config's own function, as what it returns at its end. */
function functionOf({ params, body }: Syntax.Function, outer: Scope): (...values: unknown[]) => unknown {
  return (...values) => {
    const { limits } = outer
    limits.calls++
    if (limits.calls > MOST_CALLS || limits.depth > MOST_DEPTH) return undefined
    const definitions: Definitions = new Map()
    const scope = within(outer, definitions)
    for (const [index, param] of params.entries()) define(definitions, param, () => values[index], scope)
    const statements = body.type === 'BlockStatement' ? body.body : []
    for (const statement of statements) declare(definitions, statement, scope)
    const result = body.type === 'BlockStatement' ? statements.find(isReturn)?.argument : body
    limits.depth++
    const value = valueOf(result, scope)
    limits.depth--
    return value
  }
}

function isReturn(statement: Syntax.Statement): statement is Syntax.ReturnStatement {
  return statement.type === 'ReturnStatement'
}

function itemsOf(elements: Syntax.ArrayExpression['elements'], scope: Scope): unknown[] {
  return elements.flatMap((element) =>
    element?.type === 'SpreadElement' ? valueOf(element.argument, scope) : [valueOf(element, scope)],
  )
}

function fieldsOf({ properties }: Syntax.ObjectExpression, scope: Scope): Record<string, unknown> {
  const entries = properties.flatMap((part): [string, unknown][] => {
    if (part.type === 'Property') {
      return [[part.computed ? String(valueOf(part.key, scope)) : nameOf(part.key), valueOf(part.value, scope)]]
    }
    const spread = valueOf(part.argument, scope)
    return isRecord(spread) ? Object.entries(spread) : []
  })
  return Object.fromEntries(entries)
}

function joined(parts: unknown[]): string | undefined {
  return parts.every((part) => typeof part === 'string' || typeof part === 'number') ? parts.join('') : undefined
}

function resultOf({ callee, arguments: given }: Syntax.CallExpression, scope: Scope): unknown {
  const values = itemsOf(given, scope)
  const [first] = values
  if (nameOf(callee) === 'require.resolve') return first
  const called = valueOf(callee, scope)
  if (typeof called === 'function') return called(...values)
  // Packages' functions such as `defineConfig` stand for their options.
  if (!(called instanceof Imported)) return undefined
  const options = typeof first === 'function' ? first() : first
  return isRecord(options) ? { ...options, [PACKAGE]: called.from } : undefined
}

function compared({ operator, left, right }: Syntax.BinaryExpression, scope: Scope): unknown {
  const [one, other] = [valueOf(left, scope), valueOf(right, scope)]
  if (operator === '+') return joined([one, other])
  if (operator === '===' || operator === '==') return one === other
  return operator === '!==' || operator === '!=' ? one !== other : undefined
}

function chosen({ operator, left, right }: Syntax.LogicalExpression, scope: Scope): unknown {
  const first = valueOf(left, scope)
  if (operator === '&&') return first && valueOf(right, scope)
  return operator === '||' ? first || valueOf(right, scope) : (first ?? valueOf(right, scope))
}

function valueOf(node: Expression | null | undefined, scope: Scope): unknown {
  switch (node?.type) {
    case 'Literal':
      return node.regex ? undefined : node.value
    case 'TemplateLiteral':
      return joined(
        node.quasis.flatMap(({ value, tail }, at) => [value.cooked, tail ? '' : valueOf(node.expressions[at], scope)]),
      )
    case 'ArrayExpression':
      return itemsOf(node.elements, scope)
    case 'ObjectExpression':
      return fieldsOf(node, scope)
    case 'Identifier':
      return scope.find(node.name)
    case 'MemberExpression':
      if (nameOf(node) === 'process.env.NODE_ENV') return 'production'
      return memberOf(
        valueOf(node.object, scope),
        node.computed ? valueOf(node.property, scope) : nameOf(node.property),
      )
    case 'CallExpression':
      return resultOf(node, scope)
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return functionOf(node, scope)
    case 'AwaitExpression':
      return valueOf(node.argument, scope)
    case 'UnaryExpression':
      return node.operator === '!' ? !valueOf(node.argument, scope) : undefined
    case 'BinaryExpression':
      return compared(node, scope)
    case 'LogicalExpression':
      return chosen(node, scope)
    case 'ConditionalExpression':
      return valueOf(valueOf(node.test, scope) ? node.consequent : node.alternate, scope)
    default:
      return undefined
  }
}

/** Gives a module's exports by name. `load` gives an export of another module. */
export function moduleOf(program: Syntax.Program, load: (specifier: string, name: string) => unknown): Lookup {
  const definitions: Definitions = new Map([['require', () => (name: unknown) => load(String(name), 'default')]])
  const exported: Definitions = new Map()
  const scope = within({ find: () => undefined, limits: { calls: 0, depth: 0 } }, definitions)
  for (const statement of program.body) {
    declare(definitions, statement, scope)
    if (statement.type === 'ImportDeclaration') {
      for (const part of statement.specifiers) {
        const name = part.type === 'ImportSpecifier' ? nameOf(part.imported) : 'default'
        define(definitions, part.local, () => load(String(statement.source.value), name), scope)
      }
    } else if (statement.type === 'ExportNamedDeclaration') {
      if (statement.declaration) declare(definitions, statement.declaration, scope)
      for (const { local, exported: name } of statement.specifiers) {
        const { source } = statement
        exported.set(
          nameOf(name),
          once(() => (source ? load(String(source.value), nameOf(local)) : valueOf(local, scope))),
        )
      }
    } else if (statement.type === 'ExportDefaultDeclaration') {
      const { declaration } = statement
      if (declaration.type === 'FunctionDeclaration') exported.set('default', () => functionOf(declaration, scope))
      else if (declaration.type !== 'ClassDeclaration')
        exported.set(
          'default',
          once(() => valueOf(declaration, scope)),
        )
    } else if (statement.type === 'ExpressionStatement' && statement.expression.type === 'AssignmentExpression') {
      const { left, right } = statement.expression
      if (nameOf(left) === 'module.exports')
        exported.set(
          'default',
          once(() => valueOf(right, scope)),
        )
    }
  }
  return (name) => (exported.has(name) ? exported.get(name)?.() : scope.find(name))
}
