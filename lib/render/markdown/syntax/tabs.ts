import type { MarkdownBlockRule, MarkdownContainer, MarkdownExtension } from '../extension.js'
import { endOfFence, fenceOpening, indentedBody, indentOf, skipBlank, splitInfo } from '../lines.js'
import { tabsHtml } from '../markup.js'
import { colonSigns, fenceSigns, matchesAt } from '../signs.js'
import { colonBlock } from './containers.js'

interface Part {
  /** HTML. */
  label: string
  lines: string[]
  isSelected?: boolean
}

const TAB = /^===([!+]{0,2})[ \t]+(["'])(.*)\2$/s
const BRACKETED = /(?:^|\s)\[(.+)\](?=\s|$|\{)/
const TAB_WORD = /\stab(?:=\{[^{}]*\}|="[^"]*")?(?=\s|$)/
const TAB_SIGN = /(?<=(?:^|\n)[-+*>:.)\d \t]{0,200})===[!+]{0,2}[ \t]+["']/y
const TAB_IN_FENCE = /[ \t]tab\b/
const LANGUAGES: Record<string, string> = { js: 'JavaScript', ts: 'TypeScript' }

function group(parts: readonly Part[], end: number): MarkdownContainer & { end: number } {
  return {
    end,
    bodies: parts.map(({ lines }) => lines),
    render: (bodies) => tabsHtml(parts.map((part, index) => ({ ...part, body: bodies[index] as string }))),
  }
}

const indented: MarkdownBlockRule = {
  start: /^===[!+]{0,2}[ \t]+["']/,
  read(lines, at, doc) {
    const indent = indentOf(lines[at] as string)
    const parts: Part[] = []
    let end = at
    for (let next = at; next < lines.length; next = skipBlank(lines, end)) {
      const line = lines[next] as string
      const match = indentOf(line) === indent ? TAB.exec(line.trim()) : null
      const signs = match?.[1] ?? ''
      if (!match || (parts.length > 0 && signs.includes('!'))) break
      const tab = indentedBody(lines, next)
      parts.push({ label: doc.renderInline(match[3] as string), lines: tab.body, isSelected: signs.includes('+') })
      end = tab.end
    }
    return parts.length > 0 ? group(parts, end) : undefined
  },
}

/** Each fence starts a tab. Other text stays with the fence before it. */
const codeGroup: MarkdownBlockRule = {
  start: /^:{3,}[ \t]*code-group/,
  read(lines, at, doc) {
    const block = colonBlock(lines, at, (name) => name === 'code-group')
    if (!block) return undefined
    const { body, end } = block
    const before = block.rest === '' ? [] : [block.rest]
    const parts: Part[] = []
    for (let index = 0; index < body.length; index++) {
      const line = body[index] as string
      const opening = fenceOpening(line)
      if (!opening) {
        const into = parts.at(-1)?.lines ?? before
        into.push(line)
        continue
      }
      const { language, meta } = splitInfo(opening.info)
      const label = BRACKETED.exec(meta)?.[1]
      const first = label === undefined ? line : line.replace(`[${label}]`, '')
      const last = endOfFence(body, index, opening, opening.indent + 3)
      parts.push({
        label: doc.escape(label ?? (language || 'Code')),
        lines: [first, ...body.slice(index + 1, last + 1)],
      })
      index = last
    }
    const tabs = group(parts, end)
    const render = ([text, ...bodies]: string[]): string => text + (bodies.length > 0 ? tabs.render(bodies) : '')
    return { end, bodies: [before, ...tabs.bodies], render }
  },
}

/** Fences in a row that say `tab`, or `tab={"label":"A","span":2}` to take the next fence too. */
const markedFences: MarkdownBlockRule = {
  start: /^(?:```|~~~).*\stab\b/,
  read(lines, at, doc) {
    const parts: Part[] = []
    let owed = 0
    let end = at
    for (let next = at; next < lines.length; next = skipBlank(lines, end)) {
      const line = lines[next] as string
      const opening = fenceOpening(line)
      const word = TAB_WORD.exec(line.replace(/(?<!\btab=|[{,:] ?)"[^"]*"/g, (text) => '"'.padEnd(text.length, '"')))
      if (!opening || (!word && owed === 0) || opening.indent > indentOf(lines[at] as string) + 3) break
      const typed = word ? line.slice(word.index, word.index + word[0].length) : ''
      end = Math.min(endOfFence(lines, next, opening, opening.indent + 3) + 1, lines.length)
      const fence = [line.replace(typed, ''), ...lines.slice(next + 1, end)]
      if (!word) {
        owed -= 1
        for (const each of fence) parts.at(-1)?.lines.push(each)
        continue
      }
      const { language } = splitInfo(opening.info)
      const label = /(?:"label": ?|tab=)"([^"]*)"/.exec(typed)?.[1]
      const name = Object.hasOwn(LANGUAGES, language) ? LANGUAGES[language] : language
      owed = Math.max(Number(/"span": ?(\d+)/.exec(typed)?.[1] ?? 1) - 1, 0)
      parts.push({ label: doc.escape(label ?? (name || 'Code')), lines: fence })
    }
    return parts.length > 0 ? group(parts, end) : undefined
  },
}

/** `=== "A"`, `::: code-group`, and fences marked `tab`. */
export const tabs: MarkdownExtension = {
  name: 'tabs',
  test: (source) =>
    matchesAt(source, '===', TAB_SIGN) ||
    TAB_IN_FENCE.test(fenceSigns(source).infos) ||
    (colonSigns(source).container && source.includes('code-group')),
  blocks: [indented, codeGroup, markedFences],
}
