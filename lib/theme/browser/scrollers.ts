import { all } from './dom.js'

function update(element: Element): void {
  if (element.scrollWidth > element.clientWidth) element.setAttribute('tabindex', '0')
  else element.removeAttribute('tabindex')
}

/** Lets the keyboard reach code, tables and formulas for as long as they are too wide, so that it can scroll them. */
export function focusScrollers(): void {
  const observer = new ResizeObserver((entries) => entries.forEach(({ target }) => update(target)))
  for (const element of all('main :is(pre, table, .table-box, .math-display, .file-tree):not([tabindex])'))
    observer.observe(element)
}
