import { all, create } from './dom.js'

const SHELLS = '.language-console, .language-shell-session, .language-shell, .language-sh, .language-bash'
const COMMAND = /^\$ ((?:.*\\\n)*.*)/gm

/** The code as it should be pasted: without the lines that a change removes, or a session's prompts and output. */
function codeOf(block: HTMLElement): string {
  const clone = block.cloneNode(true) as HTMLElement
  for (const line of all('.line.removed', clone)) line.remove()
  const code = (clone.textContent ?? '').replace(/\n$/, '')
  const isSession = code.startsWith('$ ') && !code.includes('<<') && block.querySelector(SHELLS)
  return isSession ? Array.from(code.matchAll(COMMAND), ([, command]) => command).join('\n') : code
}

async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text)
    return true
  } catch {
    // A page that is not served over HTTPS has only the older way.
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text)
      event.preventDefault()
    }
    document.addEventListener('copy', fill, { once: true })
    return document.execCommand('copy')
  }
}

/** Gives each block of code a button that copies it. */
export function addCopyButtons(label: string, doneLabel: string): void {
  for (const block of all('main pre:not(.mermaid)')) {
    const box = create('div', { class: 'code-block' })
    const button = create('button', { type: 'button', class: 'copy', 'aria-label': label, title: label })
    const status = create('span', { class: 'copied', 'aria-live': 'polite' })
    let timer: number | undefined
    button.addEventListener('click', async () => {
      if (!(await copyText(codeOf(block)))) return
      status.textContent = doneLabel
      clearTimeout(timer)
      timer = setTimeout(() => status.replaceChildren(), 2000)
    })
    block.replaceWith(box)
    box.append(block, status, button)
  }
}
