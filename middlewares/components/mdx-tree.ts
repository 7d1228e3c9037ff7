import { createRequire } from 'node:module'
import { messageOf, PenstockError } from '../../lib/plugin.js'

/** An attribute of a JSX element. One without a name is a spread. */
export interface Attribute {
  name?: string
  value: string | null | { value: string }
}

/** As much of a node of the syntax tree as we read. */
export interface Node {
  type: string
  name?: string | null
  value?: string
  attributes?: Attribute[]
  children?: Node[]
  position: { start: { offset: number; line: number }; end: { offset: number; line: number } }
}

/** A file of MDX, and the line at which the text starts in it. */
export interface Origin {
  file: string
  line: number
}

const require = createRequire(import.meta.url)
const SIGNS = '{}<'
const STAND_INS = '\uF8F0\uF8F1\uF8F2'
const CODE = /^[ \t>]*(?<fence>`{3,}|~{3,})[^`\n]*\n[^]*?^[ \t>]*\k<fence>|`[^`\n]+`/
/** What is Markdown to us, though MDX would take its braces and brackets for JavaScript. */
const OUR_SYNTAX = [
  /<!--[^]*?-->/,
  /<(?:https?:\/\/|mailto:)[^\s<>]+>/,
  /\{(?:#[^\s{}]|\.[a-z])[^{}\n]*\}/,
  /^[ \t>]*:{3,}[^<\n]*/,
  /\{\{<.*?>\}\}/,
  /(?<!\\)\$\$(?!\{)[^`]*?\$\$/,
  /(?<![\\\w])\$(?![\s{])[^$`\n]*(?<!\s)\$(?![\d{])/,
]
const HIDDEN = new RegExp(`${CODE.source}|(?<ours>${OUR_SYNTAX.map(({ source }) => source).join('|')})`, 'gm')

/** Parses MDX. Positions are those of `text`. Pass what the tree holds of the code through `asWritten`. */
export function parseMdx(text: string, { file, line }: Origin): Node {
  const { mdxToMdast } = require('satteri') as typeof import('satteri')
  const masked = text.replace(HIDDEN, (match, _fence, ours) => (ours ? swap(match, SIGNS, STAND_INS) : match))
  try {
    return mdxToMdast(masked, { features: { frontmatter: false } }) as unknown as Node
  } catch (cause) {
    const [, row = '1', column = '1', what = messageOf(cause)] = /^(\d+):(\d+): (.*)/s.exec(messageOf(cause)) ?? []
    const fault = what.replace(/ \((?:mdx-[\w:-]+|\d+:\d+)\)| with oxc/g, '')
    const reason = `${fault}. In MDX every tag must be closed, and a < or { that is text needs a backslash before it.`
    throw new PenstockError('MDX_SYNTAX', reason, { file, line: line + Number(row) - 1, column: Number(column), cause })
  }
}

/** Puts back the signs that were hidden from the parser. */
export function asWritten(code: string): string {
  return swap(code, STAND_INS, SIGNS)
}

function swap(text: string, from: string, to: string): string {
  return text.replace(new RegExp(`[${from}]`, 'g'), (sign) => to.charAt(from.indexOf(sign)))
}
