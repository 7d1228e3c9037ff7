import type { MarkdownExtension } from '../extension.js'
import { replaceTags } from './replace-tags.js'

const SIGNS =
  /<([a-z][\w-]*)\s(?:[^<>]*\s)?markdown(?:=["']?(?:1|block|span)["']?)?(?=[\s>])[^<>]*>|\{::comment\}(?:(?!\{::comment\})[^])*?\{:\/(?:comment)?\}|\{::options [^{}]*\/\}/g

/** kramdown's comments, and Markdown inside an element that says `markdown="1"`. Its attribute lists are `attributes`. */
export const kramdown: MarkdownExtension = {
  name: 'kramdown',
  test: (source) => source.includes(' markdown') || source.includes('{::'),
  source: (text, doc) =>
    replaceTags(text, SIGNS, doc.codeTest, ([whole, element], before) => {
      if (element === undefined) return ''
      if (!doc.allowsHtml) return undefined
      const tag = whole.replace(/\smarkdown(?:=["']?\w+["']?)?(?=[\s>])/, '')
      // CommonMark reads Markdown in an element after a blank line.
      const isBlock = before.trim() === '' && !/^(?:p|span|a|h\d|summary|em|strong)$/.test(element)
      return isBlock ? `${tag}\n\n` : tag
    }),
}
