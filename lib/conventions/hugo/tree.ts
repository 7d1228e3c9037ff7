// Reads a folder's pages as Hugo's tree: languages, bundles, sections, cascades, and what is never rendered.
import path from 'node:path'
import type { BaseContext, Context } from '../../contracts/context.js'
import type { Page } from '../../contracts/page.js'
import { flagOf } from '../../pages/drafts.js'
import { placeInPage } from '../../pages/fields.js'
import { scheduleOf } from '../../pages/schedule.js'
import { parseDate } from '../../read/date.js'
import { readText } from '../../read/decode.js'
import { splitFrontMatter } from '../../read/front-matter.js'
import { isMarkdown } from '../../read/names.js'
import { isUntitled, titleOfName } from '../file-tree.js'
import { asItIs, dateIfAny } from '../pages.js'
import { type Fields, fieldsAt, listOf, nameIn, textOf, textsOf, withoutExtension } from '../settings.js'
import { type Config, hasKind, type Language, lowerKeys, type Mount } from './config.js'
import { type HugoState, isTarget, kindOfFolder, type Node } from './node.js'
import { aliasOf, routeOf } from './urls.js'

const DATE_FIELDS = ['date', 'publishdate', 'pubdate', 'published', 'lastmod', 'modified']
const OTHER_FORMAT = /\.(?:ad|adoc|asciidoc|org|pandoc|pdc|rst|gotmpl|rmd|rmarkdown)$/i

/** A page's file, taken apart. */
interface Source {
  page: Page
  folder: string
  /** Its name without the extension and the language. */
  stem: string
  language: Language
}

/** The title of a folder that has no `_index.md`. */
function folderTitle(folder: string, { settings }: Language): string {
  const title = titleOfName(path.posix.basename(folder))
  return folder === '' ? (textOf(settings.title) ?? 'Home') : title
}

/** A node for a folder, which may get a page later. */
export function folderNode(folder: string, language: Language, above: Node[] = []): Node {
  const kind = kindOfFolder(folder, language)
  const node: Node = { kind, path: folder, language, title: folderTitle(folder, language), fields: {}, sections: [] }
  node.sections = kind === 'home' ? [] : [...above, node]
  return node
}

/** Fills a node's fields from the cascades above it. The nearest one wins. */
function cascade(node: Node, sources: Fields[]): void {
  for (const entry of sources.flatMap((fields) => listOf(fields.cascade))) {
    const { _target, target, params, ...values } = fieldsAt(entry)
    if (!isTarget(fieldsAt(target ?? _target), node)) continue
    node.fields = { ...values, ...node.fields, params: { ...fieldsAt(params), ...fieldsAt(node.fields, 'params') } }
  }
}

function readDate(node: Node, page: Page, timeZone: string | undefined): void {
  const { fields } = node
  const chosen = textsOf(fieldsAt(node.language.settings, 'frontmatter').date).map((name) => name.toLowerCase())
  const names = (chosen.length > 0 ? chosen : [':default']).flatMap((name) =>
    name === ':default' ? DATE_FIELDS : name,
  )
  const [, day, rest] = /^(\d{4}-\d\d-\d\d)[-_ ]*(.*)/.exec(path.posix.basename(node.path)) ?? []
  const isGiven = (name: string): unknown => (name === 'date' ? fields.date : dateIfAny(fields[name]))
  const name = names.find((each) => (each === ':filename' ? day : isGiven(each)))
  if (name === undefined) return
  if (name === ':filename') fields.slug ??= rest
  node.date = parseDate(name === ':filename' ? day : fields[name], () => placeInPage(page, name), timeZone)
}

function isNever(value: unknown): boolean {
  return value === 'never' || value === 'link' || flagOf(value) === false
}

/** The pages of all of a project's folders of content. */
export class Tree {
  /** The nodes that have a page or are top-level sections, in reading order. */
  readonly nodes: Node[] = []
  private readonly folders = new Map<string, Node>()
  private readonly ignored: RegExp[]

