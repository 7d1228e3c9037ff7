import { PenstockError, type Place } from '../../contracts/error.js'
import type { TemplateSource } from './source.js'
import {
  type Compiler,
  type Frame,
  nunjucks,
  type OpenEnvironment,
  type SyntaxNode,
  transformerModule,
} from './internals.js'
import { describeSyntaxFault } from './syntax-fault.js'

/** How compiled code hands on a result or a fault. */
export type Callback<Value> = (error: unknown, value?: Value) => void

/** The compiled body of a template or of one of its blocks. */
export type RenderFunction = (
  environment: object,
  scope: object,
  frame: Frame,
  runtime: object,
  done: Callback<string>,
) => void

const EXPRESSIONS = new Set(['FunCall', 'Filter', 'In', 'Is'])
const STATEMENTS = new Set(['Output', 'If', 'For', 'Switch', 'Set', 'Include', 'Import', 'FromImport', 'Extends'])

/**
 * Compiles a template as Nunjucks does, except that the code keeps `env.place` at the index in `places` of the line
 * that is running. Nunjucks's own line numbers are missing for most faults, and name the wrong file inside macros.
 */
export function compileTemplate(
  source: TemplateSource,
  environment: OpenEnvironment,
  places: Place[],
): Record<string, RenderFunction> {
  const { file, line: firstLine = 1 } = source
  const text = environment.extensionsList.reduce(
    (before, { preprocess }) => preprocess?.(before) ?? before,
    source.text,
  )
  const compiler = createCompiler(file, environment, (node) => places.push({ file, line: firstLine + node.lineno }) - 1)
  const tokens = nunjucks().lexer.lex(text, environment.opts)
  const nextToken = tokens.nextToken.bind(tokens)
  let tagLine: number | undefined
  tokens.nextToken = (): unknown => {
    if (!tokens.in_code) tagLine = tokens.lineno + 1
    return nextToken()
  }
  try {
    const parser = new (nunjucks().parser.Parser)(tokens)
    parser.extensions = environment.extensionsList
    const root = parser.parseAsRoot()
    tagLine = undefined
    compiler.compile(transformerModule().transform(root, []))
    return new Function(compiler.getCode())() as Record<string, RenderFunction>
  } catch (cause) {
    const { reason, line, column } = describeSyntaxFault(cause, text, tagLine)
    throw new PenstockError('TEMPLATE_ERROR', reason, { file, line: firstLine - 1 + line, column, cause })
  }
}

function createCompiler(file: string, environment: OpenEnvironment, placeOf: (node: SyntaxNode) => number): Compiler {
  class PlacingCompiler extends nunjucks().compiler.Compiler {
    override compile(node: SyntaxNode, frame?: unknown): void {
      const isExpression = EXPRESSIONS.has(node.typename)
      const isText = node.typename === 'Output' && node.children[0]?.typename === 'TemplateData'
      const isPlacedTag = node.typename === 'CallExtension' && node.lineno !== undefined
      if (isExpression) this._emit(`env.at(${placeOf(node)}, () => `)
      else if (isPlacedTag || (STATEMENTS.has(node.typename) && !isText)) this._emit(`env.place = ${placeOf(node)};\n`)
      super.compile(node, frame)
      if (isExpression) this._emit(')')
    }

    override compileConcat(node: SyntaxNode, frame: unknown): void {
      for (const side of [node.left, node.right]) {
        // Brackets round anything more than a name would change what Nunjucks makes of `a ~ b + 1`.
        const isName = side.typename === 'Symbol' || side.typename === 'LookupVal'
        if (side === node.right) this._emit(' + "" + ')
        if (isName) this._emit('runtime.printable(')
        this.compile(side, frame)
        if (isName) this._emit(')')
      }
    }
  }
  return new PlacingCompiler(file, environment.opts.throwOnUndefined)
}
