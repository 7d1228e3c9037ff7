import type { Extension } from 'nunjucks'
import type { Scope } from '../../render/nunjucks/scope.js'

interface Parser {
  tokens: { str: string }
  nextToken(): { value: string; lineno: number; colno: number }
  parseSignature(tolerant: null, withoutBrackets: true): { children: unknown[] }
  parseUntilBlocks(name: string): unknown
  advanceAfterBlockEnd(name?: string): void
}

type Nodes = Record<'CallExtension' | 'Literal', new (...parts: unknown[]) => unknown>

/**
 * `{% markdown %}…{% endmarkdown %}`, whose body loses the tag's indentation, and `{% markdown "view" %}`, which takes
 * its Markdown from another view.
 */
export function markdownTag(toHtml: (text: string) => string, view: (name: string, scope: Scope) => string): Extension {
  const extension = {
    tags: ['markdown'],
    parse(parser: Parser, nodes: Nodes): unknown {
      const { value, lineno, colno } = parser.nextToken()
      const values = parser.parseSignature(null, true)
      parser.advanceAfterBlockEnd(value)
      if (values.children.length > 0) return new nodes.CallExtension(extension, 'fromView', values)
      const body = parser.parseUntilBlocks('endmarkdown')
      parser.advanceAfterBlockEnd()
      const line = parser.tokens.str.split('\n', lineno + 1)[lineno] ?? ''
      values.children.push(new nodes.Literal(lineno, colno, line.length - line.trimStart().length))
      return new nodes.CallExtension(extension, 'fromBody', values, [body])
    },
    fromView: (scope: Scope, name: unknown): string => toHtml(view(String(name), scope)),
    fromBody: (_: Scope, indentation: number, body: () => string): string =>
      toHtml(body().replace(new RegExp(`^[ \\t]{0,${indentation}}`, 'gm'), '')),
  }
  return extension
}