  constructor(private readonly config: Config) {
    this.ignored = textsOf(config.fields.ignorefiles).map((pattern) => {
      return new RegExp(pattern.replace(/^\(\?i\)/, ''), pattern.startsWith('(?i)') ? 'i' : '')
    })
  }

  /** Places the pages of one folder, and gives those that are rendered. */
  arrange(pages: Page[], mount: Mount, context: Context<HugoState>): Page[] {
    const sources = pages.flatMap((page) => this.sourceOf(page, mount) ?? [])
    const leaves = new Set(
      sources.filter(({ stem, folder }) => stem === 'index' && folder !== '').map(({ folder }) => folder),
    )
    const isResource = ({ folder, stem }: Source): boolean =>
      folder.split('/').some((_, at, parts) => {
        return leaves.has(parts.slice(0, at + 1).join('/')) && (stem !== 'index' || at < parts.length - 1)
      })
    const depthOf = ({ stem, folder }: Source): number =>
      /^_?index$/.test(stem) && !leaves.has(folder) ? folder.length : Number.MAX_VALUE
    const placed = new Set<Page>()
    for (const source of sources.toSorted((a, b) => depthOf(a) - depthOf(b))) {
      if (this.placeRaw(source, mount) || (!isResource(source) && this.place(source, context))) placed.add(source.page)
    }
    return pages.filter((page) => placed.has(page))
  }

  /** A file of a bundle follows its page. Any other keeps its path. */
  copyTo(name: string, mount: Mount, context: BaseContext<HugoState>): string | undefined {
    const file = path.posix.join(mount.folder, name)
    if (this.isIgnored(file) || this.config.disabled.includes(mount.code)) return undefined
    if (OTHER_FORMAT.test(name)) {
      const message = 'Penstock reads only Markdown and HTML here, so this page is left out. Convert it to Markdown.'
      context.notice({ code: 'NOT_CONVERTED', message, file })
      return undefined
    }
    const own = path.posix.dirname(file)
    for (let folder = own; folder.length > mount.folder.length; folder = path.posix.dirname(folder)) {
      const bundle = context.state.bundles?.[folder]
      if (bundle === undefined || (!bundle.isLeaf && folder !== own)) continue
      if (bundle.route === false) return undefined
      return path.posix.join('.', bundle.route.replace(/\.html$/, ''), file.slice(folder.length))
    }
    const { languages } = this.config
    const prefix = languages.find(({ code }) => code === mount.code)?.prefix ?? ''
    return path.posix.join('.', prefix, mount.target, name)
  }

  /** The node of a folder, if it has one. */
  folderAt(folder: string, language: Language): Node | undefined {
    return this.folders.get(`${language.code} ${folder}`)
  }

  /** Gives a folder a node, if it has none. */
  ensureFolder(folder: string, language: Language): Node {
    const known = this.folderAt(folder, language)
    if (known) return known
    const node = folderNode(folder, language, this.sectionsAbove(folder, language))
    this.folders.set(`${language.code} ${folder}`, node)
    this.nodes.push(node)
    return node
  }

  private isIgnored(file: string): boolean {
    return this.ignored.some((pattern) => pattern.test(`/${file}`) || pattern.test(file))
  }

  private sourceOf(page: Page, mount: Mount): Source | undefined {
    const { languages, disabled } = this.config
    const { dir: folder, name } = path.posix.parse(mount.target + nameIn(mount.folder, page.file))
    const ending = path.posix.extname(name).slice(1).toLowerCase()
    const named = languages.find(({ code }) => code === ending)
    const language = named ?? languages.find(({ code }) => code === mount.code)
    if (language === undefined || disabled.includes(ending) || this.isIgnored(page.file as string)) return undefined
    return { page, folder, stem: named ? name.slice(0, -ending.length - 1) : name, language }
  }

