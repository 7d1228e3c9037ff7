import type { MarkdownDocument, MarkdownExtension } from '../extension.js'

/**
 * The text without what is between each `%%` and the next. One that is not closed hides the rest, as in Obsidian, and
 * `onOpen` is called. Only an opening in code does not count: a comment may hold a stray backtick or a fence.
 */
export function withoutComments(text: string, codeTest: MarkdownDocument['codeTest'], onOpen?: () => void): string {
  let rest = text
  let result = ''
  let isCode = rest.includes('%%') ? codeTest(rest) : undefined
  let from = 0
  let parses = 0
  for (let at = rest.indexOf('%%'); at !== -1; at = rest.indexOf('%%', at)) {
    if (isCode?.(at)) {
      at += 2
      continue
    }
    const end = rest.indexOf('%%', at + 2)
    result += rest.slice(from, at)
    if (end === -1) {
      onOpen?.()
      return result
    }
    const hidesCode = /`|~~~|<(?:pre|code|script|style|textarea)/i.test(rest.slice(at, end))
    from = end + 2
    at = from
    if (!hidesCode) continue
    // What was code may not be so without this comment. Past the bound nothing counts as code, so nothing is leaked.
    parses += 1
    rest = result + rest.slice(from)
    from = result.length
    at = from
    isCode = parses > 50 ? undefined : codeTest(rest)
  }
  return result + rest.slice(from)
}

/** Obsidian's `%%comments%%`, which are not published. */
export const comments: MarkdownExtension = {
  name: 'comments',
  test: (source) => source.includes('%%'),
  source: (text, doc) =>
    withoutComments(text, doc.codeTest, () =>
      doc.notice('OPEN_COMMENT', 'A comment has no end, so the rest of the page is left out. Close it with %%.', '%%'),
    ),
}
