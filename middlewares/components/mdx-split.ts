import { Indentation } from './mdx-indentation.js'
import { asWritten, type Attribute, type Node, type Origin, parseMdx } from './mdx-tree.js'

/** A JSX element or an expression. */
export interface Part {
  /** It stands alone on its lines, and holds text with no paragraph. */
  holdsText: boolean
  /** It is a child of another element, with no Markdown round it. */
  isDirect: boolean
}

/** An MDX file in two halves. */
export interface Split {
  /** The text, with a marker where each part opens and closes. */
  markdown: string
  /** The imports and exports, and a call of `$part(index, make)` for each part. Lines are where they were in the file. */
  script: string
  parts: Part[]
}

/** Finds the markers in the HTML that was made from the Markdown. */
export const MARKER = /<!--penstock(Open|Close)(\d+)-->/g

const ONLY_COMMENTS = /^\s*(?:\/\*(?:(?!\*\/)[^])*\*\/\s*|\/\/.*(?:\n\s*|$))*$/
const CONTAINER = /^(listItem|blockquote|footnoteDefinition)$/
const BLOCK =
  /^(paragraph|heading|list|code|table|blockquote|thematicBreak|\w*[dD]efinition|math|mdx\w*Flow\w+|mdxjsEsm)$/

/**
 * Takes the JavaScript out of MDX. What is left goes the way of any Markdown, and so has all its syntax. `inline` gives a
 * placeholder for HTML inside a line.
 */
export function splitMdx(text: string, origin: Origin, inline: (html: string) => string): Split {
  const indentation = new Indentation(text)
  const edits: { start: number; end: number; text: string }[] = []
  const parts: Part[] = []
  let script = ''
  let scriptLine = 1

  function addCode(node: Node, code: string): void {
    const gap = Math.max(0, origin.line + node.position.start.line - 1 - scriptLine)
    script += `${'\n'.repeat(gap)}${asWritten(code)};`
    scriptLine += gap + code.split('\n').length - 1
  }

  function replace({ position }: Node, replacement: string): void {
    edits.push({ start: position.start.offset, end: position.end.offset, text: replacement })
  }

  function addPart(node: Node, parent: Node, code: string): { open: string; close: string; holdsText: boolean } {
    const isFlow = node.type.includes('Flow')
    const holdsText = isFlow && (node.children ?? []).some((child) => !BLOCK.test(child.type))
    const index = parts.push({ holdsText, isDirect: parent.type.startsWith('mdxJsx') }) - 1
    addCode(node, `$part(${index}, ($children) => (${code}))`)
    const marker = (kind: string): string => `<!--penstock${kind}${index}-->`
    const placed = (kind: string): string => (isFlow ? marker(kind) : inline(marker(kind)))
    return { open: placed('Open'), close: placed('Close'), holdsText }
  }

  function visitExpression(node: Node, parent: Node): void {
    const code = node.value ?? ''
    if (!ONLY_COMMENTS.test(code)) {
      const { open, close } = addPart(node, parent, /\/\/.*$/.test(code) ? `${code}\n` : code)
      return replace(node, open + close)
    }
    const comment = code.replace(/^\s*\/\*|\*\/\s*$/g, '').trim()
    if (parent.type === 'heading' && /^#\S+$/.test(comment)) return replace(node, `{${comment}}`)
    replace(node, /^(more|truncate)$/.test(comment) ? '<!--more-->' : '')
  }

  function visitElement(node: Node, parent: Node, prefix: string): void {
    const { open, close, holdsText } = addPart(node, parent, jsxOf(node))
    const first = node.children?.[0]
    if (first === undefined) return replace(node, open + close)
    const start = node.position.start.offset
    const end = node.position.end.offset
    const closing = text.lastIndexOf('<', end - 1)
    // A comment takes its whole line, so text beside a tag gets a line of its own.
    const opening = holdsText ? `${open}\n${prefix}${inline('')}` : open
    edits.push({
      start,
      end: start + tagOf(text.slice(start, first.position.start.offset), prefix).length,
      text: opening,
    })
    visitChildren(node, prefix)
    indentation.align(closing, closing, prefix)
    edits.push({ start: closing, end, text: holdsText ? `\n${prefix}${close}` : close })
  }

  /** `prefix` is what starts a line of the enclosing list item or quote. */
  function visitChildren(parent: Node, prefix: string): void {
    for (const node of parent.children ?? []) {
      const { start, end } = node.position
      if (BLOCK.test(node.type)) indentation.align(start.offset, end.offset, prefix)
      if (node.type === 'mdxjsEsm') {
        addCode(node, `${node.value}\n`)
        replace(node, '')
      } else if (node.type.endsWith('Expression')) {
        visitExpression(node, parent)
      } else if (node.type.startsWith('mdxJsx')) {
        visitElement(node, parent, prefix)
      } else {
        const first = CONTAINER.test(node.type) ? node.children?.[0] : undefined
        visitChildren(node, first ? indentation.prefixWithin(node, first, prefix) : prefix)
      }
    }
  }

  visitChildren(parseMdx(text, origin), '')
  let markdown = ''
  let done = 0
  for (const edit of [...edits, ...indentation.edits()].sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < done) continue
    markdown += text.slice(done, edit.start) + edit.text
    done = edit.end
  }
  return { markdown: markdown + text.slice(done), script, parts }
}

/** An opening tag, from the text up to its element's first child. In a quote, that ends with the marks of the lines. */
function tagOf(text: string, prefix: string): string {
  const depth = prefix.split('>').length - 1
  if (depth === 0) return text.trimEnd()
  return text.replace(new RegExp(`(?:\\n[ \\t]*(?:>[ \\t]*){0,${depth}})+$`), '').trimEnd()
}

function jsxOf({ name, attributes = [], children = [] }: Node): string {
  if (!name) return '$children'
  const given = attributes.map(attributeOf).join(' ')
  return `<${name} ${given}${children.length > 0 ? ' children={$children}' : ''} />`
}

function attributeOf({ name, value }: Attribute): string {
  if (name === undefined) return `{${value}}`
  if (value === null) return name
  return `${name}={${typeof value === 'string' ? JSON.stringify(value) : value.value}}`
}
