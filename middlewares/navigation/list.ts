import fs from 'node:fs'
import path from 'node:path'
import { unescape } from 'node:querystring'
import {
  allPages,
  composeAccents,
  type ContentState,
  type Context,
  EXTERNAL_URL,
  isRecord,
  type Page,
  pageAt,
  PenstockError,
  resolveLink,
  translate,
} from '../../lib/plugin.js'
import { type Node, nodeOf, nodesIn } from './outline.js'
import { type Folder, foldersIn, titleOfFolder } from './tree.js'

/** An entry of a navigation that is written out. A string is its `link`. */
export type NavigationItem =
  | string
  | {
      /** Its label, or a key for `t()`. The default is the page's. */
      title?: string | undefined
      /**
       * A page's file, such as `guide/start.md`; a folder, which brings its pages unless there are `children`; a URL in
       * the site, which starts with a slash; or an outside one. Without it the entry is the heading of a group.
       */
      link?: string | undefined
      children?: readonly NavigationItem[] | undefined
    }

/** A navigation that is written out, or a function that gives one for each language, once all pages are there. */
export type NavigationList =
  readonly NavigationItem[] | ((state: ContentState, language: string | undefined) => readonly NavigationItem[])

function fieldsOf(item: NavigationItem): Exclude<NavigationItem, string> {
  if (typeof item === 'string') return { link: item }
  const { title, link, children = [], ...others } = isRecord(item) ? item : ({} as Exclude<NavigationItem, string>)
  const isSound = typeof (link ?? title) === 'string' && Array.isArray(children) && Object.keys(others).length === 0
  if (isSound) return item
  const cure = 'Give a file, a folder or a URL, or { title, link, children }.'
  throw new PenstockError('BAD_OPTION', `${JSON.stringify(item)} is not an entry of the navigation. ${cure}`)
}

/** Finds what the entries of a list stand for in one language. `source` is the folder of pages. */
export function resolveList(
  context: Context<ContentState>,
  list: NavigationList,
  root: Folder,
  source: string,
): Node[] {
  const { state } = context
  const { code, prefix } = root.edition
  const folders = new Map(foldersIn(root).map((folder) => [folder.route, folder]))
  const byFile = new Map<string, Page>()
  for (const page of allPages(state)) if (page.file && !page.generated) byFile.set(composeAccents(page.file), page)

  function inLanguage(page: Page): Page {
    return page.translations?.find(({ language }) => language === code) ?? page
  }

  /** A link to a part of a page is not that page's own entry. */
  function linkTo(page: Page, rest: string): Node {
    const node = nodeOf(inLanguage(page))
    return rest === '' ? node : { title: node.title, url: node.url + rest, children: [] }
  }

  function find(link: string): Node | undefined {
    if (EXTERNAL_URL.test(link)) return { title: link, url: link, external: true, children: [] }
    const whole = byFile.get(composeAccents(link))
    const end = whole ? link.length : link.search(/[?#]|$/)
    const name = composeAccents(link.slice(0, end))
    if (link.startsWith('/')) {
      const page = pageAt(state, unescape(name)) ?? pageAt(state, `${unescape(name)}/`)
      return page ? linkTo(page, link.slice(end)) : { title: link, url: link, children: [] }
    }
    const files = [source, path.posix.join(source, state.site?.language ?? ''), '.'].map((base) =>
      path.posix.join(base, name),
    )
    const page = files.map((file) => byFile.get(file) ?? byFile.get(`${file}.md`)).find(Boolean)
    if (page) return linkTo(page, link.slice(end))
    const folder = folders.get(path.posix.join(`${prefix}/`, name, '/'))
    if (folder?.page) return nodeOf(folder.page, nodesIn(folder))
    if (folder) return { title: titleOfFolder(folder.route), children: nodesIn(folder) }
    const copy = resolveLink(link, path.posix.join(source, 'index.md'), context as Context<object> as Context)
    if (copy !== undefined) return { title: path.posix.basename(name), url: copy, children: [] }
    // A draft keeps its place in the list until it is published.
    if (files.some((file) => fs.existsSync(file))) return undefined
    const message = `The navigation lists "${link}", and there is no such page. Correct the entry, or remove it.`
    context.warn({ code: 'BAD_NAVIGATION', message })
    return undefined
  }

  function resolve(item: NavigationItem): Node[] {
    const { title, link, children } = fieldsOf(item)
    const found = link === undefined ? undefined : find(link)
    const below = children?.flatMap(resolve) ?? found?.children ?? []
    const label = title === undefined ? found?.title : translate(state, code, title)
    if (label === undefined) return below
    const hasLostAll = found === undefined && below.length === 0 && (link !== undefined || Boolean(children?.length))
    return hasLostAll ? [] : [{ ...found, title: label, children: below }]
  }

  return (typeof list === 'function' ? list(state, code) : list).flatMap(resolve)
}
