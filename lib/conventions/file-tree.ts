import type { NavigationItem } from '../../middlewares/navigation/list.js'
import type { ContentState, Page } from '../contracts/page.js'
import { allPages } from '../pages/lists.js'
import { pathWithin } from '../read/names.js'

/** An entry of the navigation with its fields. */
export type Item = Exclude<NavigationItem, string>

/** A page, or a folder with what it holds. `name` is the last part of its path. */
export type Branch = { name: string; page: Page; children?: undefined } | FolderBranch

/** A folder of source files. */
export interface FolderBranch {
  name: string
  /** Its path in the project. */
  folder: string
  children: Branch[]
  page?: undefined
}

/** The pages that were read from a folder, or from below it. */
export function pagesUnder(state: ContentState, folder: string): Page[] {
  return allPages(state).filter(({ file, generated }) => file && !generated && pathWithin(folder, file) !== undefined)
}

/** Arranges pages as their files are, whatever their routes. `nameOf` gives a page's path inside `folder`. */
export function treeOfFiles(
  pages: readonly Page[],
  folder: string,
  nameOf = (page: Page): string | undefined => pathWithin(folder, page.file ?? ''),
): FolderBranch {
  const root: FolderBranch = { name: '', folder, children: [] }
  const folders = new Map([['', root]])
  function folderAt(inside: string): FolderBranch {
    const known = folders.get(inside)
    if (known) return known
    const slash = inside.lastIndexOf('/')
    const made = {
      name: inside.slice(slash + 1),
      folder: folder === '.' ? inside : `${folder}/${inside}`,
      children: [],
    }
    folders.set(inside, made)
    folderAt(inside.slice(0, Math.max(slash, 0))).children.push(made)
    return made
  }
  for (const page of pages) {
    const name = nameOf(page)
    if (name === undefined || page.route.endsWith('/404.html') || page.data.unlisted === true) continue
    const slash = name.lastIndexOf('/')
    folderAt(name.slice(0, Math.max(slash, 0))).children.push({ name: name.slice(slash + 1), page })
  }
  return root
}

/** `getting-started` is "Getting started". A name that has capitals keeps them. */
export function titleOfName(name: string): string {
  const words = name.replace(/[-_]/g, ' ').trim() || name
  return words === words.toLowerCase() ? words.charAt(0).toUpperCase() + words.slice(1) : words
}

/** Whether nothing but its file's name gives a page a title. */
export function isUntitled({ data, title, file = '' }: Page): boolean {
  const [name = '', folder] = file
    .normalize('NFC')
    .replace(/\.\w+$/, '')
    .split('/')
    .reverse()
  const isIndex = /^(index|readme)$/i.test(name)
  return data.title === undefined && (isIndex ? title === folder || title === 'Home' : title === name)
}
