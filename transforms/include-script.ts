import { escapeHtml } from '../lib/base/escape.js'
import { type BuiltIn, builtIn, argumentAsText } from '../lib/html/built-in.js'

/** Adds a deferred script, by its URL, at the end of the body. */
export const includeScript: BuiltIn<string> = builtIn('includeScript', {
  prepare(source) {
    const url = escapeHtml(argumentAsText(source, 'includeScript'))
    return { bodyEnd: url && `<script src="${url}" defer></script>` }
  },
})
