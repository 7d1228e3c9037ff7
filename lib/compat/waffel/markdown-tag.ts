import type { Extension } from 'nunjucks'
import type { Scope } from '../../render/nunjucks/scope.js'

interface Parser {
  tokens: { str: string; index: number }
  fail(message: string): never
  nextToken(): { value: string; lineno: number; colno: number }
  parseSignature(tolerant: null, withoutBrackets: true): { children: unknown[] }
  parseUntilBlocks(name: string): unknown
  advanceAfterBlockEnd(name?: string): void
}

type Nodes = Record<'CallExtension' | 'Literal', new (...parts: unknown[]) => object>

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
      const { str: text, index } = parser.tokens
      const hasBody = values.children.length === 0
      if (hasBody && !text.includes('endmarkdown', index)) parser.fail('{% endmarkdown %} is missing')
      parser.advanceAfterBlockEnd(value)
      if (!hasBody) return Object.assign(new nodes.CallExtension(extension, 'fromView', values), { lineno })
      const body = parser.parseUntilBlocks('endmarkdown')
      parser.advanceAfterBlockEnd()
      const line = text.split('\n', lineno + 1)[lineno] ?? ''
      values.children.push(new nodes.Literal(lineno, colno, line.length - line.trimStart().length))
      return Object.assign(new nodes.CallExtension(extension, 'fromBody', values, [body]), { lineno })
    },
    fromView: (scope: Scope, name: unknown): string => toHtml(view(String(name), scope)),
    fromBody: (_: Scope, indentation: number, body: () => string): string =>
      toHtml(body().replace(new RegExp(`^[ \\t]{0,${indentation}}`, 'gm'), '')),
  }
  return extension
}
