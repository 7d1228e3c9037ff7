import { escapeHtml } from '../../../base/escape.js'
import type { MarkdownDocument, MarkdownExtension } from '../extension.js'
import { plainText, replaceInText } from '../text.js'

const DEFINITION = /^\*\[([^\]]{1,100})\] ?:(.*)$/
const defined = new WeakMap<MarkdownDocument, Map<string, string>>()

/** `*[HTML]: Hypertext Markup Language`, which explains that word wherever the page has it. */
export const abbreviations: MarkdownExtension = {
  name: 'abbreviations',
  test: (source) => source.includes('*['),
  blocks: [
    {
      start: DEFINITION,
      read(lines, at, doc) {
        const [, word, meaning = ''] = DEFINITION.exec((lines[at] as string).trim()) ?? []
        if (!word?.trim()) return undefined
        const words = defined.get(doc) ?? new Map<string, string>()
        defined.set(doc, words.set(escapeHtml(word.trim()), escapeHtml(plainText(doc.renderInline(meaning)))))
        return { end: at + 1, bodies: [], render: () => '' }
      },
    },
  ],
  finish(html, doc) {
    const words = defined.get(doc)
    if (!words) return html
    const longestFirst = [...words.keys()].sort((a, b) => b.length - a.length)
    const any = longestFirst.map((word) => word.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('|')
    const pattern = new RegExp(`(?<![\\p{L}\\p{N}_&#])(?:${any})(?![\\p{L}\\p{N}_])`, 'gu')
    return replaceInText(html, pattern, (word) => `<abbr title="${words.get(word)}">${word}</abbr>`)
  },
}
