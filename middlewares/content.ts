import path from 'node:path'
import { unescape } from 'node:querystring'
import {
  addPageSource,
  type BaseContext,
  checkOptions,
  composeAccents,
  type ContentState,
  type Context,
  decode,
  digestOf,
  editHtml,
  formatFor,
  isDraft,
  isPageFile,
  isPenstockError,
  type Middleware,
  type OptionNames,
  type Page,
  type PageSource,
  type PageSourceOptions,
  placeInPage,
  type ScannedPage,
  scanPage,
  scheduleOf,
  signed,
  splitFrontMatter,
  urlOf,
  withoutOrderPrefixes,
} from '../lib/plugin.js'
import { noticeCopiedSource } from './content/copies.js'
import { heldFileTest, type HeldState, publishHeldFiles } from './content/held-files.js'
import { MARKDOWN_OPTIONS } from './content/markdown-options.js'
import { dayInName } from './content/dated-name.js'
import { type Defaults, defaultsFiller, isDefaultsFile } from './content/defaults.js'
import { foldersWithIndex, routeFromPattern, routeOf, stemOf } from './content/routes.js'
import { type ContentSource, openSource, type SourceFile } from './content/source.js'

/** The options of `content`. */
export interface ContentOptions extends PageSourceOptions {
  /** Include drafts and pages that their dates hold back, whatever the build's own setting. */
  drafts?: boolean | undefined
  /** Globs for the files and folders to leave out, relative to the source. */
  ignore?: readonly string[] | undefined
  /** Front matter for the pages in a folder, or for those that a glob matches, such as `{ posts: { layout: 'post' } }`. */
  defaults?: Defaults | undefined
  /** Keep the number or the date that starts a name out of URLs: `02-guide/1-oars.md` is `/guide/oars/`. */
  stripPrefixes?: boolean | undefined
  /** Fields such as `slug` and `date` that mean something else in these pages, and are only kept in `page.data`. */
  plainFields?: readonly string[] | undefined
  /** Read front matter as Ruby and Python do: of a key that is given twice, the last counts. */
  laxYaml?: boolean | undefined
  /**
   * Gets the source's pages, drafts included, before they join the site, and gives those that are to join it. It may
   * change their routes, titles, dates, layouts and data.
   */
  arrange?: ((pages: Page[], context: Context<ContentState>) => Page[] | Promise<Page[]>) | undefined
  /** Gives the place in the site of a file that is not a page, from its path in the source, or `undefined` for none. */
  copyTo?: ((name: string, context: BaseContext<ContentState>) => string | undefined) | undefined
}

/** The names of those options. */
export const CONTENT_OPTIONS: OptionNames<ContentOptions> = {
  drafts: true,
  ignore: true,
  defaults: 'unchecked',
  stripPrefixes: true,
  plainFields: true,
  laxYaml: true,
  arrange: true,
  copyTo: true,
  html: true,
  highlight: true,
  shortcodes: true,
  encoding: true,
  timeZone: true,
  future: true,
  markdown: MARKDOWN_OPTIONS,
}

interface Reading {
  pageSource: PageSource
  /** The folders that have an index. */
  indexed: ReadonlySet<string>
  drafts: boolean | undefined
  /** The name under which scans are remembered. */
  table: string
  scan: (bytes: Buffer, file: string) => ScannedPage
  fillDefaults(scanned: ScannedPage, file: SourceFile): void
  options: ContentOptions
}

/**
 * Puts a page in `state.content` for each Markdown and HTML file of the source, and copies the other files. Only the
 * front matter is kept: a body is read again when it is rendered.
 */
export function content(source: ContentSource = 'content', options: ContentOptions = {}): Middleware<ContentState> {
  const opened = openSource(source, options.ignore)

  function prepare(context: Context): PageSource {
    const urlOfCopy = (file: string): string | undefined => {
      const url = opened.urlOfCopy(file)
      const destination = url && destinationOfCopy(unescape(url.slice(1)), options, context)
      return destination && urlOf(destination)
    }
    context.once(publishHeldFiles, () =>
      context.transform(editHtml(signed(publishHeldFiles, 'held files'), { stage: 'end' })),
    )
    const folder = typeof source === 'string' ? source : undefined
    return addPageSource(context, { folder, urlOfCopy }, options)
  }

  const setup = (context: Context): PageSource => context.once(prepare, () => prepare(context))

  async function read(context: Context): Promise<void> {
    // A user's middleware that calls this one does not call its setup.
    const pageSource = setup(context)
    checkOptions(context, 'content()', options, CONTENT_OPTIONS)
    shareOptions(context.state, options)
    pageSource.check((context.state as Partial<ContentState>).site?.timeZone)
    const table = tableOf(options)
    // Code of the user's may write files while it lists them.
    const early = typeof source === 'string' ? context.prefetch(table) : undefined
    const files = await opened.list(context)
    const prefetch = early ?? context.prefetch(table)
    context.state.content ??= {}
    const isPage = (name: string): boolean => isPageFile(name) || formatFor(name, context) !== undefined
    const ofPages: SourceFile[] = []
    const others: SourceFile[] = []
    for (const entry of files) {
      if (isPage(entry.name)) ofPages.push(entry)
      else if (!isDefaultsFile(entry.name)) others.push(entry)
    }
    const reading = {
      pageSource,
      indexed: foldersWithIndex(ofPages),
      fillDefaults: defaultsFiller(options.defaults, files, options.encoding),
      drafts: options.drafts || context.settings.drafts,
      table,
      scan: signed((bytes: Buffer, file: string) => scanPage(bytes, file, options)),
      options,
    }
    prefetch(() => ofPages.filter(({ bytes }) => !bytes).map(({ file }) => file))
    const pages = ofPages.map((entry) => attempt(context, () => pageOf(entry, reading, context)))
    const published = await arranged(
      pages.filter((page) => page !== undefined),
      reading,
      context,
    )
    for (const page of published) attempt(context, () => pageSource.add(page))
    if (others.length > 0) addOthers(others, heldFileTest(ofPages, pages, published), options, context)
  }

  const middleware = Object.assign(read, { setup: (context: Context) => void setup(context) })
  // The options that only pages' bodies meet are in the reader's signature.
  return signed(middleware, 'content', source, options.arrange, options.copyTo) as unknown as Middleware<ContentState>
}

