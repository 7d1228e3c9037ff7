// Jekyll leaves navigation to themes. This reads the forms that its manual teaches and that the usual themes take.
import { byPosition, isHidden, positionOf } from '../../../middlewares/navigation/order.js'
import type { Page } from '../../contracts/page.js'
import { allPages, isListed } from '../../pages/lists.js'
import { isRecord } from '../../read/data.js'
import { type Item, titleOfName } from '../file-tree.js'
import { fieldsAt, nameIn, textOf, textsOf } from '../settings.js'
import type { Config } from './config.js'
import type { JekyllState } from './documents.js'

interface Entry extends Item {
  children: Entry[]
}

/** The entries of a list in a data file that lead to pages, with those pages. */
function entriesIn(value: unknown, { content }: JekyllState, placed: Map<Page, Entry>): Entry[] {
  if (Array.isArray(value)) return value.flatMap((item) => entriesIn(item, { content }, placed))
  if (!isRecord(value)) return []
  const link = textOf(value.url ?? value.link ?? value.href ?? value.path)?.replace(/^\/?/, '/')
  const page = link && (content[link] ?? content[`${link}/`] ?? content[`${link}.html`])
  const title = textOf(value.title ?? value.name ?? value.text ?? value.page)
  const children = entriesIn(Object.values(value).filter(Array.isArray), { content }, placed)
  if (!page || placed.has(page)) return title && children.length > 0 ? [{ title, children }] : children
  const entry = { title, link: page.url, children }
  placed.set(page, entry)
  return [entry]
}

/** Of the data files that are named as a navigation, the one that lists the most pages. */
function writtenOut(state: JekyllState): { entries: Entry[]; placed: Map<Page, Entry> } {
  const files = Object.entries(state.data ?? {}).filter(([name]) => /nav|menu|toc|sidebar/i.test(name))
  const found = files.map(([, value]) => {
    const placed = new Map<Page, Entry>()
    return { entries: entriesIn(value, state, placed), placed }
  })
  return found.sort((a, b) => b.placed.size - a.placed.size)[0] ?? { entries: [], placed: new Map() }
}

/** The pages that are in no collection. Minima's `header_pages` chooses and orders them. */
function loosePages(state: JekyllState, { fields, source }: Config): Page[] {
  const pages = allPages(state).filter((page) => page.data.collection === undefined && page.route !== '/')
  const chosen = textsOf(fields.header_pages ?? fieldsAt(fields, 'minima').nav_pages)
  if (chosen.length > 0) return chosen.flatMap((name) => pages.filter(({ file }) => nameIn(source, file) === name))
  return pages
}

/** What a data file lists comes first. Each other page goes under its `parent`, the page above it, or its collection. */
export function navigationOf(state: JekyllState, config: Config): Item[] {
  const { entries, placed } = writtenOut(state)
  const isShown = (page: Page): boolean => isListed(page) || (page.generated === 'list' && page.route === '/posts/')
  const documents = Object.entries(state.documents ?? {}).flatMap(([label, pages]) => (label === 'posts' ? [] : pages))
  const wanted = [...loosePages(state, config), ...documents].filter(
    (page) => state.content[page.route] === page && isShown(page) && !isHidden(page) && !placed.has(page),
  )
  const others = byPosition(wanted, positionOf)
  for (const page of others) placed.set(page, { link: page.url, children: [] })
  const byTitle = new Map([...placed.keys()].filter(({ data }) => !data.grand_parent).map((page) => [page.title, page]))
  const groups = new Map<string, Entry>()

  function parentOf(page: Page): Entry | undefined {
    const named = byTitle.get(String(page.data.parent))
    const isAbove = named && (named.data.parent === undefined || page.data.grand_parent === named.data.parent)
    if (isAbove && named !== page) return placed.get(named)
    const above = state.content[page.route.replace(/[^/]+\/?$/, '')]
    return above && above.route !== '/' && above.data.parent === undefined ? placed.get(above) : undefined
  }

  function groupOf(label: string | undefined): Entry[] {
    if (label === undefined) return entries
    if (!groups.has(label)) {
      groups.set(label, { title: titleOfName(label), children: [] })
      entries.push(groups.get(label) as Entry)
    }
    return (groups.get(label) as Entry).children
  }

  const holds = (entry: Entry, other: Entry): boolean =>
    entry === other || entry.children.some((child) => holds(child, other))
  for (const page of others) {
    const entry = placed.get(page) as Entry
    const parent = parentOf(page)
    const siblings = parent && !holds(entry, parent) ? parent.children : groupOf(textOf(page.data.collection))
    siblings.push(entry)
  }
  return entries
}
