import { messageOf, PenstockError, type Place } from '../../contracts/error.js'
import {
  type Compiler,
  compilerModule,
  type Frame,
  lexerModule,
  type OpenEnvironment,
  parserModule,
  type SyntaxNode,
  transformerModule,
} from './internals.js'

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

/** A template's text, and where it is saved. */
export interface TemplateSource {
  text: string
  file: string
  /** The line of the file on which the text starts. */
  line?: number | undefined
}

const EXPRESSIONS = new Set(['FunCall', 'Filter', 'In', 'Is'])
const STATEMENTS = new Set(['Output', 'If', 'For', 'Switch', 'Set', 'Include', 'Import', 'FromImport', 'Extends'])
const TAGS_WITH_END = /\{%[-\s]*(end)?(if|for|block|macro|call|filter|switch)\b/g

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
  const text = environment.extensionsList.reduce((before, { preprocess }) => preprocess?.(before) ?? before, source.text)
  const compiler = createCompiler(file, environment, (node) => places.push({ file, line: firstLine + node.lineno }) - 1)
  const tokens = lexerModule().lex(text, environment.opts)
  try {
    const parser = new (parserModule().Parser)(tokens)
    parser.extensions = environment.extensionsList
    compiler.compile(transformerModule().transform(parser.parseAsRoot(), []))
    return new Function(compiler.getCode())() as Record<string, RenderFunction>
  } catch (error) {
    const message = messageOf(error).replace(/^parse\w+: /, '')
    const open = /end of file|expected end/.test(message) ? unclosedTag(text) : undefined
    const { lineno, colno } = error as { lineno?: number; colno?: number }
    const line = firstLine - 1 + (open?.line ?? lineno ?? lastOpening(text, tokens.lineno))
    const reason = open
      ? `This {% ${open.name} %} is never closed. Add {% end${open.name} %}.`
      : `The template cannot be read: ${message}. Check its tags and quotes here.`
    throw new PenstockError('TEMPLATE_ERROR', reason, { file, line, column: open ? undefined : colno, cause: error })
  }
}

function createCompiler(file: string, environment: OpenEnvironment, placeOf: (node: SyntaxNode) => number): Compiler {
  class PlacingCompiler extends compilerModule().Compiler {
    override compile(node: SyntaxNode, frame?: unknown): void {
      const isExpression = EXPRESSIONS.has(node.typename)
      const isText = node.typename === 'Output' && node.children[0]?.typename === 'TemplateData'
      if (isExpression) this._emit(`env.at(${placeOf(node)}, () => `)
      else if (STATEMENTS.has(node.typename) && !isText) this._emit(`env.place = ${placeOf(node)};\n`)
      super.compile(node, frame)
      if (isExpression) this._emit(')')
    }

    override compileConcat(node: SyntaxNode, frame: unknown): void {
      this._emit('runtime.printable(')
      this.compile(node.left, frame)
      this._emit(') + "" + runtime.printable(')
      this.compile(node.right, frame)
      this._emit(')')
    }
  }
  return new PlacingCompiler(file, environment.opts.throwOnUndefined)
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length
}

/** Nunjucks notices a missing end tag at the end of the file, which is no help in finding it. */
function unclosedTag(text: string): { name: string; line: number } | undefined {
  const open: RegExpExecArray[] = []
  const visible = text.replace(/\{#.*?#\}|\{%[-\s]*(raw|verbatim)\b.*?end\1/gs, (part) => part.replace(/./g, ' '))
  for (const tag of visible.matchAll(TAGS_WITH_END)) {
    if (tag[1] === undefined) open.push(tag)
    else if (open.at(-1)?.[2] === tag[2]) open.pop()
  }
  const last = open.at(-1)
  return last && { name: last[2] as string, line: lineAt(text, last.index) }
}

/** The line of the last tag that starts at or before the line, counted from 0, at which the lexer stopped. */
function lastOpening(text: string, stoppedAt: number): number {
  return Math.max(text.split('\n', stoppedAt + 1).findLastIndex((line) => /\{[{%#]/.test(line)) + 1, 1)
}
