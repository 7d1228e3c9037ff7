import { box, element, fill } from './dom.js'
import { icon, iconLike } from './icons.js'
import { linkTo, onePerEntry, rowsOf, store } from './store.js'

/** Draws the list of screens, with `section` marked as the current one. */
export function drawSidebar(section: string | undefined): void {
  const { name, collections } = store.overview
  const link = (id: string, href: string, image: SVGElement, label: string, count: number): HTMLElement =>
    element(
      'a',
      { href, 'aria-current': id === section && 'page', 'data-focus': id },
      image,
      element('span', { class: 'name' }, label),
      count > 0 && element('span', { class: 'count' }, count.toLocaleString()),
    )
  const counts = collections.map(({ id }) => onePerEntry(rowsOf(id), undefined).length)
  const total = counts.reduce((sum, count) => sum + count, 0)
  const changed = store.git?.available ? store.git.changes.length : 0
  fill(
    document.querySelector('nav') as HTMLElement,
    box('brand', box('mark', 'P'), box('name', element('strong', {}, name), element('small', {}, 'Penstock editor'))),
    link('all', linkTo('list'), icon('all'), 'All entries', total),
    link('changes', linkTo('changes'), icon('branch'), 'Changes', changed),
    box('heading', 'Collections'),
    collections.map(({ id, label, icon: wanted }, index) =>
      link(id, linkTo('list', { collection: id }), iconLike(wanted), label, counts[index] as number),
    ),
  )
}
