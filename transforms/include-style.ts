import { escapeHtml } from '../lib/base/escape.js'
import { type BuiltIn, builtIn, argumentAsText } from '../lib/html/built-in.js'

/** Adds a stylesheet, by its URL, at the end of the head. */
export const includeStyle: BuiltIn<string> = builtIn('includeStyle', {
  prepare(source) {
    const url = escapeHtml(argumentAsText(source, 'includeStyle'))
    return { headEnd: url && `<link rel="stylesheet" href="${url}">` }
  },
})
