import type { MarkdownDocument, MarkdownExtension } from '../extension.js'
import { fenced } from '../lines.js'
import { codeHtml, type CodeLine } from './code-lines.js'
import { readMeta } from './fence-meta.js'
import { beside, linesIn, regionOf } from './parts.js'
import { replaceTags } from './replace-tags.js'

/** The settings of an mdBook that bear on its Markdown. */
export interface MdbookOptions {
  /** For each language other than Rust, what starts a line that is hidden. */
  hidden?: Record<string, string> | undefined
}

const TAG = /(\\?)\{\{\s*#(\w+)(?:\s([^{}]*))?\}\}/g
const ANCHOR = /\bANCHOR(_END)?:\s*([\w-]+)/

/** The lines that `file:2`, `file:2:`, `file::9`, `file:2:9` or `file:name` asks for. */
function rangeOf(lines: string[], [first, last]: string[], file: string, doc: MarkdownDocument): [number, number] {
  if (first === undefined) return [0, lines.length]
  if (/^\d*$/.test(first)) return [Math.max(Number(first) - 1, 0), Number(last ?? first) || lines.length]
  const marks = (end: string) => (line: string) => ANCHOR.exec(line)?.slice(1).join() === `${end},${first}`
  return regionOf(lines, { name: first, file, starts: marks(''), ends: marks('_END') }, doc)
}

function expand(text: string, from: string | undefined, doc: MarkdownDocument): string {
  return replaceTags(text, TAG, undefined, ([whole, escape, name, values = '']) => {
    if (escape) return whole.slice(1)
    const [target = '', ...flags] = values.trim().split(/\s+/)
    if (target === '') return undefined
    if (name === 'title') return ''
    if (name !== 'include' && name !== 'rustdoc_include' && name !== 'playground') return undefined
    const [path = '', ...part] = target.split(':')
    const choose = (included: string, file: string): string => {
      const lines = linesIn(included)
      const [first, end] = rangeOf(lines, part, file, doc)
      const isNamed = /\D/.test(part[0] ?? '')
      const shown = lines.flatMap((line, index) => {
        if (isNamed && ANCHOR.test(line)) return []
        if (index >= first && index < end) return [line]
        return name === 'rustdoc_include' ? [`# ${line}`] : []
      })
      return expand(shown.join('\n'), file, doc)
    }
    const code = doc.include(beside(from, path), choose) ?? ''
    return name === 'playground' ? fenced(code, ['rust', ...flags].join(',')) : code
  })
}

function rustLine(text: string): CodeLine {
  const [, indent = '', sign] = /^(\s*)(##|# |#$)/.exec(text) ?? []
  const rest = text.slice(indent.length + (sign === '##' ? 1 : (sign?.length ?? 0)))
  return { text: indent + rest, classes: new Set(), isHidden: sign !== undefined && sign !== '##' }
}

function prefixedLine(text: string, prefix: string): CodeLine {
  const isHidden = text.trimStart().startsWith(prefix)
  return { text: isHidden ? text.replace(prefix, '') : text, classes: new Set(), isHidden }
}

/** mdBook's `{{#include}}`, `{{#rustdoc_include}}` and `{{#playground}}`, in code too, and its hidden lines. */
export function mdbook({ hidden = {} }: MdbookOptions): MarkdownExtension {
  return {
    name: 'mdbook',
    test: (source) => source.includes('{{') || source.includes('```') || source.includes('~~~'),
    source: (text, doc) => expand(text, doc.page.file, doc),
    fence({ language, meta, code }, doc) {
      const prefix =
        /\bhidelines=([^\s,]+)/.exec(meta)?.[1] ?? (Object.hasOwn(hidden, language) ? hidden[language] : '')
      if (!prefix && language !== 'rust') return undefined
      const lines = linesIn(code).map((line) => (prefix ? prefixedLine(line, prefix) : rustLine(line)))
      return codeHtml(lines, readMeta(language, meta), doc)
    },
  }
}
