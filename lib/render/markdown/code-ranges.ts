import { satteri } from './satteri.js'

interface Node {
  type: string
  children?: Node[]
  position?: { start: { offset: number }; end: { offset: number } }
}

const RAW_CODE = /<(pre|code|script|style|textarea)\b.*?<\/\1\s*>/gis
/** The first line of an admonition or a tab. What is indented below it is no code, as below a list item. */
const INDENTING = /^([ \t>]*)(?:!!! |\?\?\?[ +]|===[ !+])[ !+"'a-z]/gim

/** Makes a test of whether an offset in a body is inside code: a fence, an indented block, a span, or `<pre>` and its like. */
export function insideCode(source: string, isMarkdown: boolean): (offset: number) => boolean {
  const code = new Uint8Array(source.length)
  if (isMarkdown && /`|~~~|\t| {4}/.test(source)) {
    const asLists = source.replace(INDENTING, '$1-   x')
    const pending = [satteri().markdownToMdast(asLists, { features: { frontmatter: false } }) as Node]
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (node.type === 'code' || node.type === 'inlineCode')
        code.fill(1, node.position?.start.offset, node.position?.end.offset)
      for (const child of node.children ?? []) pending.push(child)
    }
  }
  const outside = source.replace(/</g, (sign, offset: number) => (code[offset] ? ' ' : sign))
  for (const { 0: element, index } of outside.matchAll(RAW_CODE)) code.fill(1, index, index + element.length)
  return (offset) => code[offset] === 1
}
