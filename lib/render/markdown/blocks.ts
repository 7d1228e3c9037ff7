import { endOfHtml, HEADING, type Item, itemOf, RULE, startsBlock, UNDERLINE } from './block-starts.js'
import type { MarkdownBlockRule, MarkdownContainer, MarkdownDocument, MarkdownExtension } from './extension.js'
import { inlineScanner } from './inlines.js'
import {
  closesFence,
  dedent,
  endOfFence,
  type FenceOpening,
  fenceOpening,
  indentOf,
  isBlank,
  splitInfo,
} from './lines.js'
import type { Placeholders } from './placeholders.js'

/** One block. Without `lines` it stays as it was typed. */
interface Step {
  end: number
  lines?: readonly string[] | undefined
  /** The line that ends it, for a fence or raw HTML that would otherwise run on past its container. */
  closer?: string | undefined
}

/** The lines of a list item or a quote. A lazy one goes on with a paragraph, without the container's own mark. */
interface Gathered {
  end: number
  inner: string[]
}

/** Each level reads its lines again, so this bound keeps the time linear. Deeper blocks are left to the parser. */
const MOST_LEVELS = 24
const DEFINITION = /^ {0,3}:[ \t]/
const TABLE_RULE = /^[ \t|:-]+$/
const CONTAINER_MARKS = /^(?:[ \t>]|(?:[-+*]|\d{1,9}[.)])(?=[ \t])){0,200}/
/** The deepest indentation that is not code. */
const MOST_INDENT = 3

/**
 * Follows a text's blocks as CommonMark does, far enough to know what is code and what is inside which list or quote,
 * and lets extensions put placeholders in place of their syntax. What none of them takes stays as it was typed.
 */
export class BlockScanner {
  private readonly rules: readonly MarkdownBlockRule[]
  private readonly scanInline: ((text: string) => string) | undefined
  private level = 0

  constructor(
    private readonly extensions: readonly MarkdownExtension[],
    private readonly doc: MarkdownDocument,
    private readonly placeholders: () => Placeholders,
    private readonly definitions: boolean,
  ) {
    this.rules = extensions.flatMap(({ blocks }) => blocks ?? [])
    this.scanInline = inlineScanner(extensions, doc)
  }

  /** Gives the Markdown for the parser. */
  scan(text: string): string {
    const lines = (text.endsWith('\n') ? text.slice(0, -1) : text).split('\n')
    const scanned = this.scanLines(lines)
    return scanned ? `${scanned.join('\n')}\n` : text
  }

  /** Gives `undefined` if nothing changes. With `closes`, no block is left open at the end. */
  private scanLines(lines: readonly string[], closes = false): string[] | undefined {
    if (this.level > MOST_LEVELS) return undefined
    this.level += 1
    const result: string[] = []
    let isChanged = false
    for (let at = 0; at < lines.length;) {
      const step = this.blockAt(lines, at, false) ?? this.paragraph(lines, at)
      for (const line of step.lines ?? lines.slice(at, step.end)) result.push(line)
      if (closes && step.closer !== undefined) result.push(step.closer)
      isChanged ||= step.lines !== undefined
      at = step.end
    }
    this.level -= 1
    return isChanged || closes ? result : undefined
  }

  private blockAt(lines: readonly string[], at: number, isInParagraph: boolean): Step | undefined {
    const line = lines[at] as string
    const indent = indentOf(line)
    if (isBlank(line)) return { end: at + 1 }
    if (indent > MOST_INDENT) return isInParagraph ? undefined : { end: at + 1 }
    const text = dedent(line, indent)
    for (const rule of this.rules) {
      const found = text.search(rule.start) === -1 ? undefined : rule.read(lines, at, this.doc)
      if (found) return { end: Math.max(found.end, at + 1), lines: this.container(found) }
    }
    const opening = fenceOpening(line)
    if (opening) return this.fence(lines, at, opening)
    if (text.startsWith('>')) return this.quote(lines, at)
    if (HEADING.test(text)) return { end: at + 1, lines: this.prose([line]) }
    if (RULE.test(text) || (isInParagraph && UNDERLINE.test(text))) return { end: at + 1 }
    const item = itemOf(text, indent, isInParagraph, this.definitions && at > 0)
    if (item) return this.item(lines, at, item)
    const end = endOfHtml(text, isInParagraph)
    return end && rawBlock(lines, at, end)
  }

  private paragraph(lines: readonly string[], at: number): Step {
    let end = at + 1
    let next: Step | undefined
    for (; end < lines.length; end++) {
      next = this.blockAt(lines, end, true)
      if (next) break
    }
    const own = lines.slice(at, end)
    const changed = this.areTerms(own, lines[end]) ? this.terms(own) : this.prose(own)
    if (!next) return { end, lines: changed }
    if (!changed && !next.lines) return next
    return { ...next, lines: [...(changed ?? own), ...(next.lines ?? lines.slice(end, next.end))] }
  }

