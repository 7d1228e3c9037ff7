// Callouts and tabs as PyMdown's blocks have them: `/// note | Title`, some options, the text, and `///`.
import type { MarkdownExtension } from '../extension.js'
import { skipBlank } from '../lines.js'
import { calloutHtml, isCalloutKind, tabsHtml } from '../markup.js'
import { type MarkedBlock, slashBlock } from './containers.js'

interface Block {
  name: string
  title: string | undefined
  options: Map<string, string>
  body: string[]
  end: number
}

const OPTION = /^ {4}(type|open|new|select):[ \t]*([\w-]+)[ \t]*$/

function withOptions({ name, rest, body, end }: MarkedBlock): Block {
  const options = new Map<string, string>()
  let first = 0
  for (let match = OPTION.exec(body[0] ?? ''); match; match = OPTION.exec(body[first] ?? '')) {
    options.set(match[1] as string, (match[2] as string).toLowerCase())
    first += 1
  }
  return { name, title: rest.replace(/^\|/, '').trim() || undefined, options, body: body.slice(first), end }
}

function read(lines: readonly string[], at: number, wants: (name: string) => boolean): Block | undefined {
  const block = at < lines.length ? slashBlock(lines, at, (name, isClosed) => isClosed && wants(name)) : undefined
  return block && withOptions(block)
}

/** `/// note | Title` and `/// details | Title`. */
export const slashCallouts: MarkdownExtension = {
  name: 'slashCallouts',
  test: (source) => source.includes('///'),
  blocks: [
    {
      start: /^\/{3,} ?[a-z]/,
      read(lines, at, doc) {
        const block = read(lines, at, (name) => name === 'admonition' || isCalloutKind(name))
        if (!block) return undefined
        const { name, options, body, end } = block
        const kind = options.get('type') ?? name.replace('admonition', 'note')
        const title = block.title && doc.renderInline(block.title)
        const state = options.get('open') === 'true' ? 'open' : 'closed'
        const fold = name === 'details' ? state : undefined
        return { end, bodies: [body], render: ([html]) => calloutHtml({ kind, title, fold }, html as string) }
      },
    },
  ],
}

/** `/// tab | Label`. */
export const slashTabs: MarkdownExtension = {
  name: 'slashTabs',
  test: (source) => source.includes('///'),
  blocks: [
    {
      start: /^\/{3,} ?tab\b/,
      read(lines, at, doc) {
        const isTab = (name: string): boolean => name === 'tab'
        const blocks: Block[] = []
        for (let tab = read(lines, at, isTab); tab; tab = read(lines, skipBlank(lines, tab.end), isTab)) {
          if (blocks.length > 0 && tab.options.get('new') === 'true') break
          blocks.push(tab)
        }
        const end = blocks.at(-1)?.end
        if (end === undefined) return undefined
        const tabs = blocks.map(({ title = 'Tab', options }) => ({
          label: doc.renderInline(title),
          isSelected: options.get('select') === 'true',
        }))
        const render = (bodies: string[]): string =>
          tabsHtml(tabs.map((tab, index) => ({ ...tab, body: bodies[index] as string })))
        return { end, bodies: blocks.map(({ body }) => body), render }
      },
    },
  ],
}
