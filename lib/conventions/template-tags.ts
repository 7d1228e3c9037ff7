import { signed } from '../base/signature.js'
import { noteUnknownSyntax } from '../pages/unknown.js'
import type { MarkdownDocument, MarkdownExtension } from '../render/markdown/extension.js'
import { replaceTags } from '../render/markdown/syntax/replace-tags.js'
import { type Fields, fieldsAt, textOf } from './settings.js'

const TAG = /\{%-?\s*raw\s*-?%\}([^]*?)(?:\{%-?\s*endraw\s*-?%\}|$)|(?<![\\$])\{\{([^{}]*)\}\}|\{%([^{}]*)%\}/g
const PATH = /^[\w.-]+$/

/**
 * For a project whose plugins fill in `{{ … }}` and `{% … %}`. A name gets its value from the front matter or from
 * `values`. Any other tag is taken out and reported, unless `isKnown` says that it is dealt with later. Code stays.
 */
export function templateTags(values: Fields, isKnown: RegExp = /$^/): MarkdownExtension {
  function valueOf(name: string, { page }: MarkdownDocument): string | undefined {
    const keys = name.split('.')
    const last = keys.pop() as string
    const scope = { ...values, ...page.data, page: { title: page.title, meta: page.data } }
    return textOf(fieldsAt(scope, ...keys)[last])
  }

  function source(text: string, doc: MarkdownDocument): string {
    return replaceTags(text, TAG, doc.codeTest.bind(doc), ([whole, raw, expression, statement]) => {
      if (raw !== undefined) return raw
      if (isKnown.test(whole)) return undefined
      const inner = (expression ?? statement ?? '').replace(/^-|-$/g, '').trim()
      const value = expression !== undefined && PATH.test(inner) ? valueOf(inner, doc) : undefined
      const name = /^#?[\w.-]*/.exec(inner)?.[0] || '…'
      if (value === undefined && !/^#?(end|else|elif)/.test(name)) {
        noteUnknownSyntax(doc.context, doc.page, 'tag', expression === undefined ? `{% ${name} %}` : `{{ ${name} }}`)
      }
      return value ?? ''
    })
  }

  const test = (text: string): boolean => text.includes('{{') || text.includes('{%')
  return signed({ name: 'template tags', test, source }, 'template tags', values, isKnown)
}
