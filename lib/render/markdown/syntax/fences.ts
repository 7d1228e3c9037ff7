import type { MarkdownExtension } from '../extension.js'
import { fenceSigns } from '../signs.js'
import { codeHtml, linesOf } from './code-lines.js'
import { readMeta } from './fence-meta.js'

const HAS_META = /^[\w+#.-]*(?:[ \t]+\S|[{[:=])/m
const MARKING_COMMENT = /\[!!?code |highlight-(?:next-line|start)/

/** Titles, marked lines and words, added and removed lines, and line numbers. */
export const fences: MarkdownExtension = {
  name: 'fences',
  test(source) {
    const { infos, span } = fenceSigns(source)
    return HAS_META.test(infos) || span.includes('!code ') || span.includes('highlight-')
  },
  fence({ language, meta: text, code }, doc) {
    const meta = readMeta(language, text)
    const { title, firstNumber, lines, words, id, diffOf } = meta
    const isSet = (title ?? firstNumber ?? id ?? diffOf) !== undefined || lines.length + words.length > 0
    if (!isSet && meta.language === language && !MARKING_COMMENT.test(code)) return undefined
    return codeHtml(linesOf(code, words), meta, doc)
  },
}
