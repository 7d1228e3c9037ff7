import { type BuiltIn, builtIn, argumentAsText } from '../lib/html/built-in.js'

/** Puts HTML, as it is, at the start of the head. */
export const prependToHead: BuiltIn<string> = builtIn('prependToHead', {
  prepare: (html) => ({ headStart: argumentAsText(html, 'prependToHead') }),
})
