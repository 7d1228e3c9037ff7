import { signed } from '../../base/signature.js'
import type { ContentState } from '../../contracts/page.js'
import { noteUnknownSyntax } from '../../pages/unknown.js'
import { splitFrontMatter } from '../../read/front-matter.js'
import type { MarkdownDocument, MarkdownExtension } from '../../render/markdown/extension.js'
import { continued } from '../../render/markdown/lines.js'
import { TemplateEngine } from '../../render/nunjucks/engine.js'
import { codeBlock, renderPiece } from '../code-block.js'
import { BUILT_IN, placed, type Use } from './built-in.js'
import { type Call, parseCalls, type Part } from './calls.js'
import type { Config, Mount } from './config.js'

/** What the shortcodes of a project follow from. */
export interface ShortcodeSettings {
  config: Config
  mounts: Mount[]
  /** The folder of templates. */
  templates: string
  /** The names in the option `shortcodes`, whose tags are left for it. */
  others: string[]
}

/** Takes the marks of the quote that a shortcode is in, and the indentation that all lines share, off its inner text. */
function outdent(text: string, { before }: Call): string {
  const quote = /^[ \t>]*>/.exec(before)?.[0] ?? ''
  const [first, ...lines] = text.replaceAll(`\n${quote}`, '\n').split('\n')
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity)
  return [first, ...lines.map((line) => line.slice(indent))].join('\n')
}

/** Of a shortcode that we don't know, the inner text stays. If its name says that this is code, it is shown as code. */
function unknown({ name, named, text, doc, inner, isAlone, before }: Use): string {
  noteUnknownSyntax(doc.context, doc.page, 'shortcode', name)
  // A list's item or a definition that holds only the shortcode must not lose its mark.
  if (inner === undefined) return /^\s*[-*+:]\s+$/.test(before) ? doc.inline('') : ''
  if (!isAlone || /```|~~~/.test(text)) return text
  if (name === 'mermaid') return `\`\`\`mermaid\n${text.trim()}\n\`\`\``
  return /(?:^|[-_])code(?:$|[-_]|block)/.test(name)
    ? codeBlock(text, named.lang ?? named.language ?? 'text', doc)
    : text
}

/** Hugo's shortcodes: a site's own from `shortcodes/<name>.njk` among its templates, and then the built-in ones. */
export function shortcodes(settings: ShortcodeSettings): MarkdownExtension {
  const { config, mounts, others } = settings
  let engine: TemplateEngine | undefined

  function own(use: Use): string | undefined {
    const { doc, text } = use
    const { context, page } = doc
    engine ??= new TemplateEngine([settings.templates], { autoescape: true })
    const template = engine.find(`shortcodes/${use.name}.njk`, context)
    if (template === undefined) return undefined
    const safe = engine.environment.filters.safe as (text: string) => unknown
    const bodyOf = (file: string): string => source(file.slice(splitFrontMatter(file).bodyStart), doc)
    const values: Record<string, () => unknown> = {
      args: () => use.args,
      named: () => use.named,
      inner: () => (use.isMarkdown ? safe(text) : text),
      content: () => safe(text.includes('\n') ? renderPiece(text, doc) : doc.renderInline(text)),
      page: () => page,
      site: () => (context.state as Partial<ContentState>).site,
      data: () => context.state.data,
      params: () => use.language.settings.params,
      markdown: () => (markdown: unknown) => safe(renderPiece(String(markdown ?? ''), doc)),
      readFile: () => (file: unknown) => doc.include(String(file), bodyOf) ?? '',
    }
    const variables = (name: string): unknown => (Object.hasOwn(values, name) ? values[name]?.() : undefined)
    const result = engine.render(template, { context, variables, globals: variables }).replace(/\n$/, '')
    // In an address or in code, plain text has to be there before the Markdown is read.
    return use.isMarkdown || /^[\w./:#?=%-]*$/.test(result) ? result : placed(result, use)
  }

  function run(parts: Part[], doc: MarkdownDocument): string {
    const language = config.languages.find(({ code }) => code === doc.page.language) ?? config.languages[0]
    const texts = parts.map((part) => {
      if (typeof part === 'string') return part
      const text = part.name === 'comment' ? '' : outdent(run(part.inner ?? [], doc), part)
      const use = { ...part, text, doc, config, language, mounts }
      const builtIn = Object.hasOwn(BUILT_IN, part.name) ? BUILT_IN[part.name] : undefined
      return continued(own(use) ?? (builtIn ?? unknown)(use), part.before)
    })
    return texts.join('')
  }

  function source(text: string, doc: MarkdownDocument): string {
    if (!doc.isMarkdown && doc.line === 1) return text
    return run(
      parseCalls(text, (name) => others.includes(name)),
      doc,
    )
  }

  const test = (text: string): boolean => text.includes('{{<') || text.includes('{{%')
  return signed({ name: 'shortcodes', htmlPages: true, test, source }, 'Hugo shortcodes', settings)
}