/** A scan follows from these options too, so they are part of the name that it is remembered under. */
function tableOf({ encoding, laxYaml, plainFields = [] }: ContentOptions): string {
  const kind = laxYaml ? 'lax page' : 'page'
  const name = encoding === undefined ? kind : `${kind} in ${encoding.trim()}`
  return plainFields.length === 0 ? name : `${name} with plain ${plainFields.join()}`
}

/** One bad file fails the build, but does not hide the next. */
function attempt<Result>(context: Context, step: () => Result): Result | undefined {
  try {
    return step()
  } catch (error) {
    if (!isPenstockError(error)) throw error
    context.fault(error)
    return undefined
  }
}

async function arranged(pages: Page[], { options, drafts }: Reading, context: Context): Promise<Page[]> {
  if (options.arrange === undefined) return pages
  const chosen = await options.arrange(pages, context as Context<object> as Context<ContentState>)
  return drafts ? chosen : chosen.filter((page) => !isDraft(page.data, (key) => placeInPage(page, key)))
}

/** Copies the files that are not pages, or holds them back with the pages that they belong to. */
function addOthers(
  files: readonly SourceFile[],
  isHeld: (name: string) => boolean,
  options: ContentOptions,
  context: Context,
): void {
  for (const entry of files) {
    const destination = destinationOfCopy(composeAccents(entry.name), options, context)
    if (destination === undefined) continue
    if (isHeld(entry.name)) holdFile(entry, destination, context.state)
    else {
      noticeCopiedSource(entry.file, context)
      context.emit({ destination, ...originOf(entry) })
    }
  }
}

function destinationOfCopy(
  name: string,
  { copyTo, stripPrefixes }: ContentOptions,
  context: Context,
): string | undefined {
  if (copyTo) return copyTo(name, context as Context<object> as Context<ContentState>)
  const folderEnd = name.lastIndexOf('/') + 1
  return stripPrefixes ? withoutOrderPrefixes(name.slice(0, folderEnd)) + name.slice(folderEnd) : name
}

/** Feeds, records, lists and templates need these options too, and find them in `state.site`. */
function shareOptions(state: Partial<ContentState>, { timeZone, future, stripPrefixes }: ContentOptions): void {
  if (stripPrefixes) state.site = { stripPrefixes, ...state.site }
  if (timeZone !== undefined) state.site = { timeZone, ...state.site }
  if (future !== undefined) state.site = { future, ...state.site }
}

function holdFile({ file, bytes }: SourceFile, destination: string, state: HeldState): void {
  if (bytes) return
  state.heldFiles ??= {}
  state.heldFiles[path.posix.join('/', destination)] = file
}

function originOf({ file, bytes }: SourceFile): { source: string } | { contents: Buffer; origin: string } {
  return bytes ? { contents: bytes, origin: file } : { source: file }
}

function pageOf(source: SourceFile, reading: Reading, context: Context): Page | undefined {
  const { name, file, bytes } = source
  const { encoding, plainFields, stripPrefixes, arrange } = reading.options
  const { digest, value } = bytes
    ? { digest: digestOf(bytes), value: reading.scan(bytes, file) }
    : context.remember(reading.table, file, reading.scan)
  reading.fillDefaults(value, source)
  const { data, isDocument, warning, notices, doubt } = value
  if (doubt) context.notice(doubt)
  if (doubt || (value.isDraft && !reading.drafts && !arrange)) return undefined
  if (!plainFields?.includes('date')) value.date ??= dayInName(name)
  const { date, isHeldBack } = scheduleOf(context, value, { file }, reading.options)
  if (isHeldBack && !reading.drafts) return undefined
  if (warning) context.warn(warning)
  if (notices) for (const notice of notices) context.notice(notice)
  const ownStem = stemOf(name, reading.indexed)
  const stem = stripPrefixes ? withoutOrderPrefixes(ownStem) : ownStem
  const layout = (data.layout ?? data.template) as string | false | null | undefined
  const text = bytes && decode(bytes, file, encoding).text
  const page = reading.pageSource.createPage(value, {
    route: routeOf(stem, data),
    title: stem.slice(stem.lastIndexOf('/') + 1) || 'Home',
    date,
    layout: layout || (layout === false || isDocument ? '' : undefined),
    file,
    digest,
    text: text?.slice(splitFrontMatter(text).bodyStart),
  })
  page.route = routeFromPattern(page, stripPrefixes) ?? page.route
  if (value.plain) Object.assign(data, value.plain)
  return formatFor(file, context)?.prepare?.(page) === false ? undefined : page
}
