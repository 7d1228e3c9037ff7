import { type BuiltIn, builtIn, argumentAsText } from '../lib/html/built-in.js'

/** Puts HTML, as it is, at the start of the body. */
export const prependToBody: BuiltIn<string> = builtIn('prependToBody', {
  prepare: (html) => ({ bodyStart: argumentAsText(html, 'prependToBody') }),
})
