// What marked did before it dropped its options, for the older tools that were built on it.
import { escapeHtml } from '../../contracts/escape.js'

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

/** `smartypants`, for text that is already escaped. */
export function withTypography(html: string): string {
  return html
    .replaceAll('---', '—')
    .replaceAll('--', '–')
    .replace(/(^|[-—/([{\s]|&quot;)&#39;/g, '$1‘')
    .replaceAll('&#39;', '’')
    .replace(/(^|[-—/([{‘\s])&quot;/g, '$1“')
    .replaceAll('&quot;', '”')
    .replaceAll('...', '…')
}
