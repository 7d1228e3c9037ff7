// The pages that Hugo makes for sections and taxonomies, and the navigation that follows the sections.
import path from 'node:path'
import { feed } from '../../../middlewares/feed.js'
import { isHidden } from '../../../middlewares/navigation/order.js'
import type { Context } from '../../contracts/context.js'
import type { Page } from '../../contracts/page.js'
import { siteUrlOf } from '../../html/site-url.js'
import { editionsOf } from '../../pages/language.js'
import { addList, isListed, linkNeighbours, type ListFields, newestFirst } from '../../pages/lists.js'
import type { Item } from '../file-tree.js'
import { fieldsAt, textOf, textsOf } from '../settings.js'
import { hasKind, type Language, taxonomiesOf } from './config.js'
import { type HugoState, type Node, refKey } from './node.js'
import type { Tree } from './tree.js'
import { routeOf, urlize } from './urls.js'

const PAGE_SIZE = 10
const collator = new Intl.Collator('en')

/** Hugo's order: by weight, newest first, by title and by path. A weight of 0 is none. */
function inOrder(nodes: Node[]): Node[] {
  const weightOf = ({ fields }: Node): number => Number(fields.weight) || Number.MAX_VALUE
  const labelOf = ({ fields, title }: Node): string => textOf(fields.linktitle) ?? title
  return nodes.sort(
    (a, b) =>
      weightOf(a) - weightOf(b) ||
      (b.date?.getTime() ?? 0) - (a.date?.getTime() ?? 0) ||
      collator.compare(labelOf(a), labelOf(b)) ||
      collator.compare(a.path, b.path),
  )
}

function pagesOf(nodes: Node[]): Page[] {
  return nodes.flatMap(({ page }) => page ?? [])
}

/** One language's sections, once it is known which pages are published. */
export class Sections {
  private readonly children = new Map<Node, Node[]>()
  private readonly home: Node
  private readonly pages: Node[]

  constructor(
    private readonly tree: Tree,
    private readonly language: Language,
    private readonly context: Context<HugoState>,
  ) {
    this.home = tree.ensureFolder('', language)
    const own = tree.nodes.filter((node) => node.language === language)
    for (const node of own.filter(({ page }) => page && context.state.content[page.route] !== page)) {
      node.page = undefined
      node.fields.headless = true
    }
    const listed = inOrder(own.filter(({ page, kind }) => (page ? isListed(page) : kind !== 'page')))
    for (const node of listed.filter(({ kind }) => kind === 'page' || kind === 'section')) {
      const parent = node.sections.findLast((section) => section !== node) ?? this.home
      if (!this.children.has(parent)) this.children.set(parent, [])
      this.children.get(parent)?.push(node)
    }
    this.pages = listed.filter(({ kind }) => kind === 'page')
  }

  /** Adds the lists, and makes each page known to `ref`. */
  addPages(): void {
    for (const node of this.below(this.home)) this.listSection(node)
    this.listHome()
    for (const plural of taxonomiesOf(this.language)) this.listTaxonomy(plural)
    const refs = (this.context.state.refs ??= {})
    for (const { page, path: place, language } of this.tree.nodes) {
      if (page === undefined || language !== this.language) continue
      refs[refKey(language.code, `/${place}`)] = page
      refs[refKey(language.code, path.posix.basename(place))] ??= page
    }
  }

  /** The sections and their pages. A blog's posts are reached through its list. */
  navigation(of = this.home): Item[] {
    return this.below(of).flatMap((node): Item | Item[] => {
      if (node.page && isHidden(node.page)) return []
      if (node.kind === 'page') return of === this.home && this.isBlog(of) && node.date ? [] : { link: node.page?.url }
      const children = node.page && this.isBlog(node) ? [] : this.navigation(node)
      if (node.page) return { link: node.page.url, children }
      return children.length > 0 ? { title: node.title, children } : []
    })
  }

  private below(node: Node): Node[] {
    return this.children.get(node) ?? []
  }

  private pagesUnder(node: Node): Node[] {
    return this.below(node).flatMap((child) => (child.kind === 'page' ? child : this.pagesUnder(child)))
  }

  /** Manuals have dates too, since `hugo new` writes one, and are told from blogs by their weights. */
  private isBlog(node: Node): boolean {
    const pages = node === this.home ? this.below(node).filter(({ kind }) => kind === 'page') : this.pagesUnder(node)
    const posts = pages.filter(({ date, fields }) => date && !Number(fields.weight))
    return posts.length * 2 > pages.length && (node !== this.home || posts.length > 2)
  }

