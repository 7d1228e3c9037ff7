import type { Fault, LiveMessage } from '../live-protocol.js'

const STYLES = `
:host { all: initial }
dialog {
  box-sizing: border-box; width: min(60rem, 100vw - 24px); max-width: none; max-height: calc(100vh - 48px);
  margin: 24px auto; padding: 20px 24px; border: 0; border-top: 4px solid #ff6b6b; border-radius: 8px;
  background: #1b1d23; color: #e8e9ed; color-scheme: dark; font: 15px/1.5 system-ui, sans-serif;
  direction: ltr; overflow-wrap: anywhere; box-shadow: 0 16px 48px #0008; outline: 0;
}
dialog::backdrop { background: #000a }
header { display: flex; align-items: center; justify-content: space-between; gap: 16px }
h1 { margin: 0; font-size: 18px }
button { padding: 4px 12px; border: 1px solid #5a5f6e; border-radius: 6px; background: none; color: inherit; font: inherit; cursor: pointer }
h2, pre { font: 14px/1.6 ui-monospace, Menlo, Consolas, monospace }
h2 { margin: 0; color: #8ecbff }
section { margin-top: 20px }
p { margin: 6px 0; white-space: pre-wrap }
pre { margin: 12px 0 0; padding: 8px 0; border-radius: 6px; background: #101116; overflow-x: auto; tab-size: 4 }
.line { display: block; box-sizing: border-box; width: max-content; min-width: 100%; padding-right: 12px }
.line::before { content: attr(data-number); display: inline-block; width: 5ch; margin-right: 2ch; color: #9aa0b0; text-align: right }
.at-fault { background: #ff6b6b2e }
mark { border-radius: 2px; background: #ff6b6b; color: #101116 }
small, footer { color: #a9aebb; font-size: 13px }
footer { margin-top: 20px }
`

let overlay: HTMLElement | undefined
let shown = '[]'

function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(name)
  made.append(...children)
  return made
}

function lineOf({ number, text, column }: Fault['excerpt'][number]): HTMLElement {
  const [character = ' '] = column ? text.slice(column - 1) : ''
  const line = column
    ? element('span', text.slice(0, column - 1), element('mark', character), text.slice(column - 1 + character.length))
    : element('span', text)
  line.className = column === undefined ? 'line' : 'line at-fault'
  line.dataset.number = String(number)
  return line
}

function sectionOf({ place, reason, route, code, excerpt }: Fault): HTMLElement {
  return element(
    'section',
    ...(place === undefined ? [] : [element('h2', place)]),
    element('p', reason),
    element('small', route === undefined ? code : `${code}, rendering ${route}`),
    ...(excerpt.length === 0 ? [] : [element('pre', ...excerpt.map(lineOf))]),
  )
}

/** Shows the faults over the page, or takes them away if there are none. Once closed it stays so until they change. */
export function showFaults({ faults, faultCount }: LiveMessage): void {
  if (JSON.stringify(faults) === shown) return
  shown = JSON.stringify(faults)
  overlay?.remove()
  if (faults.length === 0) return

  const title = faultCount === 1 ? 'The build failed' : `The build failed with ${faultCount} errors`
  const more = faultCount > faults.length ? `The terminal lists the other ${faultCount - faults.length}. ` : ''
  const close = element('button', 'Close')
  const dialog = element(
    'dialog',
    element('header', element('h1', title), close),
    ...faults.map(sectionOf),
    element('footer', `${more}Save a fix and this goes away.`),
  )
  dialog.setAttribute('role', 'alertdialog')
  dialog.setAttribute('aria-label', title)
  dialog.lang = 'en'
  close.onclick = () => dialog.close()

  // Unlike a <style> element, a constructed sheet is allowed by any content security policy that the page has.
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(STYLES)
  overlay = document.createElement('penstock-overlay')
  const root = overlay.attachShadow({ mode: 'open' })
  root.adoptedStyleSheets = [sheet]
  root.append(dialog)
  document.documentElement.append(overlay)
  dialog.showModal()
}
