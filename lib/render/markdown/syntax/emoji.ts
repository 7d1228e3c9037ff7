import { lazy } from '../../../base/package.js'
import type { MarkdownExtension } from '../extension.js'
import { colonSigns } from '../signs.js'
import { replaceInText } from '../text.js'

const gemoji = lazy<{ nameToEmoji: Record<string, string> }>('gemoji')
/** A row of codes that is not part of a time, a path or `std::x::y`. */
const CODES = /(?<![\w:/\\])(?::[\w+-]{1,80}:){1,50}(?![\w:/])/g
const ICON = /^(?:material|fontawesome|octicons|simple|lucide)-[\w-]+$/
/** The icons that say something in a table or a sentence. The rest only adorn. */
const SIGNS: [name: RegExp, sign: string][] = [
  [/-check(?:-|$)/, '✓'],
  [/-(?:close|x|xmark)(?:-|$)/, '✗'],
  [/-(?:arrow|chevron)-right/, '→'],
  [/-(?:arrow|chevron)-left/, '←'],
  [/-(?:arrow|chevron)-up/, '↑'],
  [/-(?:arrow|chevron)-down/, '↓'],
  [/-(?:alert|warning|triangle-exclamation)/, '⚠'],
  [/-(?:open-in-new|link-external)/, '↗'],
  [/-star(?:-|$)/, '★'],
  [/-heart(?:-|$)/, '♥'],
  [/-plus(?:-|$)/, '+'],
  [/-minus(?:-|$)/, '−'],
]

function emojiOf(name: string): string | undefined {
  const { nameToEmoji } = gemoji()
  return Object.hasOwn(nameToEmoji, name) ? nameToEmoji[name] : undefined
}

function replaceCodes(codes: string, find: (name: string) => string | undefined): string {
  return codes.replace(/:([^:]+):/g, (code, name: string) => find(name) ?? code)
}

/** Plain text, such as a title, with its emoji in place of their codes, and without its icons if `hasIcons`. */
export function withEmoji(text: string, hasEmoji: boolean, hasIcons: boolean): string {
  const find = (name: string): string | undefined => {
    if (hasIcons && ICON.test(name)) return ''
    return hasEmoji ? emojiOf(name) : undefined
  }
  return text.replace(CODES, (codes) => replaceCodes(codes, find)).trim()
}

/** `:tada:`. It runs once headings have their ids, which keep the code's name as they do on GitHub. */
export const emoji: MarkdownExtension = {
  name: 'emoji',
  test: (source) => colonSigns(source).emoji,
  finish: (html) => replaceInText(html, CODES, (codes) => replaceCodes(codes, emojiOf)),
}

function iconHtml(name: string): string {
  const sign = SIGNS.find(([pattern]) => pattern.test(name))?.[1]
  return `<span class="icon" data-icon="${name}"${sign ? '' : ' aria-hidden="true"'}>${sign ?? ''}</span>`
}

/** `:material-check:`. The sets of icons are not ours to ship, so each is an element that a style sheet can fill. */
export const icons: MarkdownExtension = {
  name: 'icons',
  test: (source) => /:(?:material|fontawesome|octicons|simple|lucide)-/.test(source),
  inlines: [
    {
      pattern: /:([a-z]+-[\w-]{1,80}):/,
      replace: ([, name = ''], doc) => (ICON.test(name) ? doc.inline(iconHtml(name)) : undefined),
    },
  ],
}
