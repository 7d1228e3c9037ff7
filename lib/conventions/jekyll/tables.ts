import { signed } from '../../base/signature.js'
import type { MarkdownExtension } from '../../render/markdown/extension.js'

const ROWS = /(?<=^|\n\n)\|.*(?:\n\|.*)*/g
const RULE = /^[|: \t]*-[-|: \t]*$/m
const MARK = '<!--no header-->'
const ADDED_HEADER = new RegExp(`<thead>\\s*<tr>\\s*<th>${MARK}[^]*?</thead>\\s*`, 'g')

function widthOf(row: string): number {
  return row.trimEnd().match(/(?<!\\)\|(?!$)/g)?.length ?? 0
}

/** In kramdown, lines that start with a bar are a table also without a header row. */
export const bareTables = signed<MarkdownExtension>(
  {
    name: 'tables without a header',
    test: (source) => source.startsWith('|') || source.includes('\n\n|'),
    source(text, doc) {
      const isCode = doc.codeTest(text)
      return text.replace(ROWS, (rows, offset: number) => {
        if (isCode(offset) || RULE.test(rows)) return rows
        const width = rows.split('\n').reduce((most, row) => Math.max(most, widthOf(row)), 0)
        if (width < 2) return rows
        return `|${doc.inline(MARK)}${' |'.repeat(width)}\n|${'-|'.repeat(width)}\n${rows}`
      })
    },
    html: (html) => html.replace(ADDED_HEADER, ''),
  },
  'tables without a header',
)
