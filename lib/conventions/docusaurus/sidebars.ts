import path from 'node:path'
import { byPosition } from '../../../middlewares/navigation/order.js'
import type { Context } from '../../contracts/context.js'
import type { ContentState, Page } from '../../contracts/page.js'
import { editionOf } from '../../pages/language.js'
import { addList, pageAt } from '../../pages/lists.js'
import { slugOf } from '../../pages/slug.js'
import { isRecord } from '../../read/data.js'
import type { Reading } from '../convention.js'
import { type Branch, type FolderBranch, type Item, pagesUnder, titleOfName, treeOfFiles } from '../file-tree.js'
import { readLiterals } from '../literals.js'
import { noticeComputed } from '../pages.js'
import { type Fields, fieldsAt, listOf, readFields, textOf } from '../settings.js'
import { type Docs, idOf, isCategoryPage, splitNumber } from './docs.js'

/** Turns the sidebars of one version into entries, and adds the index pages that its categories ask for. */
export function entriesOf(docs: Docs, context: Context<ContentState>, reading: Reading): Item[] {
  const { state } = context
  const pages = pagesUnder(state, docs.folder)
  const byId = new Map(pages.map((page) => [idOf(docs, page), page]))

  /** Older versions' sidebars put the version before each id. */
  const pageOf = (id: unknown): Page | undefined => byId.get(String(id).replace(/^version-[^/]+\//, ''))

  function docEntry(id: unknown, title?: string): Item[] {
    const page = pageOf(id)
    if (page)
      return page.data.unlisted === true ? [] : [{ title: textOf(page.data.sidebar_label) ?? title, link: page.url }]
    if (docs.draftIds.has(String(id))) return []
    const message = `The sidebar lists "${String(id)}", and no page has that id. Correct the entry, or remove it.`
    reading.warn({ code: 'BAD_NAVIGATION', message, file: docs.sidebars })
    return []
  }

  function category(title: string, link: Fields, children: Item[]): Item {
    if (link.type !== 'generated-index') return { title, link: pageOf(link.id)?.url, children }
    const route = path.posix.join(docs.base, textOf(link.slug) ?? `category/${slugOf(title)}`, '/')
    const firstOf = ({ link: url, children: below }: Item): Page[] => {
      const page = url === undefined ? undefined : pageAt(state, decodeURIComponent(url))
      return page ? [page] : ((below ?? []) as Item[]).flatMap(firstOf).slice(0, 1)
    }
    const fields = { kind: 'index', edition: editionOf(state.site, undefined), route, size: 1000 }
    const index = addList(context, children.flatMap(firstOf), { ...fields, title: textOf(link.title) ?? title })
    index.data.description ??= textOf(link.description)
    return { title, link: index.url, children }
  }

  function settingsOf({ folder }: FolderBranch): Fields {
    return Object.assign(
      {},
      ...['json', 'yml', 'yaml'].map((end) => readFields(`${folder}/_category_.${end}`, reading)),
    )
  }

  function generateFolder(branch: FolderBranch): { item: Item; position: unknown } {
    const { label, link, position } = settingsOf(branch)
    const named = fieldsAt(link).id
    const own = branch.children.find(({ name, page }) => {
      if (link === undefined) return page && isCategoryPage(`${branch.name}/${name}`)
      return page && (page === pageOf(named) || idOf(docs, page).split('/').at(-1) === named)
    })?.page
    const title = textOf(label) ?? textOf(own?.data.sidebar_label) ?? own?.title ?? splitNumber(branch.name).name
    const children = generate(branch.children.filter(({ page }) => own === undefined || page !== own))
    return {
      item: category(title, own ? { id: idOf(docs, own) } : fieldsAt(link), children),
      position: position ?? own?.data.sidebar_position,
    }
  }

  function generate(branches: Branch[]): Item[] {
    const placed = branches.map((branch) => {
      const { item, position } = branch.page
        ? { item: { link: branch.page.url }, position: branch.page.data.sidebar_position }
        : generateFolder(branch)
      return {
        item,
        name: branch.name,
        position: typeof position === 'number' ? position : splitNumber(branch.name).number,
      }
    })
    placed.sort((left, right) => (left.name < right.name ? -1 : 1))
    return byPosition(placed, ({ position }) => position).map(({ item }) => item)
  }

  function generateFrom(directory: unknown): Item[] {
    return generate(treeOfFiles(pages, path.posix.join(docs.folder, String(directory)).replace(/\/$/, '')).children)
  }

  /** An object with no `type` maps the labels of categories to their items. */
  function convert(entry: unknown): Item[] {
    if (typeof entry === 'string') return docEntry(entry)
    if (Array.isArray(entry)) return entry.flatMap(convert)
    if (entry === undefined) noticeComputed(docs.sidebars, reading)
    if (!isRecord(entry)) return []
    const label = textOf(entry.label)
    switch (entry.type) {
      case undefined:
        return Object.entries(entry).map(([title, items]) => ({ title, children: convert(items) }))
      case 'doc':
      case 'ref':
        return docEntry(entry.id, label)
      case 'link':
        return textOf(entry.href) === undefined ? [] : [{ title: label, link: textOf(entry.href) }]
      case 'category':
        return [category(label ?? '', fieldsAt(entry.link), convert(entry.items))]
      case 'autogenerated':
        return generateFrom(entry.dirName)
      default:
        return []
    }
  }

  const sidebars = Object.entries(fieldsAt(docs.sidebars && readLiterals(docs.sidebars, reading)))
  const sections = sidebars.map(([name, sidebar]) => ({
    name,
    children: convert(sidebar === undefined ? sidebar : listOf(sidebar)),
  }))
  if (sections.every(({ children }) => children.length === 0)) return generateFrom('.')
  return sections.flatMap(({ name, children }, index) =>
    index === 0 ? children : [{ title: titleOfSidebar(name, docs), children }],
  )
}

/** The first sidebar is the navigation, and each other one a group in it, called what the top bar calls it. */
function titleOfSidebar(name: string, { bar }: Docs): string {
  const plain = name.replace(/^version-[^/]+\//, '')
  const label = textOf(bar.find(({ sidebarId }) => sidebarId === plain)?.label)
  const words = plain
    .replace(/(?<=.)[-_]?sidebar$/i, '')
    .replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  return label ?? (words === 'api' ? 'API' : titleOfName(words))
}
