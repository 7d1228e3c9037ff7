// A block of code as lines, each of which can have classes.
import { escapeHtml } from '../../../base/escape.js'
import type { MarkdownDocument } from '../extension.js'
import { highlightText } from '../highlight.js'
import type { FenceMeta } from './fence-meta.js'

/** One line of code, without its line end. */
export interface CodeLine {
  text: string
  classes: Set<string>
  isHidden?: boolean
}

const NOTATION = /\[!code (\+\+|--|highlight|hl|focus|warning|error|word:[^\]\n:]+)(?::(\d+))?\]/g
const EMPTY_COMMENT = /(?:\/\/|#|--|;|%|\/\*\s*\*\/|\{\/\*\s*\*\/\}|<!--\s*-->)$/
const MAGIC_COMMENT = /^(?:\/\/|#|--|%|;|\{?\/\*|<!--) ?highlight-(next-line|start|end) ?(?:\*\/\}?|-->)?$/
const NOTATION_CLASSES: Record<string, string> = {
  '++': 'added',
  '--': 'removed',
  highlight: 'marked',
  hl: 'marked',
  focus: 'focused',
}

/** Splits code into lines, and turns the comments that mark lines into classes. Marked words are added to `words`. */
export function linesOf(code: string, words: string[]): CodeLine[] {
  const lines: CodeLine[] = []
  /** For each class, how many more lines get it. */
  const pending = new Map<string, number>()
  for (const typed of code === '' ? [] : code.slice(0, -1).split('\n')) {
    const magic = MAGIC_COMMENT.exec(typed.trim())?.[1]
    if (magic !== undefined) {
      pending.set('marked', { 'next-line': 1, start: Infinity }[magic] ?? 0)
      continue
    }
    let text = typed.replace(NOTATION, (_, kind: string, count: string | undefined) => {
      if (kind.startsWith('word:')) words.push(kind.slice('word:'.length))
      else pending.set(NOTATION_CLASSES[kind] ?? kind, Number(count ?? 1))
      return ''
    })
    if (text !== typed) {
      const trimmed = text.trimEnd()
      text = (trimmed.slice(0, -40) + trimmed.slice(-40).replace(EMPTY_COMMENT, '')).trimEnd()
      if (text === '') continue
    }
    const classes = new Set<string>()
    for (const [name, count] of pending) {
      if (count > 0) classes.add(name)
      pending.set(name, count - 1)
    }
    lines.push({ text: text.replaceAll('[!!code ', '[!code '), classes })
  }
  return lines
}

/** A token may span lines, so each line closes the spans that are open and the next opens them again. */
function splitTokens(html: string): string[] {
  const open: string[] = []
  return html.split('\n').map((line) => {
    const before = open.join('')
    for (const [tag] of line.matchAll(/<[^<>]*>/g)) {
      if (tag === '</span>') open.pop()
      else open.push(tag)
    }
    return before + line + '</span>'.repeat(open.length)
  })
}

/** A word may span tokens, so each piece of it gets a mark of its own. */
function markWords(html: string, text: string, words: readonly string[]): string {
  const isMarked = new Uint8Array(text.length)
  for (const word of words) {
    for (let at = text.indexOf(word); at !== -1; at = text.indexOf(word, at + word.length)) {
      isMarked.fill(1, at, at + word.length)
    }
  }
  if (!isMarked.includes(1)) return html
  let offset = 0
  const marked = html.replace(/<[^<>]*>|&#?\w+;|[^]/g, (piece) => {
    if (piece.startsWith('<')) return piece
    offset += 1
    return isMarked[offset - 1] ? `<mark>${piece}</mark>` : piece
  })
  return marked.replaceAll('</mark><mark>', '')
}

/** Takes the signs from a diff of code in another language. */
function readDiff(lines: CodeLine[]): void {
  const isIndented = lines.every(({ text }) => /^(?:[-+ ]|$)/.test(text))
  for (const line of lines) {
    const sign = /^[-+](?![-+]{2})/.exec(line.text)?.[0]
    if (sign) line.classes.add(sign === '+' ? 'added' : 'removed')
    if (sign || isIndented) line.text = line.text.slice(1)
  }
}

/** The HTML of a block of code. */
export function codeHtml(lines: CodeLine[], meta: FenceMeta, doc: MarkdownDocument): string {
  if (meta.diffOf) readDiff(lines)
  for (const [name, ranges] of meta.lines) {
    for (const [first, last] of ranges) for (const line of lines.slice(first - 1, last)) line.classes.add(name)
  }
  const language = meta.diffOf ?? meta.language
  const code = lines.map(({ text }) => `${text}\n`).join('')
  const coloured = splitTokens((doc.highlights ? highlightText(code, language) : undefined) ?? escapeHtml(code))
  const { firstNumber, title, id } = meta
  const words = [...new Set(meta.words)].slice(0, 50)
  const isWrapped = firstNumber !== undefined || lines.some(({ classes, isHidden }) => classes.size > 0 || isHidden)
  const inside = lines.map(({ text, classes, isHidden }, index) => {
    const html = `${markWords(coloured[index] as string, text, words)}\n`
    const number = firstNumber === undefined ? '' : ` data-line="${firstNumber + index}"`
    if (!isWrapped) return html
    return `<span class="${['line', ...classes].join(' ')}"${number}${isHidden ? ' hidden' : ''}>${html}</span>`
  })
  const classes = [
    isWrapped && 'has-lines',
    firstNumber !== undefined && 'line-numbers',
    lines.some((line) => line.classes.has('focused')) && 'has-focus',
    ...meta.classes,
  ].filter(Boolean)
  const attributes = (id ? ` id="${id}"` : '') + (classes.length > 0 ? ` class="${classes.join(' ')}"` : '')
  const named = language === '' ? '' : ` class="language-${escapeHtml(language)}"`
  const pre = `<pre${attributes}><code${named}>${inside.join('')}</code></pre>`
  return title ? `<figure class="code"><figcaption>${escapeHtml(title)}</figcaption>${pre}</figure>` : pre
}
