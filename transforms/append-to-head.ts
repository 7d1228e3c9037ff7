import { type BuiltIn, builtIn, argumentAsText } from '../lib/html/built-in.js'

/** Puts HTML, as it is, at the end of the head. */
export const appendToHead: BuiltIn<string> = builtIn('appendToHead', {
  prepare: (html) => ({ headEnd: argumentAsText(html, 'appendToHead') }),
})
