import type { BaseContext, EmittedFile } from '../../contracts/context.js'
import { codeOf, type Diagnostic, toPenstockError } from '../../contracts/error.js'
import { escapeHtml } from '../../base/escape.js'
import type { Page } from '../../contracts/page.js'
import { positionAt } from '../../read/position.js'
import { renderMarkdown } from '../markdown.js'
import { colonSigns } from './signs.js'
import { BlockScanner } from './blocks.js'
import { insideCode } from './code-ranges.js'
import type { MarkdownDocument, MarkdownExtension } from './extension.js'
import { createInclude } from './include.js'
import type { Dialect } from './options.js'
import { Placeholders } from './placeholders.js'
import type { Body } from './shortcodes.js'

/** What a document is made from. */
export interface DocumentParts {
  page: Page
  context: BaseContext
  options: Dialect & { highlight?: boolean | undefined; encoding?: string | undefined }
  body: Body
  extensions: readonly MarkdownExtension[]
  /** Report nothing and add no files, as for an excerpt. The page's own rendering does both. */
  quiet?: boolean | undefined
}

const LINK_DEFINITION = /^ {0,3}\[[^^\]\n][^\]\n]*\]:.*/gm

/** Takes one page through its extensions: `expand`, `toHtml`, and once it has links and heading ids, `finish`. */
export class Document implements MarkdownDocument {
  readonly page: Page
  readonly context: BaseContext
  readonly allowsHtml: boolean
  readonly isMarkdown: boolean
  readonly line: number
  readonly highlights: boolean
  readonly escape = escapeHtml
  readonly codeTest = (text: string): ((offset: number) => boolean) => insideCode(text, this.isMarkdown)
  private readonly extensions: readonly MarkdownExtension[]
  private readonly used: MarkdownExtension[] = []
  private hasDefinitions = false
  private marks: Placeholders | undefined
  private includer: MarkdownDocument['include'] | undefined
  private linkDefinitions: string | undefined

  constructor(private readonly parts: DocumentParts) {
    this.page = parts.page
    this.context = parts.context
    this.isMarkdown = parts.body.isMarkdown
    this.allowsHtml = parts.options.html !== false || !this.isMarkdown
    this.line = parts.body.line
    this.highlights = parts.options.highlight === true
    this.extensions = parts.extensions
  }

  /** Whether any extension had a part in the page so far. */
  get isExtended(): boolean {
    return this.used.length > 0
  }

  /** Whether `expand` may change the body. */
  get hasSourceHook(): boolean {
    return this.extensions.some((extension) => this.rewrites(extension, this.parts.body.text))
  }

  /** The body after the `source` hooks. */
  expand(): string {
    let text = this.parts.body.text
    for (const extension of this.extensions) {
      if (!this.rewrites(extension, text)) continue
      this.used.push(extension)
      text = this.apply(extension, 'source', text)
    }
    return text
  }

  /** Turns the expanded body, or the start of it, into HTML, and runs the `html` hooks. */
  toHtml(text: string): string {
    return this.applyAll('html', this.fill(this.isMarkdown ? this.parse(this.prepare(text)) : text))
  }

  /** Runs the `finish` hooks. */
  finish(html: string): string {
    return this.applyAll('finish', html)
  }

  /** The text for the parser, with placeholders in place of the extensions' syntax. */
  private prepare(text: string): string {
    this.hasDefinitions ||= this.parts.options.markdown?.definitions !== false && colonSigns(text).definition
    const active = this.extensions.filter((each) => each.test(text, this.page))
    for (const extension of active) if (!this.used.includes(extension)) this.used.push(extension)
    const hasRules = active.some(({ blocks, quote, fence, inlines }) => blocks ?? quote ?? fence ?? inlines)
    if (!hasRules && !this.hasDefinitions) return text
    try {
      return new BlockScanner(active, this, () => this.placeholders, this.hasDefinitions).scan(text)
    } catch (error) {
      throw toPenstockError(error, 'MARKDOWN_ERROR', { file: this.page.file })
    }
  }