  /** An HTML file with no front matter is copied. */
  private placeRaw({ page, language }: Source, mount: Mount): boolean {
    const file = page.file as string
    if (isMarkdown(file) || splitFrontMatter(readText(file)).format !== undefined) return false
    asItIs(page, path.posix.join('.', language.prefix, mount.target, nameIn(mount.folder, file)))
    this.markLanguage(page, language, withoutExtension(file))
    return true
  }

  private markLanguage(page: Page, { code }: Language, key: string): void {
    if (this.config.languages.length === 1 && this.config.languages[0].prefix === '') return
    page.language = code
    page.data.translationKey = key
  }

  /** A top-level folder is always a section, and a deeper one if it has an `_index.md`. */
  private sectionsAbove(place: string, language: Language): Node[] {
    const parts = place.split('/').slice(0, -1)
    return parts.flatMap((_, at) => {
      const folder = parts.slice(0, at + 1).join('/')
      return at === 0 ? this.ensureFolder(folder, language) : (this.folderAt(folder, language) ?? [])
    })
  }

  private nodeOf({ page, folder, stem, language }: Source): Node {
    const fields = lowerKeys(page.data)
    if (stem === '_index' || (stem === 'index' && folder === '')) {
      return Object.assign(this.ensureFolder(folder, language), { fields, page })
    }
    const place = stem === 'index' ? folder : path.posix.join(folder, stem)
    const sections = this.sectionsAbove(place, language)
    const node: Node = { kind: 'page', path: place, language, title: page.title, fields, sections, page }
    this.nodes.push(node)
    return node
  }

  private place(source: Source, context: Context<HugoState>): boolean {
    const { page, language, stem } = source
    const node = this.nodeOf(source)
    const above = [...node.sections.toReversed(), this.ensureFolder('', language)]
    cascade(node, [...above.map(({ fields }) => fields), language.settings])
    readDate(node, page, context.state.site?.timeZone)
    const { fields } = node
    const data = Object.assign(page.data, { ...fields, ...page.data })
    if (node.kind === 'page' || (!isUntitled(page) && page.title !== path.posix.basename(node.path)))
      node.title = page.title
    node.title = textOf(fields.title) ?? node.title
    Object.assign(page, { title: node.title, route: routeOf(node), date: node.kind === 'page' ? node.date : undefined })
    page.layout ??= textOf(fields.layout)
    const dates = {
      date: fields.publishdate ? undefined : node.date,
      expiryDate: dateIfAny(fields.expirydate ?? fields.unpublishdate),
    }
    const isInDraft = node.sections.some((section) => flagOf(section.page?.data.draft))
    if (isInDraft || scheduleOf(context, dates, { file: page.file }).isHeldBack) data.draft = true
    const aliases = flagOf(language.settings.disablealiases) ? [] : textsOf(fields.aliases)
    if (data.aliases !== undefined) data.aliases = aliases.map((alias) => aliasOf(alias, page.route, node))
    const build = fieldsAt(fields.build ?? fields._build)
    if (isNever(build.list)) data.unlisted = true
    this.markLanguage(page, language, textOf(fields.translationkey) ?? `/${node.path}`)
    const isRendered = !isNever(build.render) && !flagOf(fields.headless) && hasKind(language, node.kind)
    fields.headless = !isRendered
    if (/^_?index$/.test(stem)) {
      const isPublic = !flagOf(data.draft) || context.settings.drafts || flagOf(language.settings.builddrafts)
      const hasFiles = isPublic && (isRendered || !isNever(build.publishresources))
      const bundles = (context.state.bundles ??= {})
      const folder = path.posix.dirname(page.file as string).normalize('NFC')
      const isFirst = !bundles[folder]?.route || (hasFiles && language === this.config.languages[0])
      if (isFirst) bundles[folder] = { route: hasFiles ? page.route : false, isLeaf: node.kind === 'page' }
    }
    return isRendered
  }
}
