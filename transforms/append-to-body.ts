import { type BuiltIn, builtIn, textOf } from '../lib/html/built-in.js'

/** Puts HTML, as it is, at the end of the body. */
export const appendToBody: BuiltIn<string> = builtIn('appendToBody', {
  prepare: (html) => ({ bodyEnd: textOf(html, 'appendToBody') }),
})
