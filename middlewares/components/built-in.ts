// The components that MDX pages have without an import. They take the props that Starlight's and Docusaurus's do.
import {
  calloutHtml,
  type ContentState,
  escapeHtml,
  type MarkdownDocument,
  type Page,
  tabsHtml,
} from '../../lib/plugin.js'
import { type Children, type Element, markup, preact } from './preact.js'

/** The props of all these components together. Each is optional. */
interface Props extends Partial<Record<Text, string>> {
  children?: Children
  title?: Children
  summary?: Children
  default?: boolean
  open?: boolean
  showLineNumbers?: boolean
  values?: { value: string; label?: string }[]
  sources?: { light?: string }
  [other: string]: unknown
}

type Text = 'label' | 'value' | 'defaultValue' | 'type' | 'variant' | 'text' | 'href' | 'to' | 'description' | 'lang'

/** Where a child goes in some HTML. */
const GAP = '\0'
const BADGES: Record<string, string> = { caution: 'warning' }

function element(type: string, props: object | null, ...children: Children[]): Element {
  return preact().h(type, props, ...children)
}

function htmlOf(children: Children): string {
  return preact().renderToString(markup(['', ''], children))
}

function Tabs({ children, values = [], defaultValue }: Props): Element {
  const items = preact()
    .toChildArray(children)
    .filter((child) => typeof child !== 'string' || child.trim() !== '')
  const tabs = items.map((item, index) => {
    const { label, value, default: isDefault } = ((item as Element).props ?? {}) as Props
    const name = label ?? values.find((each) => each.value === value)?.label ?? value ?? index + 1
    const isSelected = isDefault === true || (value !== undefined && value === defaultValue)
    return { label: htmlOf(name), body: GAP, isSelected }
  })
  return markup(tabsHtml(tabs).split(GAP), ...items)
}

function Aside({ type = 'note', title, children }: Props): Element {
  const callout = { kind: type, title: title === undefined ? undefined : htmlOf(title) }
  return markup(calloutHtml(callout, GAP).split(GAP), children)
}

function Details({ summary, children, open }: Props): Element {
  return element('details', { open }, summary && element('summary', null, summary), children)
}

function Card({ title, children }: Props): Element {
  const heading = title && element('p', { class: 'card-title' }, title)
  return element('div', { class: 'card' }, heading, element('div', { class: 'card-body' }, children))
}

function LinkCard({ title, description, href }: Props): Element {
  const body = description && element('span', { class: 'card-body' }, description)
  return element('a', { class: 'card', href }, element('span', { class: 'card-title' }, title), body)
}

function Badge({ text, children, variant = 'default' }: Props): Element {
  return element('span', { class: `badge badge-${BADGES[variant] ?? variant}` }, text ?? children)
}

/** An item is a folder if its name ends with a slash, or if it holds a list. */
function FileTree({ children }: Props): Element {
  const html = htmlOf(children).replace(/<li>((?:(?!<\/?li>|<ul>)[^])*)(?=(<ul>)?)/g, (_, text: string, list) => {
    const [name = ''] = text
      .replace(/<[^>]*>/g, '')
      .trim()
      .split(/\s/)
    return `<li class="${list || name.endsWith('/') ? 'folder' : 'file'}">${text}`
  })
  return element('div', { class: 'file-tree' }, markup([html]))
}

function codeBlock(doc: MarkdownDocument, props: Props): Element {
  const { lang, language, title, meta, metastring, showLineNumbers, code, children } = props
  const pieces = [code ?? children].flat().filter((piece) => typeof piece === 'string')
  const text = pieces.join('').replace(/^\n|\n$/g, '')
  const longestRun = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2)
  const fence = '`'.repeat(longestRun + 1)
  const caption = typeof title === 'string' && `title="${title.replaceAll('"', "'")}"`
  const words = [lang ?? language ?? 'text', caption, meta ?? metastring, showLineNumbers && 'showLineNumbers']
  const info = words
    .filter(Boolean)
    .join(' ')
    .replace(/[`\r\n]/g, ' ')
  return markup([doc.render(`${fence}${info}\n${text}\n${fence}`)])
}

/** Cards for the other pages of this page's folder. */
function cardsOfFolder({ page, context }: MarkdownDocument): Element {
  const pages = Object.values((context.state as Partial<ContentState>).content ?? {})
  const childrenOf = (parent: Page | undefined): Page[] =>
    pages.filter((each) => each.parent?.route === parent?.route && each.route !== page.route && !each.data.unlisted)
  const below = childrenOf(page)
  const cards = (below.length > 0 || !page.parent ? below : childrenOf(page.parent)).map(({ title, url, data }) =>
    LinkCard({ title, href: url, description: typeof data.description === 'string' ? data.description : undefined }),
  )
  return element('div', { class: 'cards' }, cards)
}

/** The components, and the functions, that one page can use. */
export function builtInComponents(doc: MarkdownDocument): Record<string, unknown> {
  const Code = (props: Props): Element => codeBlock(doc, props)
  const Image = ({ src, sources, alt, width, height }: Props): Element =>
    element('img', { src: String(src ?? sources?.light ?? ''), alt, width, height })
  return {
    Admonition: Aside,
    Aside,
    Badge,
    Card,
    CardGrid: ({ children }: Props) => element('div', { class: 'cards' }, children),
    Code,
    CodeBlock: Code,
    Details,
    DocCardList: () => cardsOfFolder(doc),
    FileTree,
    Fragment: ({ children }: Props) => children,
    Heading: ({ as = 'h2', id, children }: Props) => element(String(as), { id }, children),
    Icon: ({ name, label }: Props) =>
      markup([`<span class="icon" data-icon="${escapeHtml(String(name))}">`, '</span>'], label),
    Image,
    Link: ({ to, href, ...rest }: Props) => element('a', { ...rest, href: to ?? href }),
    LinkButton: ({ href, variant = 'primary', children }: Props) =>
      element('a', { class: `button button-${variant}`, href }, children),
    LinkCard,
    Steps: ({ children }: Props) => element('div', { class: 'steps' }, children),
    TabItem: ({ children }: Props) => children,
    Tabs,
    ThemedImage: Image,
    TOCInline: () => markup([doc.render('[TOC]')]),
    useBaseUrl: (url: string) => url,
  }
}
