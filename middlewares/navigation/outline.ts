import type { Page } from '../../lib/plugin.js'
import { isHidden, labelOf } from './order.js'
import { type Folder, isFolder } from './tree.js'

/** An entry of the navigation, before it is cut into menus. A group has no `url`. */
export interface Node {
  title: string
  url?: string | undefined
  page?: Page | undefined
  external?: true | undefined
  children: Node[]
}

/** The entry of a page. */
export function nodeOf(page: Page, children: Node[] = []): Node {
  return { title: labelOf(page), url: page.url, page, children }
}

/** A folder's entries. Posts, and the folders of posts inside a blog, such as its years, are reached through its index. */
export function nodesIn(folder: Folder, nodes: Node[] = []): Node[] {
  for (const child of folder.children) {
    if (!isFolder(child)) {
      if (child.date === undefined && !isHidden(child)) nodes.push(nodeOf(child))
    } else if (folder.dated && child.dated && folder.parent) continue
    else if (child.page === undefined || isHidden(child.page)) nodesIn(child, nodes)
    else nodes.push(nodeOf(child.page, nodesIn(child)))
  }
  return nodes
}

/** The pages of some entries and of those below them, in the order in which they are read. */
export function pagesOf(nodes: readonly Node[], pages: Page[] = []): Page[] {
  for (const { page, children } of nodes) {
    if (page) pages.push(page)
    pagesOf(children, pages)
  }
  return pages
}
