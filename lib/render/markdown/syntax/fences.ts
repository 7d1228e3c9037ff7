import type { MarkdownExtension } from '../extension.js'
import { matchesAt } from '../lines.js'
import { codeHtml, linesOf } from './code-lines.js'
import { readMeta } from './fence-meta.js'

const HAS_META = /(?:`{3}|~{3})[`~]{0,20}[ \t]?[\w+#.-]*(?:[ \t]+\S|[{[:=])/y
const MARKING_COMMENT = /\[!!?code |highlight-(?:next-line|start)/
const IS_MARKING = /(?<=\[)!!?code /y
const IS_MAGIC = /(?<=hi)ghlight-(?:next-line|start)/y

/** Titles, marked lines and words, added and removed lines, and line numbers. */
export const fences: MarkdownExtension = {
  name: 'fences',
  test(source) {
    if (!source.includes('```') && !source.includes('~~~')) return false
    if (matchesAt(source, '```', HAS_META) || matchesAt(source, '~~~', HAS_META)) return true
    return matchesAt(source, '!', IS_MARKING) || matchesAt(source, 'ghlight-', IS_MAGIC)
  },
  fence({ language, meta: text, code }, doc) {
    const meta = readMeta(language, text)
    const { title, firstNumber, lines, words, id, diffOf } = meta
    const isSet = (title ?? firstNumber ?? id ?? diffOf) !== undefined || lines.length + words.length > 0
    if (!isSet && meta.language === language && !MARKING_COMMENT.test(code)) return undefined
    return codeHtml(linesOf(code, words), meta, doc)
  },
}
