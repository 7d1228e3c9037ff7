import { escapeHtml } from '../base/escape.js'
import { signed } from '../base/signature.js'
import { noteUnknownSyntax } from '../pages/unknown.js'
import type { MarkdownDocument, MarkdownExtension } from '../render/markdown/extension.js'
import { fieldsAt, textOf } from './settings.js'

const ATTRIBUTES = String.raw`(?:"[^"<]*"|'[^'<]*'|[^<>"'])*`
const SCRIPT = /<script(?![^<>]*\b(?:src|type)=)[^<>]*>[^]*?(?:<\/script>\n?|$)/g
const STYLE = /<style[^<>]*\b(?:scoped|module|lang)\b[^<>]*>[^]*?(?:<\/style>\n?|$)/g
const BADGE = new RegExp(`<Badge\\b(${ATTRIBUTES})>(?:(?<!/>)([^<]*)</Badge>)?`, 'g')
const COMPONENT = new RegExp(`<(/?)([A-Z]+[a-z]\\w*|template)(?=[\\s/>])${ATTRIBUTES}>`, 'g')
const EXPRESSION =
  /<(pre|code|data|style)[ >][^]*?(?:<\/\1>|$)|<(\w+)\s[^<>]*\bv-pre\b[^]*?(?:<\/\2>|$)|<[^<>]*>|\{\{([^{}]*)\}\}/g
const BADGE_KINDS: Record<string, string> = { info: 'note', tip: 'tip', warning: 'warning', danger: 'danger' }

function attribute(attributes: string, name: string): string | undefined {
  const match = new RegExp(`\\s${name}=(?:"([^"]*)"|'([^']*)')`).exec(attributes)
  return match?.[1] ?? match?.[2]
}

function badgeHtml(_whole: string, attributes: string, inner: string | undefined): string {
  const kind = BADGE_KINDS[attribute(attributes, 'type') ?? 'tip'] ?? 'default'
  return `<span class="badge badge-${kind}">${inner ?? attribute(attributes, 'text')?.replaceAll('<', '&lt;') ?? ''}</span>`
}

/** Only a field of the front matter has a value without Vue. */
function valueOf(expression: string, { page, context }: MarkdownDocument): string {
  const keys = /^\$?frontmatter\.([\w.]+)$/.exec(expression.trim())?.[1]?.split('.')
  if (keys) return escapeHtml(textOf(fieldsAt(page.data, ...keys.slice(0, -1))[keys.at(-1) as string]) ?? '')
  noteUnknownSyntax(context, page, 'tag', '{{ … }}')
  return ''
}

function html(text: string, doc: MarkdownDocument): string {
  const isVerbatim = /^:{3,} *v-pre/m.test(doc.page.body)
  return text
    .replace(SCRIPT, '')
    .replace(STYLE, '')
    .replace(BADGE, badgeHtml)
    .replace(COMPONENT, (_whole, slash: string, name: string) => {
      if (slash === '' && name !== 'template' && name !== 'ClientOnly')
        noteUnknownSyntax(doc.context, doc.page, 'component', name)
      return ''
    })
    .replace(EXPRESSION, (whole, _code, _verbatim, expression: string | undefined) =>
      expression === undefined || isVerbatim ? whole : valueOf(expression, doc),
    )
}

/** Takes Vue out of a VitePress page. It works on the HTML, in which code is escaped and includes are in place. */
export const vue: MarkdownExtension = signed<MarkdownExtension>(
  { name: 'vue', test: (source) => source.includes('<') || source.includes('{{'), html },
  'vue',
)
