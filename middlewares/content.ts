import {
  addLinkTargets,
  addNamedFiles,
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
  formatFor,
  isPageFile,
  isPenstockError,
  type Middleware,
  type OptionNames,
  type Page,
  PageIndex,
  putPage,
  rememberTyped,
  schedule,
  type ScheduleOptions,
  splitFrontMatter,
  titleFromHeading,
  type WritingOptions,
} from '../lib/plugin.js'
import { heldFileTest, noticeCopiedSource } from './content/copies.js'
import { MARKDOWN_OPTIONS } from './content/markdown-options.js'
import { dayInName } from './content/dated-name.js'
import { foldersWithIndex, routeFromPattern, routeOf, stemOf } from './content/routes.js'
import { hasTitle, scan, titleInHtml } from './content/scan.js'
import { type ContentSource, openSource, type SourceFile } from './content/source.js'

/** The options of `content`. */
export interface ContentOptions extends WritingOptions, ScheduleOptions {
  /** Include drafts and pages that their dates hold back, whatever the build's own setting. */
  drafts?: boolean | undefined
  /** Globs for the files and folders to leave out, relative to the source. */
  ignore?: readonly string[] | undefined
}

/** The names of those options. */
export const CONTENT_OPTIONS: OptionNames<ContentOptions> = {
  drafts: true,
  ignore: true,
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
  options: ContentOptions
}

/**
 * Puts a page in `state.content` for each Markdown and HTML file of the source, and copies the other files. Only the
 * front matter is kept: a body is read again when it is rendered.
 */
export function content(source: ContentSource = 'content', options: ContentOptions = {}): Middleware<ContentState> {
  const { list, urlOfCopy } = openSource(source, options.ignore)

  function prepare(context: Context): Build {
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
    return build
  }

  const setup = (context: Context): Build => context.once(prepare, () => prepare(context))

  async function read(context: Context): Promise<void> {
    // A user's middleware that calls this one does not call its setup.
    const { reader, index } = setup(context)
    checkOptions(context, 'content()', options, CONTENT_OPTIONS)
    checkEncoding(options.encoding)
    shareSchedule(context.state, options)
    const table = options.encoding === undefined ? 'page' : `page in ${options.encoding.trim()}`
    // Code of the user's may write files while it lists them.
    const early = typeof source === 'string' ? context.prefetch(table) : undefined
    const files = await list(context)
    const prefetch = early ?? context.prefetch(table)
    context.state.content ??= {}
    const isPage = (name: string): boolean => isPageFile(name) || formatFor(name, context) !== undefined
    const reading = {
      reader,
      indexed: foldersWithIndex(files, isPage),
      drafts: options.drafts || context.settings.drafts,
      table,
      options,
    }
    prefetch(() => files.filter(({ name, bytes }) => !bytes && isPage(name)).map(({ file }) => file))
    const published: string[] = []
    const held: string[] = []
    const others: SourceFile[] = []
    for (const entry of files) {
      try {
        const page = isPage(entry.name) ? pageOf(entry, reading, context) : undefined
        if (page) putPage(context.state, page)
        if (page) published.push(entry.name)
        else if (isPage(entry.name)) held.push(entry.name)
        else others.push(entry)
      } catch (error) {
        if (!isPenstockError(error)) throw error
        context.fault(error)
      }
    }
    const isHeld = heldFileTest(published, held)
    for (const entry of others.filter(({ name }) => !isHeld(name))) {
      noticeCopiedSource(entry.file, context)
      context.emit({ destination: composeAccents(entry.name), ...originOf(entry) })
    }
    index.forget()
  }

  return Object.assign(read, {
    setup: (context: Context) => void setup(context),
  }) as unknown as Middleware<ContentState>
}

/** Feeds, records and templates read dates too, and find these options in `state.site`. */
function shareSchedule(state: Partial<ContentState>, { timeZone, future }: ScheduleOptions): void {
  if (timeZone !== undefined) state.site = { timeZone, ...state.site }
  if (future !== undefined) state.site = { future, ...state.site }
  checkTimeZone(timeZone ?? state.site?.timeZone)
}

function originOf({ file, bytes }: SourceFile): { source: string } | { contents: Buffer; origin: string } {
  return bytes ? { contents: bytes, origin: file } : { source: file }
}

function pageOf({ name, file, bytes }: SourceFile, reading: Reading, context: Context): Page | undefined {
  const { encoding } = reading.options
  const { digest, value } = bytes
    ? { digest: digestOf(bytes), value: scan(bytes, file, encoding) }
    : context.remember(reading.table, file, (read) => scan(read, file, encoding))
  const { data, typed, heading, isDraft, isDocument, warning, notices, doubt } = value
  if (doubt) context.notice(doubt)
  if (doubt || (isDraft && !reading.drafts)) return undefined
  value.date ??= dayInName(name)
  const { date, isHeldBack } = schedule(context, value, { file }, reading.options)
  if (isHeldBack && !reading.drafts) return undefined
  if (warning) context.warn(warning)
  if (notices) for (const notice of notices) context.notice(notice)
  if (typed) rememberTyped(data, typed)
  const stem = stemOf(name, reading.indexed)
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
  page.route = routeFromPattern(page) ?? page.route
  return page
}

/** The title that a page's body gives. `heading` is the one that was found in Markdown or HTML. */
function titleIn(
  page: Page,
  heading: string | undefined,
  options: ContentOptions,
  context: Context,
): string | undefined {
  const format = formatFor(page.file, context)
  if (format === undefined) return heading && titleFromHeading(heading, page, options.markdown, titleInHtml)
  return format.title ? format.title(page.body) : titleInHtml(format.render(page.body, page, context))
}
