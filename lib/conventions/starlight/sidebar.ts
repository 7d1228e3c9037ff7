import path from 'node:path'
import type { NavigationList } from '../../../middlewares/navigation/list.js'
import { byPosition, isHidden, positionOf } from '../../../middlewares/navigation/order.js'
import type { ContentState, Page } from '../../contracts/page.js'
import { EXTERNAL_URL } from '../../html/links.js'
import { fileWithoutLanguage } from '../../pages/editions.js'
import { editionOf } from '../../pages/language.js'
import { allPages } from '../../pages/lists.js'
import { isRecord } from '../../read/data.js'
import { pathWithin } from '../../read/names.js'
import { type Branch, type Item, titleOfName, treeOfFiles } from '../file-tree.js'
import { type Fields, fieldsAt, listOf, textOf } from '../settings.js'

/** A folder stands where the first of its pages would. */
function positionOfBranch({ page, children }: Branch): number | undefined {
  if (page) return positionOf(page)
  const positions = children.flatMap((child) => positionOfBranch(child) ?? [])
  return positions.length > 0 ? positions.reduce((least, next) => Math.min(least, next)) : undefined
}

function entriesOf(branches: Branch[]): Item[] {
  return byPosition(branches, positionOfBranch).map(({ name, page, children }) =>
    page ? { link: page.url } : { title: titleOfName(name), children: entriesOf(children) },
  )
}

function labelOf({ label, translations }: Fields, tag: string | undefined): string | undefined {
  const translated = Object.entries(fieldsAt(translations)).find(([key]) => key.toLowerCase() === tag?.toLowerCase())
  return textOf(translated?.[1] ?? label)
}

/** The `sidebar` of a Starlight config in each language. Without one, it follows the files. */
export function sidebarOf(starlight: Fields, folder: string, onComputed: () => void): NavigationList {
  return (state: ContentState, language: string | undefined) => {
    const pages = allPages(state).filter((page) => page.file && page.language === language && !isHidden(page))
    const { prefix } = editionOf(state.site, pages[0])
    const tag = textOf(fieldsAt(starlight, 'locales', language ?? '').lang) ?? language

    function generate(directory: string): Item[] {
      const from = path.posix.join(folder, directory, '.').replace(/\/$/, '')
      const nameOf = (page: Page): string | undefined => pathWithin(from, fileWithoutLanguage(page))
      return entriesOf(treeOfFiles(pages, from, nameOf).children)
    }

    function convert(entry: unknown): Item[] {
      const item = typeof entry === 'string' ? { slug: entry } : entry
      if (!isRecord(item)) {
        onComputed()
        return []
      }
      const title = labelOf(item, tag)
      const link = typeof item.slug === 'string' ? item.slug.replace(/(^|\/)index$/, '/') : textOf(item.link)
      if (link !== undefined)
        return [{ title, link: EXTERNAL_URL.test(link) ? link : path.posix.join(`${prefix}/`, link) }]
      if ('items' in item && item.items === undefined) onComputed()
      const directory = fieldsAt(item, 'autogenerate').directory
      const children = typeof directory === 'string' ? generate(directory) : listOf(item.items).flatMap(convert)
      return title === undefined || children.length === 0 ? children : [{ title, children }]
    }

    if ('sidebar' in starlight && starlight.sidebar === undefined) onComputed()
    const written = listOf(starlight.sidebar).flatMap(convert)
    if (written.length > 0) return written
    // Pages come before folders, so that the likes of "Getting started" open the list.
    const generated = generate('.').filter(({ link }) => link !== `${prefix}/`)
    const isOrdered = pages.some(
      (page) => positionOf(page) !== undefined && !pathWithin(folder, fileWithoutLanguage(page))?.includes('/'),
    )
    return isOrdered ? generated : generated.toSorted((left, right) => Number(!left.link) - Number(!right.link))
  }
}