  private rewrites(extension: MarkdownExtension, text: string): boolean {
    if (!extension.source || !(this.isMarkdown || extension.htmlPages)) return false
    return extension.test(text, this.page)
  }

  private parse(text: string): string {
    return renderMarkdown(text, this.parts.options, this.page.file, this.hasDefinitions)
  }

  /** Puts the HTML in place of the placeholders. */
  private fill(html: string): string {
    try {
      return this.marks ? this.marks.restore(html) : html
    } catch (error) {
      throw toPenstockError(error, 'MARKDOWN_ERROR', { file: this.page.file })
    }
  }

  inline(html: string): string {
    return this.placeholders.for(html, 'word')
  }

  block(html: string): string {
    return this.placeholders.for(html, 'tag')
  }

  wrap(render: (html: string) => string, kind = 'block'): { open: string; close: string } {
    const marks = this.placeholders.around(1, ([html]) => render(html as string), kind === 'block' ? 'tag' : 'word')
    return { open: marks[0] as string, close: marks[1] as string }
  }

  render(markdown: string): string {
    if (markdown.includes(']')) this.linkDefinitions ??= this.parts.body.text.match(LINK_DEFINITION)?.join('\n') ?? ''
    const isLinked = this.linkDefinitions && /\](?!\()/.test(markdown) && !/```|~~~|^</m.test(markdown)
    const text = this.prepare(markdown) + (isLinked ? `\n\n${this.linkDefinitions}` : '')
    return this.fill(this.parse(text))
  }

  renderInline(markdown: string): string {
    if (/^[a-z\d ]*$/i.test(markdown)) return this.fill(markdown.trim())
    // The placeholder keeps "1. Start" from being a list.
    const html = this.render(`${this.inline('')} ${markdown.replaceAll('\n', ' ')}`)
    return html.replace(/^<p>|<\/p>\n?$/g, '').trim()
  }

  include(file: string, expand?: (text: string, file: string) => string): string | undefined {
    this.includer ??= createInclude(this.page.file, this.context, this.parts.options.encoding, (...details) =>
      this.warn(...details),
    )
    return this.includer(file, expand)
  }

  emit(file: EmittedFile): void {
    if (this.parts.quiet) return
    try {
      this.context.emit(file)
    } catch (error) {
      // A feed is made when no file can be added any more. The page that it shows has added its own.
      if (codeOf(error) !== 'TOO_LATE') throw error
    }
  }

  warn(code: string, message: string, near?: string): void {
    if (!this.parts.quiet) this.context.warn(this.diagnostic(code, message, near))
  }

  notice(code: string, message: string, near?: string): void {
    if (!this.parts.quiet) this.context.notice(this.diagnostic(code, message, near))
  }

  private get placeholders(): Placeholders {
    return (this.marks ??= new Placeholders(this.parts.body.text))
  }

  private diagnostic(code: string, message: string, near: string | undefined): Diagnostic {
    const { text, line } = this.parts.body
    const offset = near === undefined ? -1 : text.indexOf(near)
    const place = offset === -1 ? {} : { line: line + positionAt(text, offset).line - 1 }
    return { code, message, file: this.page.file, ...place }
  }

  private applyAll(hook: 'html' | 'finish', html: string): string {
    if (this.used.length === 0) return html
    const hooked = this.extensions.filter((extension) => extension[hook] && this.used.includes(extension))
    return hooked.reduce((result, extension) => this.apply(extension, hook, result), html)
  }

  private apply(extension: MarkdownExtension, hook: 'source' | 'html' | 'finish', text: string): string {
    try {
      const result: unknown = extension[hook]?.(text, this)
      if (typeof result === 'string') return result
      throw new Error(`The ${hook} hook of the Markdown extension "${extension.name}" must return a string at once.`)
    } catch (error) {
      throw toPenstockError(error, 'MARKDOWN_ERROR', { file: this.page.file })
    }
  }
}
