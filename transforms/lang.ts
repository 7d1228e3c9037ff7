import { type BuiltIn, builtIn, argumentAsText } from '../lib/html/built-in.js'

/** Sets the `lang` attribute of `<html>`. */
export const lang: BuiltIn<string> = builtIn('lang', {
  prepare: (language) => ({ lang: argumentAsText(language, 'lang') || undefined }),
})
