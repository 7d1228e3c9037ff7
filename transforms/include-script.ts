import { escapeHtml } from '../lib/contracts/escape.js'
import { type BuiltIn, builtIn, textOf } from '../lib/html/built-in.js'

/** Adds a deferred script, by its URL, at the end of the body. */
export const includeScript: BuiltIn<string> = builtIn('includeScript', {
  prepare(source) {
    const url = escapeHtml(textOf(source, 'includeScript'))
    return { bodyEnd: url && `<script src="${url}" defer></script>` }
  },
})
