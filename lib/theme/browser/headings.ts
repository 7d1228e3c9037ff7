import { all, create, reveal, targetOf } from './dom.js'

/** Makes each heading a link to itself. One that holds a link already gets a sign after it. */
export function linkHeadings(): void {
  for (const heading of all('.prose :is(h1, h2, h3, h4, h5, h6)[id]:not(.sr-only, a *, summary *)')) {
    const link = create('a', { class: 'anchor', href: `#${encodeURIComponent(heading.id)}` })
    if (heading.querySelector('a, button')) link.setAttribute('aria-label', heading.textContent ?? '')
    else link.append(...heading.childNodes)
    heading.append(link)
  }
}

/** Marks the section that is being read in the contents list, which is folded where it has no room at the side. */
export function followScroll(): void {
  const [box] = all<HTMLDetailsElement>('.contents details')
  if (box === undefined) return
  const sections = all<HTMLAnchorElement>('a', box).flatMap((link) => {
    const heading = targetOf(link.hash)
    return heading ? { link, heading } : []
  })
  let marked: HTMLElement | undefined

  const mark = (): void => {
    const shown = sections.filter(({ heading }) => heading.offsetParent)
    const topOf = ({ heading }: (typeof sections)[number]): number => heading.getBoundingClientRect().top
    const line = parseFloat(getComputedStyle(document.documentElement).scrollPaddingTop) + 24
    let current = shown.findLast((section) => topOf(section) <= line)
    // The last sections may be too short ever to reach the top.
    if (scrollY + innerHeight >= document.documentElement.scrollHeight - 2) {
      const asked = shown.find((section) => section.heading.matches(':target') && topOf(section) >= 0)
      current = asked ?? (scrollY > 0 ? shown.at(-1) : current)
    }
    if (current?.link === marked) return
    marked?.removeAttribute('aria-current')
    marked = current?.link
    marked?.setAttribute('aria-current', 'location')
    if (marked) reveal(marked, box)
  }

  const isWide = matchMedia('(min-width: 78rem)')
  const fold = (): void => {
    box.open = isWide.matches
  }
  isWide.addEventListener('change', fold)
  fold()
  box.classList.add('ready')
  for (const event of ['scroll', 'resize', 'hashchange']) addEventListener(event, mark, { passive: true })
  mark()
}