  private areTerms(lines: readonly string[], next = ''): boolean {
    return this.definitions && lines.length > 1 && DEFINITION.test(next) && !lines.some((line) => TABLE_RULE.test(line))
  }

  /** Several terms may share a definition, but the parser takes only one line as a term. */
  private terms(lines: readonly string[]): string[] {
    const each = lines.flatMap((line) => this.prose([line]) ?? line).map((line) => line.trim())
    return [each.join(this.doc.block('</dt>\n<dt>'))]
  }

  private prose(lines: readonly string[]): string[] | undefined {
    if (!this.scanInline) return undefined
    const text = lines.join('\n')
    const scanned = this.scanInline(text)
    return scanned === text ? undefined : scanned.split('\n')
  }

  private container({ bodies, render }: MarkdownContainer): string[] {
    const marks = this.placeholders().around(bodies.length, render, 'tag')
    return marks.flatMap((mark, index) => {
      const body = bodies[index]
      return body ? [mark, ...(this.scanLines(body, true) ?? body)] : [mark]
    })
  }

  private fence(lines: readonly string[], at: number, opening: FenceOpening): Step {
    const last = endOfFence(lines, at, opening)
    const end = Math.min(last + 1, lines.length)
    const info = splitInfo(opening.info)
    let code: string | undefined
    for (const extension of this.extensions) {
      if (!extension.fence) continue
      code ??= lines
        .slice(at + 1, last)
        .map((line) => `${dedent(line, opening.indent)}\n`)
        .join('')
      const html = extension.fence({ ...info, code }, this.doc)
      if (html !== undefined) return { end, lines: [this.doc.block(html)] }
    }
    return { end, closer: last === lines.length ? opening.marker : undefined }
  }

  private quote(lines: readonly string[], at: number): Step {
    const strip = (line: string): string | undefined => {
      const indent = indentOf(line)
      const text = dedent(line, indent)
      return indent <= MOST_INDENT && text.startsWith('>') ? dedent(text.slice(1), 1, indent + 1) : undefined
    }
    const { end, inner } = this.gather(lines, at, strip(lines[at] as string) as string, strip)
    for (const extension of this.extensions) {
      const found = extension.quote?.(inner, this.doc)
      if (found) return { end, lines: this.container(found) }
    }
    return { end, lines: this.scanLines(inner)?.map((line) => `> ${line}`) }
  }

  private item(lines: readonly string[], at: number, { marker, text, width }: Item): Step {
    if (isBlank(text) && isBlank(lines[at + 1] ?? '')) return { end: at + 1 }
    const strip = (line: string): string | undefined =>
      isBlank(line) || indentOf(line) >= width ? dedent(line, width) : undefined
    const { end, inner } = this.gather(lines, at, text, strip)
    const spaces = ' '.repeat(width)
    const indented = (line: string): string => (line === '' ? line : spaces + line)
    return { end, lines: this.scanLines(inner)?.map((line, index) => (index === 0 ? marker + line : indented(line))) }
  }

  private gather(
    lines: readonly string[],
    at: number,
    first: string,
    strip: (line: string) => string | undefined,
  ): Gathered {
    const inner: string[] = []
    let fence: FenceOpening | undefined
    let isInParagraph = false
    let deepest = 0
    let end = at
    for (; end < lines.length; end++) {
      const line = lines[end] as string
      const stripped = end === at ? first : strip(line)
      if (stripped === undefined) {
        if (!isInParagraph || !this.canBeLazy(line)) break
        // Inside the container it must not become the underline of a heading, or the start of a block.
        inner.push(UNDERLINE.test(line.trim()) || startsBlock(line.trim()) ? ' '.repeat(deepest + 4) + line : line)
        continue
      }
      inner.push(stripped)
      const text = stripped.replace(CONTAINER_MARKS, '')
      deepest = Math.max(deepest, stripped.length - text.length)
      if (!fence) fence = fenceOpening(text)
      else if (closesFence(text, fence, 0)) fence = undefined
      isInParagraph = !fence && text !== '' && !startsBlock(text) && (isInParagraph || indentOf(stripped) < 4)
    }
    while (end > at + 1 && isBlank(lines[end - 1] as string)) {
      end -= 1
      inner.pop()
    }
    return { end, inner }
  }

  private canBeLazy(line: string): boolean {
    if (isBlank(line)) return false
    const indent = indentOf(line)
    if (indent > MOST_INDENT) return true
    const text = dedent(line, indent)
    if (this.definitions && DEFINITION.test(text)) return false
    return !startsBlock(text) && !this.rules.some(({ start }) => text.search(start) !== -1)
  }
}

function rawBlock(lines: readonly string[], at: number, last: RegExp): Step {
  for (let end = at; end < lines.length; end++) if (last.test(lines[end] as string)) return { end: end + 1 }
  return { end: lines.length, closer: last.test('') ? '' : undefined }
}
