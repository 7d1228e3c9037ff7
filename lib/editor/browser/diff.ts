import { emptyState } from './dialog.js'
import { element } from './dom.js'

function lines(children: HTMLElement[], label: string): HTMLElement {
  return element('div', { class: 'diff', tabindex: 0, role: 'group', 'aria-label': label }, children)
}

/** A unified diff, with its added and removed lines marked. */
export function diffView(diff: string): HTMLElement {
  const start = diff.search(/^@@/m)
  if (start === -1)
    return emptyState('No lines to compare', 'The text is the same, or git does not take this file for text.')
  const rows = diff.slice(start).replace(/\n$/, '').split(/\r?\n/)
  const shown = rows
    .filter((row) => !row.startsWith('\\'))
    .map((row) => {
      if (row.startsWith('@@')) return element('div', { class: 'gap' }, `From line ${/\+(\d+)/.exec(row)?.[1]}`)
      return element(row[0] === '+' ? 'ins' : row[0] === '-' ? 'del' : 'div', {}, row.slice(1))
    })
  return lines(shown, 'Differences')
}

/** A text, with the lines marked that `other` does not have. */
export function versionView(text: string, other: string, label: string): HTMLElement {
  const shared = new Set(other.split('\n'))
  const shown = text
    .replace(/\n$/, '')
    .split('\n')
    .map((row) => element(shared.has(row) ? 'div' : 'mark', {}, row))
  return element('section', {}, element('h3', {}, label), lines(shown, label))
}
