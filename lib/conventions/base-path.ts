import { signed } from '../base/signature.js'
import { isMarkdown } from '../read/names.js'
import type { MarkdownExtension } from '../render/markdown/extension.js'
import { withoutBase } from './extensions.js'

/** Like `withoutBase`, in HTML pages too. An extension has a part in those only through a `source` hook. */
export function withoutBaseInAnyPage(base: string): MarkdownExtension[] {
  return withoutBase(base).flatMap((forMarkdown) => {
    const forHtml: MarkdownExtension = {
      ...forMarkdown,
      htmlPages: true,
      test: (_, { file }) => file !== undefined && !isMarkdown(file),
      source: (text) => text,
    }
    return [forMarkdown, signed(forHtml, 'base path in HTML', base)]
  })
}
