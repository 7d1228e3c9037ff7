import type { Failure } from '../protocol.js'
import { box, button, type Child, element } from './dom.js'

const TOAST_TIME = 6000

/** One button of a dialog. */
export interface Option<Answer extends string> {
  answer: Answer
  label: string
  style?: 'primary' | 'danger'
}

/** Asks a question in a modal dialog. Escape and the button named `dismiss` give `undefined`. */
export function ask<Answer extends string>(
  title: string,
  content: Child,
  options: Option<Answer>[],
  { dismiss = 'Cancel', wide = false } = {},
): Promise<Answer | undefined> {
  const buttons = options.map(({ answer, label, style }) => element('button', { value: answer, class: style }, label))
  const cancel = button(dismiss, () => dialog.close())
  const dialog = element(
    'dialog',
    { class: wide && 'wide', 'aria-label': title },
    element(
      'form',
      { method: 'dialog' },
      element('h2', {}, title),
      box('content', content),
      box('actions', cancel, buttons),
    ),
  )
  document.body.appendChild(dialog).showModal()
  ;(dialog.querySelector<HTMLElement>('input:not([type=checkbox])') ?? cancel).focus()
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      dialog.remove()
      resolve(options.find(({ answer }) => answer === dialog.returnValue)?.answer)
    })
  })
}

/** Says something briefly, to screen readers too. */
export function toast(message: string, kind: 'good' | 'bad' = 'good'): void {
  const note = box(`toast ${kind}`, message)
  document.querySelector('#toasts')?.replaceChildren(note)
  setTimeout(() => note.remove(), kind === 'bad' ? 2 * TOAST_TIME : TOAST_TIME)
}

/** A failure as a notice that stays on the page. */
export function alertOf({ message, detail }: Pick<Failure, 'message' | 'detail'>): HTMLElement {
  const more = detail && element('details', {}, element('summary', {}, 'Technical details'), element('pre', {}, detail))
  return element('div', { class: 'notice bad', role: 'alert' }, element('p', {}, message), more)
}

/** What a screen shows when it has nothing else to. */
export function emptyState(title: string, ...more: Child[]): HTMLElement {
  return box(
    'empty',
    element('strong', {}, title),
    more.map((line) => element('p', {}, line)),
  )
}
