import path from 'node:path'
import type { NavigationList } from '../../../middlewares/navigation/list.js'
import { compareCodeUnits } from '../../base/compare.js'
import { PenstockError } from '../../contracts/error.js'
import type { Page } from '../../contracts/page.js'
import { EXTERNAL_URL } from '../../html/links.js'
import { isRecord } from '../../read/data.js'
import { globMatcher, isGlob } from '../../read/glob.js'
import type { Reading } from '../convention.js'
import { type Branch, type FolderBranch, type Item, pagesUnder, titleOfName, treeOfFiles } from '../file-tree.js'
import { type Fields, fieldsAt, listOf, nameIn, readFields, readOptional, textOf, textsOf } from '../settings.js'
import { type Chapter, parseSummary } from '../summary.js'
import { matcherOf, type Named } from './config.js'

/** What the navigation of an MkDocs project follows from. */
export interface Project {
  config: Fields
  plugins: Named[]
  folder: string
  isPost(page: Page): boolean
}

const INDEX = /(^|\/)(index|README)\.md$/

/** Reads the form of `nav`: paths, `title: path` and `title: [more]`. */
function itemsOf(nav: unknown, file: string | undefined): Item[] {
  return listOf(nav).flatMap((entry): Item[] => {
    if (typeof entry === 'string') return [{ link: entry }]
    if (isRecord(entry)) {
      return Object.entries(entry).map(([title, value]) =>
        typeof value === 'string' ? { title, link: value } : { title, children: itemsOf(value, file) },
      )
    }
    const reason = `The nav has the entry ${JSON.stringify(entry)}. Write each as "- page.md" or "- Title: page.md".`
    throw new PenstockError('BAD_DATA', reason, { file })
  })
}

function allItems(items: readonly Item[]): Item[] {
  return items.flatMap((item) => [item, ...allItems((item.children ?? []) as Item[])])
}

/** The titles that `nav` gives, by file. */
export function titlesIn(nav: unknown): Map<string | undefined, string | undefined> {
  return new Map(allItems(itemsOf(nav, 'mkdocs.yml')).map(({ link, title }) => [link, title]))
}

function fromChapters(chapters: Chapter[]): Item[] {
  return chapters.map(({ title, link, children }) => {
    if (link === undefined && isGlob(title)) return { link: title }
    return { title, link, children: children.length > 0 ? fromChapters(children) : undefined }
  })
}

/** The index, the other pages and then the folders, each by name. */
function inOrder({ children }: FolderBranch): Branch[] {
  const rankOf = ({ name, page }: Branch): number => (page ? Number(!INDEX.test(name)) : 2)
  return children.toSorted((left, right) => rankOf(left) - rankOf(right) || compareCodeUnits(left.name, right.name))
}

/** Makes a section's first page the section's own, if that is an index. */
function withIndexes(items: readonly Item[]): Item[] {
  return items.map((item) => {
    const children = item.children && withIndexes(item.children as Item[])
    const [first, ...rest] = children ?? []
    const hasIndex = item.link === undefined && first?.children === undefined && INDEX.test(first?.link ?? '')
    return hasIndex ? { ...item, link: first?.link, children: rest } : { ...item, children }
  })
}

/** The navigation: `nav`, or else the folders, each as its `.pages`, `.nav.yml` or `SUMMARY.md` arranges it. */
export function navigationOf({ config, plugins, folder, isPost }: Project, reading: Reading): NavigationList {
  const has = (name: string): boolean => plugins.some((plugin) => plugin.name === name)
  const hasIndexes = has('section-index') || textsOf(fieldsAt(config, 'theme').features).includes('navigation.indexes')
  const isLeftOut = matcherOf(config.not_in_nav)

  function settingsOf(branch: FolderBranch): { title?: string | undefined; hide?: boolean; items?: Item[] } {
    const summary = has('literate-nav') ? readOptional(`${branch.folder}/SUMMARY.md`, reading) : undefined
    if (summary !== undefined) return { items: fromChapters(parseSummary(summary)) }
    if (!has('awesome-pages') && !has('awesome-nav')) return {}
    const file = `${branch.folder}/${has('awesome-nav') ? '.nav.yml' : '.pages'}`
    const { title, hide, nav } = readFields(file, reading, 'yaml')
    return { title: textOf(title), hide: hide === true, ...(nav ? { items: itemsOf(nav, file) } : {}) }
  }

  function entryOf(branch: Branch): Item[] {
    if (branch.page) return [{ link: branch.page.file }]
    const { title = titleOfName(branch.name), hide, items } = settingsOf(branch)
    return hide ? [] : [{ title, children: entriesIn(branch, items) }]
  }

  /** In written entries, a folder stands for its own entries, and `...` or a pattern for what is not named. */
  function entriesIn(branch: FolderBranch, written: Item[] | undefined): Item[] {
    if (written === undefined) return inOrder(branch).flatMap(entryOf)
    const named = new Set(allItems(written).map(({ link }) => link?.split('/')[0]))
    function expand(item: Item): Item[] {
      const { title, link } = item
      const children = (item.children as Item[] | undefined)?.flatMap(expand)
      if (link === undefined || link.startsWith('/') || EXTERNAL_URL.test(link)) return [{ ...item, children }]
      const pattern = /^\.\.\.(?:\s*\|\s*(.*))?$/.exec(link)
      if (pattern || link.includes('*')) {
        const matches = globMatcher(pattern ? (pattern[1] ?? '*') : link)
        const rest = inOrder(branch).filter(({ name }) => !named.has(name) && matches(name))
        for (const { name } of rest) named.add(name)
        return title === undefined ? rest.flatMap(entryOf) : [{ title, children: rest.flatMap(entryOf) }]
      }
      const inner = folderIn(branch, link)
      if (inner) return entryOf(inner).map((entry) => ({ ...entry, title: title ?? entry.title }))
      return [{ title, link: path.posix.join(nameIn(folder, `${branch.folder}/`), link), children }]
    }
    return written.flatMap(expand)
  }

  return (state) => {
    const pages = pagesUnder(state, folder).filter((page) => !isPost(page) && !isLeftOut(nameIn(folder, page.file)))
    const root = treeOfFiles(pages, folder)
    const written = config.nav ? itemsOf(config.nav, reading.marker) : undefined
    const items = entriesIn(root, settingsOf(root).items ?? written)
    return hasIndexes ? withIndexes(items) : items
  }
}

function folderIn(branch: FolderBranch, link: string): FolderBranch | undefined {
  let found: Branch | undefined = branch
  for (const part of link.split('/').filter(Boolean)) found = found?.children?.find(({ name }) => name === part)
  return found?.children ? found : undefined
}
