import fs from 'node:fs'
import path from 'node:path'
import { messageOf } from '../../../contracts/error.js'
import { packageFile, vendored } from '../../../base/package.js'
import type { MarkdownBlockRule, MarkdownDocument, MarkdownExtension, MarkdownInlineRule } from '../extension.js'
import { fenceOpening, isBlank } from '../lines.js'
import { fenceSigns, matchesAt } from '../signs.js'

interface Katex {
  version: string
  renderToString(tex: string, options: object): string
}

const katex = vendored<Katex>('katex')
/** Pandoc's rule, and nothing that goes on like `$HOME/$USER`, `US$5` or `${a}${b}`. */
const INLINE = /(?<![$\da-z\\])\$(?![\s$])((?:[^$`\\]|\\[^])+)(?<!\s)\$(?:(?![$\w{(])|(?=(?:s|th|st|nd|rd)\b))/i
const NOT_MATHS =
  /^["“]|\n.*\n.*\n|:\/\/|<\/|\]\([./#]|^[^\w\u00b0-\uffff\\<>=+]*$|^[\d.,]+[a-z]?\s+(?:\||[a-z\u00c0-\uffff]{2,}\s)|^[\d.,]+[-–/]$/i
const ONLY_WORDS = /^[A-Za-z\u00c0-\u1fff\u3040-\ud7af\s,.;'"]*$/
const MOST_CHARACTERS = 20_000
const MAY_BE_MATHS = new RegExp(`\\$[$\`]|${INLINE.source}`, 'iy')
let styles: { folder: string; css: string; fonts: string[] } | undefined

/** A formula that KaTeX cannot read stays as typed, since it may be no formula at all. */
function formula(tex: string, isDisplay: boolean, doc: MarkdownDocument): string | undefined {
  try {
    if (tex.length > MOST_CHARACTERS) throw new Error(`It has more than ${MOST_CHARACTERS} characters`)
    const html = katex().renderToString(tex, { displayMode: isDisplay, strict: false, maxSize: 100 })
    return `<data class="math${isDisplay ? ' math-display' : ''}" value="${doc.escape(tex.trim())}">${html}</data>`
  } catch (error) {
    const reason = (error as { rawMessage?: string }).rawMessage ?? messageOf(error)
    const cure = 'Correct it, or write \\$ for a dollar sign.'
    doc.notice('BAD_MATH', `This formula is shown as typed. ${reason}. ${cure}`, tex.trim().split('\n')[0])
    return undefined
  }
}

function inline(pattern: RegExp, isDisplay: boolean, isText?: (tex: string) => boolean): MarkdownInlineRule {
  return {
    pattern,
    replace([, tex = ''], doc) {
      const html = isText?.(tex) ? undefined : formula(tex, isDisplay, doc)
      return html && doc.inline(html)
    },
  }
}

/** Lines of a formula may look like lists and headings, so one that starts its line is read as a block. */
function display(start: RegExp, opening: string, closing: string): MarkdownBlockRule {
  return {
    start,
    read(lines, at, doc) {
      const first = (lines[at] as string).trim().slice(opening.length)
      const found = [first]
      let end = at + 1
      for (; !found.at(-1)?.includes(closing); end++) {
        const line = lines[end]
        if (line === undefined || fenceOpening(line) || (isBlank(line) && first !== '')) return undefined
        if (opening !== closing && start.test(line.trimStart())) return undefined
        found.push(line)
      }
      const text = found.join('\n').trimEnd()
      const tex = text.slice(0, -closing.length)
      if (text.indexOf(closing) !== tex.length || tex.trim() === '' || (first !== '' && isProse(tex))) return undefined
      const html = formula(tex, true, doc) ?? `<pre><code>${doc.escape(opening + text)}\n</code></pre>`
      return { end, bodies: [], render: () => html }
    },
  }
}

function isProse(tex: string): boolean {
  return /\s/.test(tex) && ONLY_WORDS.test(tex) && /[^\s,.;'"]{2}/.test(tex)
}

function withStyles(html: string, doc: MarkdownDocument): string {
  if (!html.includes('<data class="math')) return html
  if (!styles) {
    const file = packageFile('vendor/katex/katex.css')
    const css = fs.readFileSync(file, 'utf8')
    styles = { folder: path.dirname(file), css, fonts: css.match(/fonts\/[\w-]+\.woff2/g) ?? [] }
  }
  const base = `vendor/katex-${katex().version}`
  const link = `<link rel="stylesheet" href="/${base}/katex.css">\n`
  if (html.includes(link)) return html
  doc.emit({ destination: `${base}/katex.css`, contents: styles.css, immutable: true })
  for (const font of styles.fonts) {
    doc.emit({ destination: `${base}/${font}`, source: path.join(styles.folder, font), immutable: true })
  }
  return html + link
}

/** `$x$`, `$$x$$` and `math` fences. kramdown has `$$x$$` inside a line stay in the line. */
export function math(isKramdown: boolean): MarkdownExtension {
  return {
    name: 'math',
    test: (source) => matchesAt(source, '$', MAY_BE_MATHS) || /^math\b/m.test(fenceSigns(source).infos),
    blocks: [display(/^\$\$(?!\$)/, '$$', '$$')],
    fence: ({ language, code }, doc) => (language === 'math' ? formula(code, true, doc) : undefined),
    inlines: [
      inline(/(?<![$\w])\$`([^`]+)`\$(?![$\w])/, false),
      inline(
        /(?<![$\w])\$\$(?!\$)((?:[^$`\\]|\\[^])+)\$\$(?![$\w])/,
        !isKramdown,
        (tex) => isProse(tex) || /:\/\/|<\/|^[^\w\u00b0-\uffff\\]*$/.test(tex),
      ),
      inline(INLINE, false, (tex) => NOT_MATHS.test(tex)),
    ],
    finish: withStyles,
  }
}

/** Written for a script that saw the page after Markdown, so each backslash before punctuation is an escape. */
function escaped(pattern: RegExp, isDisplay: boolean): MarkdownInlineRule {
  return {
    pattern,
    replace([, typed = ''], doc) {
      const html = formula(typed.replace(/\\([!-/:-@[-`{-~])/g, '$1'), isDisplay, doc)
      return html && doc.inline(html)
    },
  }
}

/** `\(x\)` and `\[x\]`, which CommonMark reads as escaped brackets, and the same with two backslashes, as in mdBook. */
export const mathBrackets: MarkdownExtension = {
  name: 'mathBrackets',
  test: (source) => source.includes('\\(') || source.includes('\\['),
  blocks: [display(/^\\\[(?![a-z]{2}[a-z ]*\\?\])/i, '\\[', '\\]')],
  inlines: [
    escaped(/(?<!\\)\\\\\(((?:(?!\\\\[()])[^`])+)\\\\\)/, false),
    escaped(/(?<!\\)\\\\\[((?:(?!(?<!\\)\\\\[[\]])[^`])+)\\\\\]/, true),
    inline(/(?<!\\)\\\(((?:[^\\`]|\\[^()])+)\\\)/, false),
    inline(/(?<!\\)\\\[((?:[^\\`]|\\[^[\]])+)\\\]/, true, (tex) => !/[\\^_=]/.test(tex)),
  ],
  finish: withStyles,
}
