import { continued } from '../lines.js'

/**
 * Replaces the matches of a global pattern, but not those in code if there is a `codeTest`. `replace` also gets what is
 * before the match on its line. The lines that it gives stay in the list or the quote that the match is in.
 */
export function replaceTags(
  text: string,
  pattern: RegExp,
  codeTest: ((text: string) => (offset: number) => boolean) | undefined,
  replace: (match: RegExpExecArray, before: string) => string | undefined,
): string {
  let isCode: ((offset: number) => boolean) | undefined
  let result = ''
  let copied = 0
  let lineStart = 0
  let lineEnd = text.indexOf('\n')
  for (const match of text.matchAll(pattern)) {
    isCode ??= codeTest?.(text)
    if (isCode?.(match.index)) continue
    while (lineEnd !== -1 && lineEnd < match.index) {
      lineStart = lineEnd + 1
      lineEnd = text.indexOf('\n', lineStart)
    }
    const before = text.slice(lineStart, Math.min(match.index, lineStart + 200))
    const replacement = replace(match, before)
    if (replacement === undefined) continue
    result += text.slice(copied, match.index) + continued(replacement, before)
    copied = match.index + match[0].length
  }
  return result + text.slice(copied)
}
