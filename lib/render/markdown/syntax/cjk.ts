// Where CommonMark and GFM count on spaces that Chinese, Japanese and Korean do not have.
import type { MarkdownExtension } from '../extension.js'
import { matchesAt } from '../signs.js'

const CJK = /[\u1100-\u11ff\u2e80-\ua4cf\uac00-\ud7af\uf900-\ufaff\ufe30-\ufe4f\uff00-\uffef]/
const URL_END = '\u3000-\u3004\u3008-\u3020\uff01-\uff0f\uff1a-\uff20\uff3b-\uff40\uff5b-\uff65“”‘’…'
const URL_BEFORE_PUNCTUATION = new RegExp(
  `(?<![\\w/.=-])(?:https?://|www\\.)[^\\s<>[\\]\`${URL_END}]{1,2000}(?=[${URL_END}])`,
)
/** A character beside a mark of emphasis, or one that is punctuation. */
const SIGN = new RegExp(`${CJK.source}(?:[*~]|(?<=[*~].|[${URL_END}]))`)
const RANGE =
  /(?<=[^\s~\\([*_])~(?=[\d$€£¥₩])|(?<=[\dA-Za-z\u00c0-\u1fff\u3040-\ud7af])~(?=[A-Za-z\u00c0-\u1fff\u3040-\ud7af])/
const IS_RANGE = new RegExp(RANGE, 'y')

let punctuation: RegExp | undefined

/** As a literal, a pattern with Unicode's classes would be built at every start, which takes a millisecond. */
function isPunctuation(character: string): boolean {
  punctuation ??= new RegExp(String.raw`[\p{P}\p{S}]`, 'u')
  return punctuation.test(character)
}

/** Emphasis beside CJK punctuation, and bare URLs that end at it. */
export const cjk: MarkdownExtension = {
  name: 'cjk',
  test: (source) => SIGN.test(source),
  inlines: [
    {
      // Punctuation on one side and a letter on the other keeps the run from opening or closing. A placeholder is a word.
      pattern: /(?<=([^\s*~]))(?:\*{1,3}|~~)(?=([^\s*~]))/u,
      replace([run, before = '', after = ''], doc) {
        const isAfterPunctuation = isPunctuation(before)
        if (isAfterPunctuation === isPunctuation(after) || !CJK.test(before + after)) return undefined
        return isAfterPunctuation ? doc.inline('') + run : run + doc.inline('')
      },
    },
    {
      pattern: URL_BEFORE_PUNCTUATION,
      replace([url], doc) {
        const address = url.replace(/[*~]{1,6}$/, '')
        return address + doc.block('') + url.slice(address.length)
      },
    },
  ],
}

/** A tilde between two numbers or words, as in `9~18`, strikes nothing out. */
export const ranges: MarkdownExtension = {
  name: 'ranges',
  test: (source) => matchesAt(source, '~', IS_RANGE),
  inlines: [{ pattern: RANGE, replace: () => '\\~' }],
}
