import path from 'node:path'
import { splitFrontMatter } from '../../../read/front-matter.js'
import type { MarkdownDocument, MarkdownExtension } from '../extension.js'
import { slugOf } from '../headings.js'
import { fenced } from '../lines.js'
import { CONTENT_FOLDER } from '../lookups.js'
import { beside, linesIn, regionOf, sectionOf, unindented } from './parts.js'
import { replaceTags } from './replace-tags.js'

const TAG = /<!--[ \t]*@include:([^<>\n]{1,500})-->|<<<[ \t]+([^\s<][^\n]{0,500})$/gm
const INCLUDE = /^(.*?)(?:#([^\s{#]+))?(?:\{(\d*),(\d*)\})?$/
const SNIPPET = /^(.*?)(?:#([\w-]+))? ?(?:\{([\d,-]*) ?([^\s{}]*)([^{}]*)\})? ?(\[.*\])?$/
const REGION = /^\s*(?:\/\/|\/\*|<!--|#|--|::|REM|#pragma) ?#?(end ?)?region\b[ \t]*([\w-]*)/i

function fileOf(name: string, from: string | undefined, doc: MarkdownDocument): string {
  if (!name.startsWith('@')) return beside(from, name)
  return path.posix.join(doc.context.lookup(CONTENT_FOLDER, doc.page.file ?? '') ?? '.', name.slice(1))
}

function region(lines: string[], name: string, file: string, doc: MarkdownDocument): string[] {
  const starts = (line: string): boolean => REGION.exec(line)?.slice(1).join() === `,${name}`
  const isSection = (title: string): boolean => title.endsWith(`{#${name}}`) || slugOf(title) === name
  const section = lines.some(starts) || !file.endsWith('.md') ? undefined : sectionOf(lines, isSection, doc)
  if (section) return lines.slice(section[0] + 1, section[1])
  const isNamed = lines.some((line) => REGION.exec(line)?.[1] && REGION.exec(line)?.[2] === name)
  const ends = (line: string): boolean => {
    const match = REGION.exec(line)
    return match?.[1] !== undefined && match[2] === (isNamed ? name : '')
  }
  return lines.slice(...regionOf(lines, { name, file, starts, ends }, doc)).filter((line) => !REGION.test(line))
}

function include(typed: string, from: string | undefined, doc: MarkdownDocument): string {
  const [, name = '', part, first, last] = INCLUDE.exec(typed) ?? []
  const choose = (text: string, file: string): string => {
    const isWhole = part === undefined && first === undefined
    const all = linesIn(isWhole ? text.slice(splitFrontMatter(text).bodyStart) : text)
    const lines = part === undefined ? all : region(all, part, file, doc)
    return expand(lines.slice(Number(first || 1) - 1, Number(last) || undefined).join('\n'), file, doc)
  }
  return doc.include(fileOf(name, from, doc), choose) ?? ''
}

function snippet(typed: string, from: string | undefined, doc: MarkdownDocument): string {
  const [, name = '', part, marked, language, rest = '', label] = SNIPPET.exec(typed) ?? []
  const choose = (text: string, file: string): string => {
    const code = part === undefined ? text : unindented(region(linesIn(text), part, file, doc)).join('\n')
    const title = label ?? `[${path.posix.basename(file)}]`
    return fenced(
      code,
      `${language || path.extname(file).slice(1) || 'text'} ${marked ? `{${marked}}` : ''}${rest} ${title}`,
    )
  }
  return doc.include(fileOf(name.trim(), from, doc), choose) ?? ''
}

function expand(text: string, from: string | undefined, doc: MarkdownDocument): string {
  return replaceTags(text, TAG, doc.codeTest, ([, included, code = ''], before) => {
    if (included !== undefined) return include(included.trim(), from, doc)
    return /^[\s>]*(?:(?:[-+*]|\d+[.)])\s+)?$/.test(before) ? snippet(code.trim(), from, doc) : undefined
  })
}

/** VitePress' `<!--@include: ./part.md-->` and `<<< @/code.js`. */
export const vitepress: MarkdownExtension = {
  name: 'vitepress',
  test: (source) => source.includes('@include:') || source.includes('<<<'),
  source: (text, doc) => expand(text, doc.page.file, doc),
}
