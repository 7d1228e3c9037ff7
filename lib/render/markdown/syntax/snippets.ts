import path from 'node:path'
import { isFile } from '../../../base/paths.js'
import { splitFrontMatter } from '../../../read/front-matter.js'
import type { MarkdownDocument, MarkdownExtension } from '../extension.js'
import { continued } from '../lines.js'
import { linesIn, regionOf } from './parts.js'

/** Where MkDocs' snippets come from. */
export interface SnippetOptions {
  /** The folders to look in, in order. The default is the project's own. */
  paths?: readonly string[] | undefined
  /** Files to add to the end of every page, such as a list of abbreviations. */
  append?: readonly string[] | undefined
}

const SCISSORS = /^([ \t>]*)(;*)-+8<-+(?:[ \t]+(["'])(.+)\3)?[ \t]*$/
const SECTION = /(?<![;-])-+8<-+[ \t]+\[[ \t]*(start|end)[ \t]*:[ \t]*([\w-]+)[ \t]*\]/
const PART = /^(.*?)(?::([a-z][\w-]*)|:([-\d:,]{0,200}))?$/i

/** `3`, `3:5`, `:5` or `-3:`, or several with commas. */
function numbered(lines: readonly string[], ranges: string): string[] {
  return ranges.split(',').flatMap((range) => {
    const [first = 0, last = 0] = range.split(':').map(Number)
    const end = last < 0 ? lines.length + last + 1 : last || undefined
    return lines.slice(first > 0 ? first - 1 : first, end)
  })
}

/** `--8<-- "file"`, in code too, as MkDocs' snippets have it. */
export function snippets({ paths = ['.'], append = [] }: SnippetOptions): MarkdownExtension {
  function find(name: string, doc: MarkdownDocument): string {
    const candidates = paths.map((folder) => path.posix.join(folder, name))
    const index = candidates.findIndex((file) => !file.startsWith('../') && isFile(file))
    // A file that appears in an earlier folder takes this one's place.
    for (const file of candidates.slice(0, index === -1 ? undefined : index)) {
      if (!file.startsWith('../')) doc.context.depend(file)
    }
    return candidates[index] ?? candidates[0] ?? name
  }

  function snippet(typed: string, doc: MarkdownDocument): string {
    if (typed === '' || typed.startsWith(';')) return ''
    if (/^https?:/.test(typed)) {
      doc.warn('BAD_INCLUDE', `A build does not download ${typed}. Save it in the project, and include that.`, typed)
      return ''
    }
    const [, name = '', section, ranges] = PART.exec(typed) ?? []
    const choose = (text: string, file: string): string => {
      const isWholePage = !section && !ranges && /\.md$/i.test(file)
      let lines = linesIn(isWholePage ? text.slice(splitFrontMatter(text).bodyStart) : text)
      const marks = (edge: string) => (line: string) => SECTION.exec(line)?.slice(1).join() === `${edge},${section}`
      if (section)
        lines = lines.slice(
          ...regionOf(lines, { name: section, file, starts: marks('start'), ends: marks('end') }, doc),
        )
      if (ranges) lines = numbered(lines, ranges)
      return expand(lines, doc)
    }
    return doc.include(find(name, doc), choose) ?? ''
  }

  function expand(lines: readonly string[], doc: MarkdownDocument): string {
    const result: string[] = []
    let isInList = false
    for (const line of lines) {
      const match = line.includes('8<') ? SCISSORS.exec(line) : null
      const [, before = /^[ \t>]*/.exec(line)?.[0] ?? '', escapes, , name] = match ?? []
      if (escapes) result.push(line.replace(';', ''))
      else if (match && name === undefined) isInList = !isInList
      else if (match || isInList) {
        const text = snippet((name ?? line.slice(before.length)).trim(), doc)
        result.push(before + continued(text, before))
      } else if (!line.includes('8<') || !SECTION.test(line)) result.push(line)
    }
    return result.join('\n')
  }

  return {
    name: 'snippets',
    test: (source) => append.length > 0 || source.includes('-8<-'),
    source: (text, doc) =>
      [expand(closed(linesIn(text)), doc), ...append.map((file) => snippet(file, doc))].join('\n\n'),
  }
}

/** Escapes a last line of scissors that opens a list of files and has no end, so that the text below it stays text. */
function closed(lines: string[]): string[] {
  const bare = lines.flatMap((line, index) => (/^[ \t>]*-+8<-+[ \t]*$/.test(line) ? [index] : []))
  const last = bare.length % 2 === 1 ? bare.at(-1) : undefined
  return lines.map((line, index) => (index === last ? line.replace('-', ';-') : line))
}
