import type * as Library from 'marked'
import { escapeHtml } from '../../base/escape.js'
import { vendored } from '../../base/package.js'
import { codeBlock, isUnsafeUrl, withTypography } from '../../render/markdown/old-marked.js'

const loadMarked = vendored<typeof Library>('marked')

/** The options of marked 0.3, most of which later releases have dropped. */
export interface MarkedOptions {
  gfm?: boolean
  tables?: boolean
  breaks?: boolean
  pedantic?: boolean
  sanitize?: boolean
  smartypants?: boolean
  xhtml?: boolean
  headerPrefix?: string
  langPrefix?: string
  highlight?: (code: string, language: string) => string | null | undefined
  renderer?: Library.Renderer
}

/** The `marked` that `site.js` receives. */
export interface Marked {
  (text: string, options?: MarkedOptions): string
  parse(text: string, options?: MarkedOptions): string
  lexer(text: string, options?: MarkedOptions): Library.Token[]
  parser(tokens: Library.Token[], options?: MarkedOptions): string
  setOptions(options: MarkedOptions): Marked
  options(options: MarkedOptions): Marked
  defaults: MarkedOptions
  Renderer: typeof Library.Renderer
}

/** A link whose address holds spaces, as `[Home]({{ baseURL }})` does. CommonMark has no such links. */
const LOOSE_LINK = /^(!?\[(?:\[[^[\]]*\]|[^[\]])*\]\()((?:\{\{[^{}\n]*\}\}|(?!\{\{)[^()<>"\n])+?)((?: "[^"\n]*")?\))/
const TAG = /(\{\{.*?\}\}|\{%.*?%\})/s

/** Gives a function that makes a `marked` with options of its own, so that no page's settings reach another. */
export function createDialect(): (defaults: MarkedOptions) => Marked {
  const library = loadMarked()
  const Renderer = rendererOf(library)
  const Tokenizer = tokenizerOf(library)
  const { extensions } = new library.Marked({ extensions: [{ name: 'heading', renderer: renderHeading }] }).defaults

  return (defaults) => {
    const settings = (options?: MarkedOptions): Library.MarkedOptions => {
      const all = { ...marked.defaults, ...options }
      return { ...all, renderer: all.renderer ?? new Renderer(), tokenizer: new Tokenizer(), extensions }
    }
    const lexer: Marked['lexer'] = (text, options) => library.Lexer.lex(text, settings(options))
    const parser: Marked['parser'] = (tokens, options) => library.Parser.parse(tokens, settings(options))
    const parse: Marked['parse'] = (text, options) => parser(lexer(text, options), options)
    const setOptions = (options: MarkedOptions): Marked => {
      Object.assign(marked.defaults, options)
      return marked
    }
    const members = { parse, lexer, parser, setOptions, options: setOptions, Renderer }
    const marked: Marked = Object.assign(parse, members, { defaults: { gfm: true, ...defaults } })
    return marked
  }
}

/** A heading's id comes from its Markdown, which marked no longer hands to the renderer. */
function renderHeading(this: Library.RendererThis, { tokens = [], depth, text }: Library.Tokens.Generic): string {
  return this.parser.renderer.heading(this.parser.parseInline(tokens), depth, text)
}

function optionsOf(part: { options: object }): MarkedOptions {
  return part.options
}

function rendererOf(library: typeof Library): typeof Library.Renderer {
  const end = (renderer: Library.Renderer): string => (optionsOf(renderer).xhtml ? '/>' : '>')
  const titled = (title: string | null | undefined): string => (title ? ` title="${title}"` : '')
  const address = (url: string): string => url.replace(/&(?!#?\w+;)|[<>"]/g, escapeHtml)

  return class Renderer extends library.Renderer {
    override heading(html: string, level: number, source: string): string {
      const id = (optionsOf(this).headerPrefix ?? '') + source.toLowerCase().replace(/\W+/g, '-')
      return `<h${level} id="${id}">${html}</h${level}>\n`
    }

    override code(code: string, info: string | undefined): string {
      const { highlight, langPrefix = 'lang-' } = optionsOf(this)
      return codeBlock(code, info, { highlight, langPrefix }).replace(/<\/code><\/pre>\n$/, '\n$&')
    }

    override tablecell(html: string, { header, align }: { header: boolean; align: string | null }): string {
      const name = header ? 'th' : 'td'
      return `<${name}${align ? ` style="text-align:${align}"` : ''}>${html}</${name}>\n`
    }

    override table(header: string, body: string): string {
      return `<table>\n<thead>\n${header}</thead>\n<tbody>\n${body}</tbody>\n</table>\n`
    }

    override link(url: string, title: string | null | undefined, html: string): string {
      if (optionsOf(this).sanitize && isUnsafeUrl(url)) return html
      return `<a href="${address(url)}"${titled(title)}>${html}</a>`
    }

    override image(url: string, title: string | null, text: string): string {
      return `<img src="${address(url)}" alt="${text}"${titled(title)}${end(this)}`
    }

    override html(html: string, isBlock?: boolean): string {
      if (!optionsOf(this).sanitize) return html
      return isBlock ? this.paragraph(escapeHtml(html.trim())) : escapeHtml(html)
    }

    override checkbox(isChecked: boolean): string {
      return isChecked ? '[x]' : '[ ]'
    }

    override br(): string {
      return `<br${end(this)}`
    }

    override hr(): string {
      return `<hr${end(this)}\n`
    }
  }
}

function tokenizerOf(library: typeof Library): typeof Library.Tokenizer {
  return class Tokenizer extends library.Tokenizer {
    override table(text: string): Library.Tokens.Table | undefined {
      return optionsOf(this).tables === false ? undefined : super.table(text)
    }

    override link(text: string): Library.Tokens.Link | Library.Tokens.Image | undefined {
      const strict = super.link(text)
      const loose = strict ? null : LOOSE_LINK.exec(text)
      if (!loose) return strict
      const token = super.link(`${loose[1]}<${loose[2]?.trim()}>${loose[3]}`)
      return token && { ...token, raw: loose[0] }
    }

    override inlineText(source: string): Library.Tokens.Text | undefined {
      const { sanitize, smartypants } = optionsOf(this)
      // marked leaves text after an opening <pre> or <script> as it is, which is safe only while the tag is kept.
      if (sanitize) this.lexer.state.inRawBlock = false
      const token = super.inlineText(source)
      if (!token || !smartypants || this.lexer.state.inRawBlock) return token
      const parts = token.text.split(TAG).map((part, index) => (index % 2 === 0 ? withTypography(part) : part))
      return { ...token, text: parts.join('') }
    }
  }
}
