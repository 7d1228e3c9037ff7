import { all, reveal } from './dom.js'

/** Scrolls the sidebar to the current page, at once and whenever it opens as a drawer. */
export function showCurrentPage(): void {
  const [drawer] = all('.drawer')
  const [current] = all('.sidebar [aria-current]')
  if (!drawer || !current) return
  reveal(current, drawer)
  drawer.addEventListener('toggle', () => reveal(current, drawer))
}

/** Closes the drawer and the list of languages when the reader turns to something else. */
export function closeMenusOnLeave(): void {
  const [drawer] = all('.drawer')
  const [languages] = all<HTMLDetailsElement>('.languages details')
  const closeDrawer = (): void => all('.drawer:popover-open')[0]?.hidePopover()
  document.addEventListener('focusin', ({ target }) => {
    const element = target as Element
    if (!element.closest('.drawer, .menu-button')) closeDrawer()
    if (languages && !languages.contains(element)) languages.open = false
  })
  document.addEventListener('click', ({ target }) => {
    if (languages && !languages.contains(target as Node)) languages.open = false
  })
  drawer?.addEventListener('click', ({ target }) => {
    if ((target as Element).closest('a')) closeDrawer()
  })
  matchMedia('(min-width: 60rem)').addEventListener('change', closeDrawer)
  languages?.addEventListener('keydown', ({ key }) => {
    if (key !== 'Escape') return
    languages.open = false
    all('summary', languages)[0]?.focus()
  })
}
