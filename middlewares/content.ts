import path from 'node:path'
import { unescape } from 'node:querystring'
import {
  addLinkTargets,
  addNamedFiles,
  type BaseContext,
  checkEncoding,
  checkOptions,
  checkTimeZone,
  composeAccents,
  type ContentState,
  type Context,
  createPage,
  createReader,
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
  PageIndex,
  placeInPage,
  putPage,
  rememberTyped,
  schedule,
  type ScheduleOptions,
  signed,
  splitFrontMatter,
  titleFromHeading,
  urlOf,
  withoutPrefixes,
  type WritingOptions,
} from '../lib/plugin.js'
import { noticeCopiedSource } from './content/copies.js'
import { heldFileTest, type HeldState, publishHeldFiles } from './content/held-files.js'
import { MARKDOWN_OPTIONS } from './content/markdown-options.js'
import { dayInName } from './content/dated-name.js'
import { type Defaults, defaultsFiller, isDefaultsFile } from './content/defaults.js'
import { foldersWithIndex, routeFromPattern, routeOf, stemOf } from './content/routes.js'
import { hasTitle, scan, type Scanned, titleInHtml } from './content/scan.js'
import { type ContentSource, openSource, type SourceFile } from './content/source.js'

/** The options of `content`. */
export interface ContentOptions extends WritingOptions, ScheduleOptions {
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

/** What one `content` has in one build. */
interface Build {
  /** The name of its reader. */
  reader: string
  index: PageIndex
}

interface Reading {
  reader: string
  /** The folders that have an index. */
  indexed: ReadonlySet<string>
  drafts: boolean | undefined
  /** The name under which scans are remembered. */
  table: string
  fillDefaults(scanned: Scanned, file: SourceFile): void
  options: ContentOptions
}

/**
 * Puts a page in `state.content` for each Markdown and HTML file of the source, and copies the other files. Only the
 * front matter is kept: a body is read again when it is rendered.
 */
export function content(source: ContentSource = 'content', options: ContentOptions = {}): Middleware<ContentState> {
  const opened = openSource(source, options.ignore)

  function prepare(context: Context): Build {
    const urlOfCopy = (file: string): string | undefined => {
      const url = opened.urlOfCopy(file)
      const destination = url && destinationOfCopy(unescape(url.slice(1)), options, context)
      return destination && urlOf(destination)
    }
    const reader = `content ${Object.keys(context.readers).length}`
    const build = { reader, index: new PageIndex(context) }
    context.readers[reader] = createReader(options, context)
    context.readers.markdown ??= context.readers[reader]
    addLinkTargets(
      context,
      (file) => build.index.urlOf(file) ?? urlOfCopy(file),
      (route) => build.index.hasRoute(route),
    )
    addNamedFiles(context, typeof source === 'string' ? source : undefined, build.index, urlOfCopy)
    context.once(publishHeldFiles, () =>
      context.transform(editHtml(signed(publishHeldFiles, 'held files'), { stage: 'end' })),
    )
    return build
  }

  const setup = (context: Context): Build => context.once(prepare, () => prepare(context))

  async function read(context: Context): Promise<void> {
    // A user's middleware that calls this one does not call its setup.
    const { reader, index } = setup(context)
    checkOptions(context, 'content()', options, CONTENT_OPTIONS)
    checkEncoding(options.encoding)
    shareOptions(context.state, options)
    const table = tableOf(options)
    // Code of the user's may write files while it lists them.
    const early = typeof source === 'string' ? context.prefetch(table) : undefined
    const files = await opened.list(context)
    const prefetch = early ?? context.prefetch(table)
    context.state.content ??= {}
    const isPage = (name: string): boolean => isPageFile(name) || formatFor(name, context) !== undefined
    const reading = {
      reader,
      indexed: foldersWithIndex(files, isPage),
      fillDefaults: defaultsFiller(options.defaults, files, options.encoding),
      drafts: options.drafts || context.settings.drafts,
      table,
      options,
    }
    prefetch(() => files.filter(({ name, bytes }) => !bytes && isPage(name)).map(({ file }) => file))
    const pages = new Map<Page, string>()
    const others: SourceFile[] = []
    for (const entry of files) {
      if (isPage(entry.name)) {
        const page = attempt(context, () => pageOf(entry, reading, context))
        if (page) pages.set(page, entry.name)
      } else if (!isDefaultsFile(entry.name)) others.push(entry)
    }
    const published = new Set<string | undefined>()
    for (const page of await arranged([...pages.keys()], reading, context)) {
      attempt(context, () => putPage(context.state, page))
      published.add(pages.get(page))
    }
    const names = files.map(({ name }) => name).filter(isPage)
    const isHeld = heldFileTest(
      names.filter((name) => published.has(name)),
      names.filter((name) => !published.has(name)),
    )
    for (const entry of others) {
      const destination = destinationOfCopy(composeAccents(entry.name), options, context)
      if (destination === undefined) continue
      if (isHeld(entry.name)) holdFile(entry, destination, context.state)
      else {
        noticeCopiedSource(entry.file, context)
        context.emit({ destination, ...originOf(entry) })
      }
    }
    index.forget()
  }

  return Object.assign(read, {
    setup: (context: Context) => void setup(context),
  }) as unknown as Middleware<ContentState>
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

function destinationOfCopy(
  name: string,
  { copyTo, stripPrefixes }: ContentOptions,
  context: Context,
): string | undefined {
  if (copyTo) return copyTo(name, context as Context<object> as Context<ContentState>)
  const folderEnd = name.lastIndexOf('/') + 1
  return stripPrefixes ? withoutPrefixes(name.slice(0, folderEnd)) + name.slice(folderEnd) : name
}

/** Feeds, records, lists and templates need these options too, and find them in `state.site`. */
function shareOptions(state: Partial<ContentState>, { timeZone, future, stripPrefixes }: ContentOptions): void {
  if (stripPrefixes) state.site = { stripPrefixes, ...state.site }
  if (timeZone !== undefined) state.site = { timeZone, ...state.site }
  if (future !== undefined) state.site = { future, ...state.site }
  checkTimeZone(timeZone ?? state.site?.timeZone)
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
    ? { digest: digestOf(bytes), value: scan(bytes, file, reading.options) }
    : context.remember(
        reading.table,
        file,
        signed((read: Buffer) => scan(read, file, reading.options)),
      )
  reading.fillDefaults(value, source)
  const { data, typed, heading, isDocument, warning, notices, doubt } = value
  if (doubt) context.notice(doubt)
  if (doubt || (value.isDraft && !reading.drafts && !arrange)) return undefined
  if (!plainFields?.includes('date')) value.date ??= dayInName(name)
  const { date, isHeldBack } = schedule(context, value, { file }, reading.options)
  if (isHeldBack && !reading.drafts) return undefined
  if (warning) context.warn(warning)
  if (notices) for (const notice of notices) context.notice(notice)
  if (typed) rememberTyped(data, typed)
  const ownStem = stemOf(name, reading.indexed)
  const stem = stripPrefixes ? withoutPrefixes(ownStem) : ownStem
  const layout = (data.layout ?? data.template) as string | false | null | undefined
  const text = bytes && decode(bytes, file, encoding).text
  const page = createPage(context, {
    route: routeOf(stem, data),
    title: hasTitle(data) ? data.title : stem.slice(stem.lastIndexOf('/') + 1) || 'Home',
    data,
    date,
    layout: layout || (layout === false || isDocument ? '' : undefined),
    file,
    reader: reading.reader,
    digest,
    text: text?.slice(splitFrontMatter(text).bodyStart),
  })
  if (!hasTitle(data)) page.title = titleIn(page, heading, reading.options, context) ?? page.title
  page.route = routeFromPattern(page, stripPrefixes) ?? page.route
  if (value.plain) Object.assign(data, value.plain)
  return formatFor(file, context)?.prepare?.(page) === false ? undefined : page
}

/** The title that a page's body gives. `heading` is the one that was found in Markdown or HTML. */
function titleIn(
  page: Page,
  heading: string | undefined,
  options: ContentOptions,
  context: Context,
): string | undefined {
  const format = formatFor(page.file, context)
  if (format?.title) return format.title(page.body)
  if (format?.render) return titleInHtml(format.render(page.body, page, context))
  // In a format that adds to Markdown, braces may hold code.
  if (format && heading && /\{(?!#)/.test(heading)) return titleInHtml(page.content)
  return heading && titleFromHeading(heading, page, options.markdown, titleInHtml)
}
