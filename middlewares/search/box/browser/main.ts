// All that a page loads before search opens. It makes the input itself, so that no key is lost while the rest loads.
import styles from './box.css' with { type: 'text' }
import { addStyles, element } from '../../browser/dom.js'
import type { DialogScript, View } from '../../browser/view.js'

const buttons = document.querySelectorAll<HTMLButtonElement>('.search-button')
const settings = buttons[0]?.dataset as unknown as View['settings']
let view: View | undefined
let onOpen: Promise<() => void> | undefined

function createView(): View {
  const { label, close } = settings
  const typing = { autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false', enterkeyhint: 'go', dir: 'auto' }
  const input = element('input', { type: 'search', 'aria-label': label, placeholder: label, ...typing })
  const closer = element('button', { type: 'button' }, close)
  const status = element('p', { role: 'status' })
  const bar = element('div', { role: 'search' }, input, closer)
  const dialog = element('dialog', { class: 'search-dialog', 'aria-label': label }, bar, status)
  closer.addEventListener('click', () => dialog.close())
  dialog.addEventListener('mousedown', (event) => {
    if (event.target !== dialog) return
    // The press would take the focus from the button that gets it back.
    event.preventDefault()
    dialog.close()
  })
  dialog.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape' || event.isComposing) return
    // The input would only be emptied.
    event.preventDefault()
    dialog.close()
  })
  document.body.append(dialog)
  return { dialog, input, status, settings }
}

function open(): void {
  view ??= createView()
  const shown = view
  if (!shown.dialog.open) shown.dialog.showModal()
  shown.input.focus()
  shown.input.select()
  onOpen ??= import(new URL('dialog.js', import.meta.url).href).then((script: DialogScript) => script.attach(shown))
  onOpen.then(
    (refresh) => refresh(),
    () => shown.status.replaceChildren(settings.failed),
  )
}

function isShortcut(event: KeyboardEvent): boolean {
  if (event.ctrlKey || event.metaKey) return event.key === 'k' && !event.altKey && !event.shiftKey
  const target = event.composedPath()[0] as HTMLElement
  // For a moment after the dialog has closed, the focus is still in its input.
  if (target === view?.input) return event.key === '/' && !view.dialog.open
  return event.key === '/' && !target.isContentEditable && !target.matches('input, textarea, select')
}

addStyles(styles)
for (const button of buttons) {
  if (!button.hasChildNodes())
    button.append(element('span', {}, settings.label), element('kbd', { 'aria-hidden': 'true' }, '/'))
  button.setAttribute('aria-label', settings.label)
  button.setAttribute('aria-haspopup', 'dialog')
  button.setAttribute('aria-keyshortcuts', '/ Control+K Meta+K')
  button.addEventListener('click', open)
  button.hidden = false
}
document.addEventListener('keydown', (event) => {
  if (event.defaultPrevented || !isShortcut(event)) return
  event.preventDefault()
  open()
})