  private list(node: Node, items: Page[], fields: Partial<ListFields>): Page | undefined {
    const { settings, code } = this.language
    if (node.fields.headless === true || !hasKind(this.language, node.kind)) return undefined
    const editions = editionsOf(this.context.state.site)
    node.page = addList(this.context, items, {
      kind: 'list',
      edition: editions.find((each) => each.code === code) ?? { code: undefined, prefix: '' },
      route: node.page?.route ?? routeOf(node),
      title: node.title,
      size: Number(fieldsAt(settings, 'pagination').pagersize ?? settings.paginate) || PAGE_SIZE,
      ...fields,
    })
    return node.page
  }

  private listSection(node: Node): void {
    if (node.kind === 'page') return
    for (const child of this.below(node)) this.listSection(child)
    const pages = pagesOf(inOrder(this.pagesUnder(node)))
    if (pages.length === 0 && this.below(node).length === 0) return
    if (!this.isBlog(node)) return void this.list(node, pagesOf(this.below(node)), { size: Infinity })
    const list = this.list(node, pages, {})
    if (node.sections.length > 1) return
    linkNeighbours(newestFirst(pages))
    if (list) this.addFeed(list, pages)
  }

  /** Readers subscribe to a section as well as to the site. One feed serves all languages. */
  private addFeed(list: Page, pages: Page[]): void {
    const { context, language } = this
    const folder = list.route.slice(language.prefix.length).replace(/\.html$/, '/')
    const members = context.once(`feed of ${folder}`, () => new Set<Page>())
    const isFirst = members.size === 0
    for (const page of pages) members.add(page)
    if (!isFirst || !hasKind(language, 'rss')) return
    const write = feed({
      path: `${folder}index.xml`,
      format: 'rss',
      title: list.title,
      filter: (page) => members.has(page),
    })
    context.afterMiddlewares(() => siteUrlOf(context) && write(context as never))
  }

  /** The home page lists the posts of `mainSections`, or of every blog. Above a manual, one with text lists nothing. */
  private listHome(): void {
    const { settings } = this.language
    const main = textsOf(settings.mainsections ?? fieldsAt(settings, 'params').mainsections)
    const sections = this.below(this.home).filter(({ kind }) => kind === 'section')
    const blogs = sections.filter((node) => (main.length > 0 ? main.includes(node.path) : this.isBlog(node)))
    const loose = this.isBlog(this.home)
      ? this.below(this.home).filter(({ kind, date }) => kind === 'page' && date)
      : []
    const posts = inOrder([...loose, ...blogs.flatMap((node) => this.pagesUnder(node))])
    const isBlog =
      posts.length > 0 && (main.length > 0 || posts.length * 2 > this.pages.length - this.below(this.home).length)
    if (isBlog) this.list(this.home, pagesOf(posts), { kind: 'index' })
    else if (!this.home.page?.body.trim())
      this.list(this.home, pagesOf(this.below(this.home)), { kind: 'index', size: Infinity })
  }

  private listTaxonomy(plural: string): void {
    const { tree, language } = this
    const field = plural.toLowerCase()
    const index = tree.ensureFolder(plural, language)
    const written = tree.nodes.filter((node) => node.kind === 'term' && node.sections[0] === index)
    const terms = new Map(
      written.map((node) => [urlize(node.path, language).toLowerCase(), { node, pages: new Set<Page>() }]),
    )
    for (const { fields, page } of this.pages) {
      for (const name of textsOf(fields[field] ?? fieldsAt(fields, 'params')[field])) {
        const key = urlize(`${plural}/${name}`, language).toLowerCase()
        if (!/[^./]/.test(urlize(name, language))) continue
        const term = terms.get(key) ?? { node: this.termNode(index, name), pages: new Set<Page>() }
        terms.set(key, term)
        term.pages.add(page as Page)
      }
    }
    const lists = [...terms.values()].flatMap(({ node, pages }) => {
      const list = this.list(node, [...pages], { kind: 'group', group: node.title })
      if (list === undefined) return []
      for (const page of pages) page.terms = { ...page.terms, [plural]: [...(page.terms?.[plural] ?? []), list] }
      return list
    })
    lists.sort((a, b) => collator.compare(a.title, b.title))
    const route = this.list(index, lists, { kind: 'groups', size: Infinity })?.route.slice(language.prefix.length)
    const { state } = this.context
    if (route && lists.length > 0) state.taxonomyIndexes = [...new Set([...(state.taxonomyIndexes ?? []), route])]
  }

  private termNode(index: Node, title: string): Node {
    const node: Node = {
      ...index,
      kind: 'term',
      path: `${index.path}/${title}`,
      title,
      fields: {},
      page: undefined,
      sections: [index],
    }
    this.tree.nodes.push(node)
    return node
  }
}
