import type { ConfigureOptions, Environment, Extension } from 'nunjucks'
import { lazy } from '../../base/package.js'

/** A node of a parsed template. Lines count from 0. */
export interface SyntaxNode {
  typename: string
  lineno: number
  children: SyntaxNode[]
  left: SyntaxNode
  right: SyntaxNode
}

/** The members of Nunjucks's compiler that ours builds on. */
export interface Compiler {
  compile(node: SyntaxNode, frame?: unknown): void
  compileConcat(node: SyntaxNode, frame: unknown): void
  getCode(): string
  _emit(code: string): void
}

/** The variables of a loop, a block or a macro. */
export interface Frame {
  topLevel: boolean
  push(isolateWrites?: boolean): Frame
}

/** The functions that compiled templates call. */
export interface Runtime {
  Frame: new () => Frame
  SafeString: new (html: string) => object
  suppressValue(value: unknown, autoescape: boolean): unknown
}

/** An environment, with the members that its published types leave out. */
export interface OpenEnvironment extends Environment {
  globals: Record<string, unknown>
  filters: Record<string, (...values: never[]) => unknown>
  extensionsList: (Extension & { preprocess?(text: string): string })[]
  opts: ConfigureOptions & { autoescape: boolean }
}

/** The package's exports, with those that its published types leave out. The tests hold what we use of them. */
export const nunjucks = lazy<{
  runtime: Runtime
  Environment: new (loaders: never[], options: ConfigureOptions) => OpenEnvironment
  compiler: { Compiler: new (name: string, throwOnUndefined: boolean | undefined) => Compiler }
  parser: { Parser: new (tokens: unknown) => { extensions: Extension[]; parseAsRoot(): SyntaxNode } }
  lexer: { lex(text: string, options: ConfigureOptions): { lineno: number; in_code: boolean; nextToken(): unknown } }
}>('nunjucks')

/** The one step of compiling that Nunjucks does not export. */
export const transformerModule = lazy<{
  transform(root: SyntaxNode, asyncFilters: string[]): SyntaxNode
}>('nunjucks/src/transformer.js')
