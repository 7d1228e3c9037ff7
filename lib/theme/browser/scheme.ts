import { all } from './dom.js'
import { recall, remember } from './storage.js'

const prefersDark = matchMedia('(prefers-color-scheme: dark)')

function systemScheme(): string {
  return prefersDark.matches ? 'dark' : 'light'
}

/** Makes the page light or dark, as the reader chose or else as the system is. */
export function applyScheme(): void {
  const scheme = recall('scheme') || systemScheme()
  const { dataset } = document.documentElement
  if (dataset.theme !== scheme) dataset.theme = scheme
  for (const button of all('.theme-switch')) button.setAttribute('aria-pressed', String(scheme === 'dark'))
}

/** Makes the switch work. Going back to the system's scheme forgets the choice, so the site follows it again. */
export function connectSwitch(): void {
  for (const button of all('.theme-switch')) {
    button.addEventListener('click', () => {
      const other = document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark'
      remember('scheme', other === systemScheme() ? '' : other)
      applyScheme()
    })
  }
  prefersDark.addEventListener('change', applyScheme)
  addEventListener('storage', applyScheme)
  addEventListener('pageshow', applyScheme)
  applyScheme()
}
