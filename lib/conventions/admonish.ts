import { signed } from '../base/signature.js'
import type { MarkdownExtension } from '../render/markdown/extension.js'
import { calloutHtml } from '../render/markdown/markup.js'
import { renderPiece } from './code-block.js'

/** The callouts of the preprocessor mdbook-admonish, which are fences that hold Markdown. */
export const admonish = signed<MarkdownExtension>(
  {
    name: 'admonish',
    test: (source) => source.includes('admonish'),
    fence({ language, meta, code }, doc) {
      if (language !== 'admonish') return undefined
      const kind = /^\s*([a-z-]+)(?![\w=-])/.exec(meta)?.[1] ?? 'note'
      const title = /(?:^|\s|title ?= ?)(["'])(.*?)\1/.exec(meta)?.[2]
      const fold = /\bcollapsible ?= ?true/.test(meta) ? 'closed' : undefined
      return calloutHtml({ kind, title: title && doc.renderInline(title), fold }, renderPiece(code, doc))
    },
  },
  'admonish',
)
