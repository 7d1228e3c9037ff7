import { escapeHtml } from '../lib/contracts/escape.js'
import { type BuiltIn, builtIn, textOf } from '../lib/html/built-in.js'

/** Adds a stylesheet, by its URL, at the end of the head. */
export const includeStyle: BuiltIn<string> = builtIn('includeStyle', {
  prepare(source) {
    const url = escapeHtml(textOf(source, 'includeStyle'))
    return { headEnd: url && `<link rel="stylesheet" href="${url}">` }
  },
})
