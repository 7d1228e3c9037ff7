import {
  type ContentState,
  isPenstockError,
  type MarkdownDocument,
  type MarkdownExtension,
  type Page,
  PenstockError,
  signed,
  splitFrontMatter,
} from '../../lib/plugin.js'
import { MdxImports } from './mdx-imports.js'
import { joinMdx } from './mdx-join.js'
import { type Split, splitMdx } from './mdx-split.js'
import type { Origin } from './mdx-tree.js'
import { type Children, modulesOf } from './preact.js'
import { renderElements } from './render.js'

/** A tool whose pages hold components that we may not have. */
export type Dialect = 'docusaurus' | 'starlight'

const LOOKS_LIKE_MDX = /^(?:import|export) |<[A-Z]|=\{|\{\/\*|```mdx-code-block/m
const MDX_FENCE = /^(`{3,})mdx-code-block[ \t]*(\n[^]*?)^\1[ \t]*$/gm

/** MDX as an extension of Markdown: its JavaScript is taken out before the text is parsed, and run in the HTML. */
export function mdx(dialect: Dialect | undefined): MarkdownExtension {
  const splits = new WeakMap<MarkdownDocument, Split>()
  const isMdx = (text: string, file = ''): boolean =>
    /\.mdx$/i.test(file) || (dialect === 'docusaurus' && LOOKS_LIKE_MDX.test(text))

  function split(text: string, origin: Origin, doc: MarkdownDocument): Split | undefined {
    if (!isMdx(text, origin.file)) return undefined
    const isNamedMdx = /\.mdx$/i.test(origin.file)
    if (!doc.allowsHtml) {
      if (!isNamedMdx) return undefined
      const reason = 'MDX runs code, which "html: false" forbids. Rename this file to .md, or allow HTML.'
      throw new PenstockError('MDX_FORBIDDEN', reason, { file: origin.file })
    }
    const plain = text.replace(/\r\n?/g, '\n')
    try {
      return splitMdx(dialect === 'docusaurus' ? plain.replace(MDX_FENCE, '$2') : plain, origin, (html) =>
        doc.inline(html),
      )
    } catch (error) {
      // Docusaurus can be told to read .md as plain Markdown.
      const isCode = doc.codeTest(plain)
      const hasImports = [...plain.matchAll(/^import .* from ['"]/gm)].some(({ index }) => !isCode(index))
      if (isNamedMdx || hasImports || !isPenstockError(error)) throw error
      return undefined
    }
  }

  /** Runs a file's script, and puts its elements into its HTML. */
  function run(html: string, { script, parts }: Split, file: string, props: object, doc: MarkdownDocument): string {
    if (script === '') return html
    const { context, page } = doc
    const imports = new MdxImports(file, doc, dialect, (other, given) => renderPartial(other, given, doc))
    const makers: ((children: Children) => Children)[] = []
    const scope = {
      ...imports.globals(script),
      require: (specifier: string) => imports.require(specifier),
      $part: (index: number, make: (typeof makers)[number]) => (makers[index] = make),
      props,
      frontmatter: page.data,
      frontMatter: page.data,
    }

    function makePart(index: number, children: Children): Children {
      try {
        return makers[index]?.(children)
      } catch (error) {
        // Code that uses the value of an import that is missing cannot work.
        if (imports.isIncomplete && error instanceof TypeError) return children
        throw error
      }
    }

    function makeAll(): Children {
      const exports = modulesOf(context).run(file, script, scope)
      if (exports.default !== undefined) {
        const message = 'The default export of an MDX file is not used. Name a layout in the front matter.'
        doc.warn('MDX_LAYOUT', message, 'export default')
      }
      return joinMdx(html, parts, makePart)
    }

    return renderElements(makeAll, file, context)
  }

  function renderPartial(file: string, props: object, doc: MarkdownDocument): string {
    const render = (whole: string): string => {
      const { bodyStart, bodyLine } = splitFrontMatter(whole)
      const text = whole.slice(bodyStart)
      const halves = split(text, { file, line: bodyLine }, doc)
      return halves ? run(doc.render(halves.markdown), halves, file, props, doc) : doc.render(text)
    }
    return doc.include(file, render) ?? ''
  }

  const extension: MarkdownExtension = {
    name: 'mdx',
    test: (text: string, page: Page) => isMdx(text, page.file),
    source(text, doc): string {
      const halves = split(text, { file: doc.page.file ?? doc.page.route, line: doc.line }, doc)
      if (halves) splits.set(doc, halves)
      return halves?.markdown ?? text
    },
    html(html, doc): string {
      const { page, context } = doc
      const halves = splits.get(doc)
      if (halves === undefined) return html
      const { state } = context
      const props = { page, state, site: (state as Partial<ContentState>).site ?? {} }
      return run(html, halves, page.file ?? page.route, props, doc)
    },
  }
  return signed(extension, 'mdx', dialect)
}
