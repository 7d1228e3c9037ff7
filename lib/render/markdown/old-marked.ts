// What marked did before it dropped its options, for the older tools that were built on it.
import { escapeHtml } from '../../base/escape.js'

/** The options `highlight` and `langPrefix`. */
export interface CodeOptions {
  highlight?: ((code: string, language: string) => string | null | undefined) | undefined
  langPrefix?: string | undefined
}

/** A block of code. `info` is what follows its opening fence. */
export function codeBlock(code: string, info: string | undefined, options: CodeOptions): string {
  const { highlight, langPrefix = 'language-' } = options
  const language = /\S*/.exec(info ?? '')?.[0] ?? ''
  const coloured = highlight?.(code, language) ?? code
  const attribute = language === '' ? '' : ` class="${escapeHtml(langPrefix + language)}"`
  return `<pre><code${attribute}>${coloured === code ? escapeHtml(code) : coloured}</code></pre>\n`
}

/** Whether `sanitize` drops a link to this address. An entity before the first slash could hide a scheme. */
export function isUnsafeUrl(url: string): boolean {
  return /^(javascript:|vbscript:|data:|[^/?]*&)/i.test(url.replace(/[\0- ]/g, ''))
}

const SIGNS: Record<string, string> = { '---': '—', '--': '–', '...': '…' }

/** `smartypants`, for text that is already escaped. A quote opens at the start, or after a space, a dash or a bracket. */
export function withTypography(html: string): string {
  let result = ''
  for (const part of html.split(/(---?|\.{3}|&#39;|&quot;)/)) {
    const opens = ' \t\n-—/([{‘“'.includes(result.slice(-1))
    if (part === '&#39;') result += opens ? '‘' : '’'
    else if (part === '&quot;') result += opens ? '“' : '”'
    else result += Object.hasOwn(SIGNS, part) ? SIGNS[part] : part
  }
  return result
}
