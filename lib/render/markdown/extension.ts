import type { BaseContext, EmittedFile } from '../../contracts/context.js'
import type { Page } from '../../contracts/page.js'

/** One page on its way from Markdown to HTML, as the hooks of an extension see it. */
export interface MarkdownDocument {
  readonly page: Page
  readonly context: BaseContext
  /** False under `html: false`, when nothing that the page says may become markup or script. */
  readonly allowsHtml: boolean
  /** False for an `.html` page. */
  readonly isMarkdown: boolean
  /** The line of the file at which the body starts. */
  readonly line: number
  /** Whether code is to be coloured. */
  readonly highlights: boolean
  /** Gives a placeholder to put inside a line of the Markdown. The HTML takes its place and is never read as Markdown. */
  inline(html: string): string
  /** Like `inline`, for a placeholder that stands alone on its line. */
  block(html: string): string
  /** Gives two placeholders. What you put between them is Markdown of this page, and `render` gets its HTML. */
  wrap(render: (html: string) => string, kind?: 'block' | 'inline'): { open: string; close: string }
  /** Turns a separate piece of Markdown into HTML. No `source` hook sees it. */
  render(markdown: string): string
  /** Like `render`, for a title or a label: the result is not in a paragraph. */
  renderInline(markdown: string): string
  /** Makes a test of whether an offset in some Markdown is inside code. */
  codeTest(text: string): (offset: number) => boolean
  /**
   * Reads a file by its path in the project, and renders the page again when it changes. Follow the file's own includes
   * inside `expand`, so that a loop is seen. For a file that is missing, outside the project, a secret or part of a
   * loop, it warns and gives `undefined`.
   */
  include(file: string, expand?: (text: string, file: string) => string): string | undefined
  /** Adds a file to the site for as long as a page asks for it. */
  emit(file: EmittedFile): void
  /** Reports that the page is wrong. `near` is some text of the page, whose line is named. */
  warn(code: string, message: string, near?: string): void
  /** Like `warn`, for advice, which does not fail a strict build. */
  notice(code: string, message: string, near?: string): void
  /** Makes text safe in an element, or in an attribute in double quotes. */
  escape(text: string): string
}

/** A block that holds Markdown. */
export interface MarkdownContainer {
  /** The lines of each part, without the block's own marks and indentation. */
  bodies: string[][]
  /** Gives the block's HTML from that of its parts. */
  render(parts: string[]): string
}

/** A kind of block. It sees lines without the marks of the lists and quotes that they are in. */
export interface MarkdownBlockRule {
  /** Matches the first line, without its indentation. */
  start: RegExp
  /** Reads the block that starts at `lines[at]`, if one does. `end` is the index of the first line after it. */
  read(lines: readonly string[], at: number, doc: MarkdownDocument): (MarkdownContainer & { end: number }) | undefined
}

/** Syntax inside a paragraph, a heading or a table. A match never starts in code, a tag or a link's address. */
export interface MarkdownInlineRule {
  pattern: RegExp
  /** Gives the Markdown for a match, such as a placeholder, or `undefined` to leave it. */
  replace(match: RegExpExecArray, doc: MarkdownDocument): string | undefined
}

/** A fenced block of code. */
export interface MarkdownFence {
  /** The first word after the fence. */
  language: string
  /** The rest of that line. */
  meta: string
  /** The lines, each with its line end. */
  code: string
}

/** Adds syntax to Markdown. Hooks are synchronous, and run in the order in which they stand here. */
export interface MarkdownExtension {
  name: string
  /** Whether a page may have the syntax. It runs for every page, so keep it cheap. If false, no hook runs. */
  test(source: string, page: Page): boolean
  /** Run `source` for `.html` pages too. */
  htmlPages?: boolean
  /** Rewrites the whole body, code included. */
  source?(text: string, doc: MarkdownDocument): string
  blocks?: readonly MarkdownBlockRule[]
  /** Takes over a block quote. It gets the lines without their `>`. */
  quote?(lines: readonly string[], doc: MarkdownDocument): MarkdownContainer | undefined
  /** Gives the HTML for a fence, or `undefined` to leave it. */
  fence?(fence: MarkdownFence, doc: MarkdownDocument): string | undefined
  inlines?: readonly MarkdownInlineRule[]
  /** Edits the HTML before links are resolved and headings get their ids. */
  html?(html: string, doc: MarkdownDocument): string
  /** Edits the HTML after that. */
  finish?(html: string, doc: MarkdownDocument): string
}
