import { type BuiltIn, builtIn, argumentAsText } from '../lib/html/built-in.js'

/** Puts HTML, as it is, at the end of the body. */
export const appendToBody: BuiltIn<string> = builtIn('appendToBody', {
  prepare: (html) => ({ bodyEnd: argumentAsText(html, 'appendToBody') }),
})
