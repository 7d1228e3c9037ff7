import { signed } from '../base/signature.js'
import type { MarkdownExtension } from '../render/markdown/extension.js'

/** An address has a slash or an extension, which words in brackets after other brackets seldom have. */
const SPACED = /\]\(([^\s()<>"'[\]]+(?: +[^\s()<>"'[\]]+)+)(?= +"[^"\n]*"\)|\))/g
const ADDRESS = /^\S*\/|\.\w{2,4}(?:#\S*)?$/

/** kramdown and Python-Markdown let a link's address hold spaces, as in `![Map](img/old map.png)`. */
export const spacedLinks = signed<MarkdownExtension>(
  {
    name: 'links with spaces',
    test: (source) => source.search(SPACED) !== -1 || /\]\(\{/.test(source),
    source(text, doc) {
      const isCode = doc.codeTest(text)
      return text.replace(SPACED, (typed, address: string, offset: number) =>
        isCode(offset) || !ADDRESS.test(address) ? typed : typed.replaceAll(' ', '%20'),
      )
    },
  },
  'links with spaces',
)
