import path from 'node:path'
import { signed } from '../../base/signature.js'
import { EXTERNAL_URL } from '../../html/links.js'
import { splitFrontMatter } from '../../read/front-matter.js'
import type { MarkdownDocument, MarkdownExtension } from '../../render/markdown/extension.js'
import { beside } from '../../render/markdown/syntax/parts.js'
import { replaceTags } from '../../render/markdown/syntax/replace-tags.js'

const TAG = /\{%-?\s*include(-markdown)?\s+(["'])([^"'\n]+)\2([^{}]*?)-?%\}/g
const LINK = /(?<=\]\()[^\s()<>#/][^\s()<>]*/g

/** The part of a text between the marks that a tag's `start` and `end` give. */
function partOf(text: string, settings: string, doc: MarkdownDocument): string {
  const [start, end] = ['start', 'end'].map((name) => new RegExp(`\\b${name}=(["'])(.*?)\\1`).exec(settings)?.[2])
  if (start !== undefined && !text.includes(start)) {
    doc.warn('BAD_INCLUDE', `The included file has no "${start}" to start at. Add it, or correct the tag.`, start)
    return ''
  }
  const rest = start === undefined ? text : text.slice(text.indexOf(start) + start.length)
  return end === undefined ? rest : (rest.split(end, 1)[0] as string)
}

/** Makes the links of an included text lead from the file that includes it. */
function withMovedLinks(text: string, file: string, from: string, doc: MarkdownDocument): string {
  const move = (url: string): string => path.posix.relative(path.posix.dirname(from), beside(file, url)) || '.'
  return replaceTags(text, LINK, doc.codeTest.bind(doc), ([url]) => (EXTERNAL_URL.test(url) ? undefined : move(url)))
}

/** `{% include-markdown "file" %}` and `{% include "file" %}`. A path is from `folder`, unless it starts with a dot. */
export function includes(folder: string): MarkdownExtension {
  function expand(text: string, from: string, doc: MarkdownDocument): string {
    return replaceTags(text, TAG, undefined, ([, isMarkdown, , name = '', settings = '']) => {
      const read = (included: string, file: string): string => {
        const body = isMarkdown ? included.slice(splitFrontMatter(included).bodyStart) : included
        const part = expand(partOf(body, settings, doc), file, doc)
        return isMarkdown ? withMovedLinks(part, file, from, doc) : part
      }
      return doc.include(/^\.\.?\//.test(name) ? beside(from, name) : path.posix.join(folder, name), read) ?? ''
    })
  }
  const source = (text: string, doc: MarkdownDocument): string => expand(text, doc.page.file ?? '', doc)
  return signed({ name: 'includes', test: (text: string) => text.includes('{%'), source }, 'includes', folder)
}
