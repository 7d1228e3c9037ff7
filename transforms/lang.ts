import { type BuiltIn, builtIn, textOf } from '../lib/html/built-in.js'

/** Sets the `lang` attribute of `<html>`. */
export const lang: BuiltIn<string> = builtIn('lang', {
  prepare: (language) => ({ lang: textOf(language, 'lang') || undefined }),
})
