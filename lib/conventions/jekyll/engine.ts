// liquidjs with Jekyll's own tags and filters. Files are read only through the page's `include`.
import path from 'node:path'
import type { Context as Scope, Emitter, Liquid, TagToken, Template, TopLevelToken } from 'liquidjs'
import { vendored } from '../../base/package.js'
import { urlOf } from '../../base/route.js'
import { PenstockError } from '../../contracts/error.js'
import { EXTERNAL_URL } from '../../html/links.js'
import { resolveLink } from '../../pages/links.js'
import { noteUnknownSyntax } from '../../pages/unknown.js'
import { positionAt } from '../../read/position.js'
import type { MarkdownDocument } from '../../render/markdown/extension.js'
import { codeBlock, renderPiece } from '../code-block.js'
import { gistHtml } from '../gist.js'
import { type Fields, textOf, withoutExtension } from '../settings.js'
import type { Config } from './config.js'
import type { JekyllState } from './documents.js'
import { asJekyllReads } from './lax.js'
import { hyphenate } from './permalinks.js'

/** Gives the text that takes a tag's place. `before` is what has been written so far. */
type TagAction = (text: string, scope: Scope, before: string) => string

const liquidjs = vendored<typeof import('liquidjs')>('liquidjs')
const TAG_NAME = /\{%-?\s*(\w+)/g
const PARAMETER = /([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|(\S+))/g
const INCLUDED = /^((?:\{\{.*?\}\}|\S)+)([^]*)$/
/** Bounds the lengths of the texts and lists that one page makes, so that a mistaken range ends in an error. */
const MOST_ITEMS = 5e8

/** Runs the Liquid of one build's pages. */
export class LiquidEngine {
  private readonly liquid: Liquid
  private doc!: MarkdownDocument

  constructor(private readonly config: Config) {
    this.liquid = new (liquidjs().Liquid)({
      templates: {},
      jekyllWhere: true,
      timezoneOffset: config.timeZone ?? 0,
      locale: 'en-US',
      memoryLimit: MOST_ITEMS,
    })
    const includes = path.posix.join(config.source, textOf(config.fields.includes_dir) ?? '_includes')
    this.addTag('include', (text, scope) => this.include(includes, text, scope))
    this.addTag('include_relative', (text, scope) =>
      this.include(path.posix.dirname(this.doc.page.file ?? ''), text, scope),
    )
    this.addTag('link', (text, scope, before) =>
      this.link(this.fill(text, scope), before, (name) => this.urlOfFile(name)),
    )
    this.addTag('post_url', (text, scope, before) =>
      this.link(this.fill(text, scope), before, (name) => this.urlOfPost(name)),
    )
    this.addTag('gist', (text) => this.gist(text))
    // The theme writes what these two add to a page's head.
    for (const name of ['seo', 'feed_meta']) this.addTag(name, () => '')
    for (const name of ['render', 'layout', 'block']) this.addUnknown(name)
    this.addHighlight()
    this.addFilters()
  }

  /** Runs a page's body. */
  render(text: string, doc: MarkdownDocument, variables: Fields): string {
    const outer = this.doc
    this.doc = doc
    try {
      return this.run(text, doc.page.file, doc.line, (parsed) =>
        this.liquid.renderSync(parsed, {}, { globals: variables }),
      )
    } finally {
      this.doc = outer
    }
  }

  private run(text: string, file: string | undefined, line: number, render: (parsed: Template[]) => string): string {
    for (const [, name = ''] of text.matchAll(TAG_NAME)) if (!this.liquid.tags[name]) this.addUnknown(name)
    if (/["'](?:now|today)["']|\|\s*sample\b/.test(text)) this.doc.context.untracked('the time or chance in Liquid')
    try {
      return render(this.parse(text))
    } catch (error) {
      if (!(error instanceof liquidjs().LiquidError)) throw error
      if (error.originalError instanceof PenstockError) throw error.originalError
      const problem = error.message.replace(/, line:\d+, col:\d+$/, '').slice(0, 200)
      const reason = `The Liquid cannot be run: ${problem}. Correct it, or put it between {% raw %} and {% endraw %}.`
      const place = { file, line: line + positionAt(error.token.input, error.token.begin).line - 1 }
      throw new PenstockError('LIQUID_ERROR', reason, { ...place, cause: error })
    }
  }

  private parse(text: string): Template[] {
    const message = 'As in Jekyll, what follows && or || has no effect. Write "and", "or" or the filter "default".'
    return this.liquid.parse(asJekyllReads(text, this.liquid, (tag) => this.doc.notice('LAX_LIQUID', message, tag)))
  }

  private addTag(name: string, action: TagAction): void {
    class Simple extends liquidjs().Tag {
      render(scope: Scope, emitter: Emitter): void {
        emitter.write(action(this.token.args.trim(), scope, emitter.buffer))
      }
    }
    this.liquid.registerTag(name, Simple)
  }

  private addUnknown(name: string): void {
    this.addTag(name, () => {
      if (!name.startsWith('end')) noteUnknownSyntax(this.doc.context, this.doc.page, 'tag', name)
      return ''
    })
  }

  private addHighlight(): void {
    const { Parser, Tag } = liquidjs()
    const show = (code: string, options: string): string => {
      const indent = /\n([ \t]*)$/.exec(code.slice(-100))?.[1] ?? ''
      return codeBlock(
        code.replaceAll(`\n${indent}`, '\n'),
        options.replace(/\blinenos(?!=)/, 'linenos=true'),
        this.doc,
      )
    }
    class Highlight extends Tag {
      private readonly body: Template[] = []

      constructor(token: TagToken, rest: TopLevelToken[], liquid: Liquid) {
        super(token, rest, liquid)
        const stream = new Parser(liquid).parseStream(rest)
        stream.on('tag:endhighlight', () => stream.stop())
        stream.on('template', (template: Template) => this.body.push(template))
        stream.on('end', () => {
          throw new Error(`tag ${token.getText()} not closed`)
        })
        stream.start()
      }

      *render(scope: Scope, emitter: Emitter): Generator<unknown, void, string> {
        const code = yield this.liquid.renderer.renderTemplates(this.body, scope)
        emitter.write(show(code, this.token.args.trim()))
      }
    }
    this.liquid.registerTag('highlight', Highlight)
  }

  private addFilters(): void {
    const { base, fields } = this.config
    const relative = (url: unknown): string => {
      const text = String(url ?? '')
      return url == null || EXTERNAL_URL.test(text) ? text : `${base}/${text.replace(/^\//, '')}`.replaceAll(' ', '%20')
    }
    const host = textOf(fields.url)?.replace(/\/$/, '') ?? ''
    const filters: Record<string, (value: unknown, argument?: string) => unknown> = {
      relative_url: relative,
      absolute_url: (url) => relative(url).replace(/^(?=\/(?!\/))/, () => host),
      strip_index: (url) => String(url ?? '').replace(/\/index\.html?$/, '/'),
      markdownify: (text) => renderPiece(String(text ?? ''), this.doc),
      slugify: (text, mode) => hyphenate(String(text ?? ''), mode).toLowerCase(),
    }
    for (const [name, filter] of Object.entries(filters)) this.liquid.registerFilter(name, filter)
  }

  private renderIn(scope: Scope, templates: Template[]): string {
    return String(liquidjs().toValueSync(this.liquid.renderer.renderTemplates(templates, scope)))
  }

  /** A name in a tag may hold `{{ variables }}`. */
  private fill(text: string, scope: Scope): string {
    const name = text.includes('{{') ? this.renderIn(scope, this.liquid.parse(text)) : text
    return name.replace(/^(["'])(.*)\1$/, '$2')
  }

  private include(folder: string, text: string, scope: Scope): string {
    const [, name = '', rest = ''] = INCLUDED.exec(text) ?? []
    const parameters = Array.from(rest.matchAll(PARAMETER), ([, key, double, single, variable]) => {
      const quoted = (double ?? single)?.replace(/\\(["'])/g, '$1')
      return [key, quoted ?? this.liquid.evalValueSync(variable as string, scope)]
    })
    const file = path.posix.join(folder, this.fill(name, scope))
    scope.push({ include: Object.fromEntries(parameters) })
    try {
      return this.doc.include(file, (body) => this.run(body, file, 1, (parsed) => this.renderIn(scope, parsed))) ?? ''
    } finally {
      scope.pop()
    }
  }

  private urlOfFile(name: string): string | undefined {
    const { source, collectionsDir } = this.config
    const candidates = [name, collectionsDir + name].map((each) => `.${urlOf(path.posix.join('/', each))}`)
    return candidates.map((url) => resolveLink(url, `${source}/index`, this.doc.context)).find(Boolean)
  }

  private urlOfPost(name: string): string | undefined {
    const unpadded = (file: string): string => path.posix.basename(file).replace(/^(\d+)-0?(\d+)-0?/, '$1-$2-')
    const posts = (this.doc.context.state as Partial<JekyllState>).documents?.posts ?? []
    const named = posts.filter(({ file = '' }) => unpadded(withoutExtension(file)) === unpadded(name))
    return (named.find(({ file = '' }) => file.includes(name)) ?? named[0])?.url
  }

  /** Pages written for Jekyll 3 put `site.baseurl` before the tag, which then must not repeat it. */
  private link(name: string, before: string, find: (name: string) => string | undefined): string {
    const url = find(name)
    if (url === undefined) {
      this.doc.warn('BAD_LINK_TAG', `A tag links to "${name}", which is not published. Correct the name.`, name)
      return ''
    }
    const { base } = this.config
    if (before.endsWith(`${base}/`)) return url.slice(1)
    return before.endsWith(base) ? url : base + url
  }

  private gist(text: string): string {
    const [id = '', file] = text.split(/\s+/)
    return this.doc.block(gistHtml(id, file, this.doc))
  }
}
