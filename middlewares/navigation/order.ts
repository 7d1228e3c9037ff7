import { flagOf, isRecord, type Page } from '../../lib/plugin.js'

function sidebarOf({ data }: Page): Record<string, unknown> | undefined {
  return isRecord(data.sidebar) ? data.sidebar : undefined
}

/** The place that a page's front matter asks for among its siblings, under any of the names that tools give it. */
export function positionOf(page: Page | undefined): number | undefined {
  if (page === undefined) return undefined
  const { data } = page
  const given = data.order ?? data.weight ?? data.sidebar_position ?? data.nav_order ?? sidebarOf(page)?.order
  const position = typeof given === 'string' && given.trim() !== '' ? Number(given) : given
  return Number.isFinite(position) ? (position as number) : undefined
}

/** Those that have a position, lowest first, and then the others. Equals keep their order. */
export function byPosition<Item>(items: Item[], positionOfItem: (item: Item) => number | undefined): Item[] {
  if (!items.some((item) => positionOfItem(item) !== undefined)) return items
  return items
    .map((item) => ({ item, position: positionOfItem(item) ?? Number.MAX_VALUE }))
    .sort((left, right) => left.position - right.position)
    .map(({ item }) => item)
}

/** What the navigation calls a page. */
export function labelOf(page: Page): string {
  const { data } = page
  const label = data.nav_title ?? data.sidebar_label ?? data.linkTitle ?? data.linktitle ?? sidebarOf(page)?.label
  return typeof label === 'string' && label.trim() !== '' ? label : page.title
}

/** Whether a page asks to be left out of the navigation that is made from folders. */
export function isHidden(page: Page): boolean {
  return flagOf(page.data.nav_exclude ?? sidebarOf(page)?.hidden) === true
}
