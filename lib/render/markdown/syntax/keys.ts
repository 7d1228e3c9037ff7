import type { MarkdownExtension } from '../extension.js'

const KEY = /[\w-]+|"[^"\n]{1,40}"|'[^'\n]{1,40}'/g
const NAMES = new Map(
  Object.entries({
    control: 'Ctrl',
    command: 'Cmd',
    escape: 'Esc',
    delete: 'Del',
    up: '↑',
    down: '↓',
    left: '←',
    right: '→',
    plus: '+',
    minus: '-',
    equal: '=',
    comma: ',',
    period: '.',
    slash: '/',
    backslash: '\\',
    semicolon: ';',
    question: '?',
    grave: '`',
    tilde: '~',
    'bracket-left': '[',
    'bracket-right': ']',
  }),
)

function labelOf(key: string): string {
  if (/^["']/.test(key)) return key.slice(1, -1)
  const name = key.toLowerCase().replace(/^arrow-/, '')
  return NAMES.get(name) ?? name.replaceAll('-', ' ').replace(/\b[a-z]/g, (letter) => letter.toUpperCase())
}

/** `++ctrl+alt+del++`. */
export const keys: MarkdownExtension = {
  name: 'keys',
  test: (source) => source.includes('++'),
  inlines: [
    {
      pattern: new RegExp(`(?<![\\w+])\\+\\+((?:${KEY.source})(?:\\+(?:${KEY.source})){0,9})\\+\\+(?![\\w+])`),
      replace([, text = ''], doc) {
        const each = Array.from(text.matchAll(KEY), ([key]) => `<kbd>${doc.escape(labelOf(key))}</kbd>`)
        return doc.inline(`<kbd class="keys">${each.join('+')}</kbd>`)
      },
    },
  ],
}
