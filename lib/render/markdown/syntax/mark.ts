import type { MarkdownExtension } from '../extension.js'

/** `==marked==`. */
export const mark: MarkdownExtension = {
  name: 'mark',
  test: (source) => source.includes('=='),
  inlines: [
    {
      pattern: /(?<![=\w])==(?![\s=])((?:[^=`\n]|`[^`\n]*`|=(?!=)|\n(?!\n)){1,1000}?)(?<![\s\\])==(?![=\w])/,
      replace: ([, text = ''], doc) => doc.inline(`<mark>${doc.renderInline(text)}</mark>`),
    },
  ],
}
