import type * as marked from 'marked'
import { escapeHtml } from '../../base/escape.js'
import { vendored } from '../../base/package.js'
import { codeBlock, isUnsafeUrl, withTypography } from '../../render/markdown/old-marked.js'
import type { MarkdownOptions } from './options.js'

type Method = (...values: unknown[]) => unknown

const NOT_IN_IDS = /<[!/a-z].*?>|[\u2000-\u206f\u2e00-\u2e7f\\'!"#$%&()*+,./:;<=>?@[\]^`{|}~]/g

const load = vendored<typeof marked>('marked')

/** Makes a function from Markdown to HTML that keeps the heading ids and the options which marked has since dropped. */
export function createMarkdown(options: MarkdownOptions): (text: string) => string {
  const { gfm = true, breaks = false, pedantic = false, headerIds = true, headerPrefix = '' } = options
  const ids = new Map<string, number>()
  const slug = (text: string): string => uniqueId(text, ids)
  const renderer: marked.RendererObject = {
    heading: (html, level, text) =>
      `<h${level}${headerIds ? ` id="${headerPrefix}${slug(text)}"` : ''}>${html}</h${level}>\n`,
    code: (code, info) => codeBlock(code, info, options),
    ...(options.sanitize && SANITIZING),
    text(html) {
      // After a tag such as <code>, marked hands text on unescaped.
      const text = options.sanitize ? html.replace(/[<>]/g, escapeHtml) : html
      return options.smartypants ? withTypography(text) : text
    },
    ...ownMethods(options.renderer, { slug }),
  }
  const parser = new (load().Marked)({ gfm, breaks, pedantic, renderer })
  return (text) => {
    ids.clear()
    return parser.parse(text) as string
  }
}

/** The plain text of the first paragraph that starts with text or emphasis, cut at a word if it is over `length`. */
export function excerptOf(markdown: unknown, length = 200): string {
  const paragraph = load()
    .lexer(String(markdown ?? ''))
    .find((block) => block.type === 'paragraph' && ['text', 'em', 'strong'].includes(block.tokens?.[0]?.type ?? ''))
  const text = paragraph ? plainText(paragraph).trim() : ''
  if (text.length <= length) return text
  return `${text.slice(0, length).replace(/ [^ ]*$|[\ud800-\udbff]$/, '')}…`
}

function plainText(token: marked.Token): string {
  if (token.type === 'image' || token.type === 'html') return ''
  if (token.type === 'br') return '\n'
  if (token.type === 'codespan' || token.type === 'escape') return token.text
  return 'tokens' in token && token.tokens ? token.tokens.map(plainText).join('') : token.raw
}

function uniqueId(text: string, taken: Map<string, number>): string {
  const stem = text.toLowerCase().trim().replace(NOT_IN_IDS, '').replace(/\s/g, '-')
  let id = stem
  while (taken.has(id)) {
    const count = (taken.get(stem) ?? 0) + 1
    taken.set(stem, count)
    id = `${stem}-${count}`
  }
  taken.set(id, 0)
  return id
}

/** A method that gives `false` leaves the work to marked. */
const SANITIZING: marked.RendererObject = {
  html: (html, isBlock) => (isBlock ? `<p>${escapeHtml(html.trim())}</p>\n` : escapeHtml(html)),
  link: (url, _, html) => (isUnsafeUrl(url) ? html : false),
}

/** The methods that a user's renderer overrides. An old `heading` expects a slugger after its other arguments. */
function ownMethods(renderer: object | undefined, slugger: object): marked.RendererObject {
  if (renderer === undefined) return {}
  const methods = renderer as Record<string, Method>
  const standard = baseOf(renderer) as Record<string, Method>
  const overridden = Object.getOwnPropertyNames(load().Renderer.prototype).filter(
    (name) => name !== 'constructor' && methods[name] !== standard[name],
  )
  const call = (name: string, values: unknown[]): unknown =>
    methods[name]?.(...values, ...(name === 'heading' ? [slugger] : []))
  return Object.fromEntries(overridden.map((name) => [name, (...values: unknown[]) => call(name, values)]))
}

/** The prototype of the first class that an object descends from. The user's marked may be another copy than ours. */
function baseOf(object: object, base: object = {}): object {
  const parent = Object.getPrototypeOf(object) as object | null
  return parent === null || parent === Object.prototype ? base : baseOf(parent, parent)
}
