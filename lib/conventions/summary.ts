import { unescape } from 'node:querystring'
import { EXTERNAL_URL } from '../html/links.js'
import { plainHtml } from '../render/markdown/satteri.js'
import { decodeEntities, plainText } from '../render/markdown/text.js'

/** An entry of a table of contents that is written in Markdown. A part, or a chapter yet to be written, has no link. */
export interface Chapter {
  title: string
  link?: string | undefined
  children: Chapter[]
}

const ITEM = /^([ \t]*)(?:[-*+]|\d+[.)])[ \t]+(.*)/
const HEADING = /^#{1,6}[ \t](.*)/
const SEPARATOR = /^ {0,3}(?:-{3,}|\*{3,}|_{3,})\s*$/

function chapterOf(markdown: string): Chapter {
  // The tools take a path with spaces as it is typed, although Markdown does not.
  const linked = markdown.replace(/\]\(([^<>()"]*)\)\s*$/, (_all, link: string) => `](<${link.trim()}>)`)
  // A word in front keeps a title such as "1. Start" from being read as a list.
  const html = plainHtml(`x ${linked}`).replace('x ', '')
  const href = decodeEntities(/<a href="([^"]*)"/.exec(html)?.[1] ?? '')
  const link = href && !EXTERNAL_URL.test(href) ? unescape(href).replaceAll('\\', '/') : href
  return { title: plainText(html), link: link || undefined, children: [] }
}

/** Reads a `SUMMARY.md`: nested lists of links, links on lines of their own, and headings that start parts. */
export function parseSummary(text: string): Chapter[] {
  const top: Chapter[] = []
  let open: { indent: number; chapters: Chapter[] }[] = [{ indent: -1, chapters: top }]
  let isFirst = true
  for (const line of text.replace(/<!--[^]*?(?:-->|$)/g, '').split('\n')) {
    const [, heading] = HEADING.exec(line) ?? []
    const [, spaces, item] = ITEM.exec(line) ?? []
    if (heading !== undefined && !isFirst) {
      const part = { ...chapterOf(heading.replace(/ #+ *$/, '')), link: undefined }
      top.push(part)
      open = [{ indent: -1, chapters: part.children }]
    } else if (item !== undefined && !SEPARATOR.test(line)) {
      const indent = (spaces ?? '').replaceAll('\t', '    ').length
      const chapter = chapterOf(item)
      // One space more does not nest an item.
      open = open.filter((level) => level.indent === -1 || level.indent < indent - 1)
      open.at(-1)?.chapters.push(chapter)
      open.push({ indent, chapters: chapter.children })
    } else if (/^\s*\[.*\]\(/.test(line)) {
      top.push(chapterOf(line.trim()))
      open = [{ indent: -1, chapters: top }]
    }
    if (line.trim() !== '') isFirst = false
  }
  return top
}

/** Some chapters and all below them, in order. */
export function allChapters(chapters: readonly Chapter[]): Chapter[] {
  return chapters.flatMap((chapter) => [chapter, ...allChapters(chapter.children)])
}
