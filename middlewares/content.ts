import {
  addLinkTargets,
  composeAccents,
  type ContentState,
  type Context,
  createPage,
  createReader,
  decode,
  digestOf,
  isPageFile,
  isPenstockError,
  type Middleware,
  type Page,
  PageIndex,
  PenstockError,
  splitFrontMatter,
  type WritingOptions,
} from '../lib/plugin.js'
import { foldersWithIndex, routeOf, stemOf } from './content/routes.js'
import { hasTitle, scan } from './content/scan.js'
import { type ContentSource, openSource, type SourceFile } from './content/source.js'

/** The options of `content`. */
export interface ContentOptions extends WritingOptions {
  /** Include pages whose front matter says `draft: true`, whatever the build's own setting. */
  drafts?: boolean | undefined
  /** Globs for the files and folders to leave out, relative to the source. */
  ignore?: readonly string[] | undefined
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
}

/**
 * Puts a page in `state.content` for each Markdown and HTML file of the source, and copies the other files. Only the
 * front matter is kept: a body is read again when it is rendered.
 */
export function content(source: ContentSource = 'content', options: ContentOptions = {}): Middleware<ContentState> {
  const { list, urlOfCopy } = openSource(source, options.ignore)
  const builds = new WeakMap<object, Build>()

  function setup(context: Context): Build {
    const reader = `content ${Object.keys(context.readers).length}`
    const build = { reader, index: new PageIndex(context) }
    context.readers[reader] = createReader(options)
    addLinkTargets(context, (file) => build.index.urlOf(file) ?? urlOfCopy(file))
    builds.set(context.readers, build)
    return build
  }

  async function read(context: Context): Promise<void> {
    // A user's middleware that calls this one does not call its setup.
    const { reader, index } = builds.get(context.readers) ?? setup(context)
    // Code of the user's may write files while it lists them.
    const early = typeof source === 'string' ? context.prefetch('page') : undefined
    const files = await list(context)
    const prefetch = early ?? context.prefetch('page')
    const pages = ((context.state as Partial<ContentState>).content ??= {})
    const reading = { reader, indexed: foldersWithIndex(files), drafts: options.drafts || context.settings.drafts }
    prefetch(() => files.filter(({ name, bytes }) => !bytes && isPageFile(name)).map(({ file }) => file))
    for (const entry of files) {
      try {
        if (isPageFile(entry.name)) claim(pages, pageOf(entry, reading, context))
        else context.emit({ destination: composeAccents(entry.name), ...originOf(entry) })
      } catch (error) {
        if (!isPenstockError(error)) throw error
        context.fault(error)
      }
    }
    index.forget()
  }

  return Object.assign(read, {
    setup: (context: Context) => void setup(context),
  }) as unknown as Middleware<ContentState>
}

function originOf({ file, bytes }: SourceFile): { source: string } | { contents: Buffer; origin: string } {
  return bytes ? { contents: bytes, origin: file } : { source: file }
}

function pageOf({ name, file, bytes }: SourceFile, reading: Reading, context: Context): Page | undefined {
  const { digest, value } = bytes
    ? { digest: digestOf(bytes), value: scan(bytes, file) }
    : context.remember('page', file, (read) => scan(read, file))
  const { data, heading, time, isDraft, isDocument, warning } = value
  if (isDraft && !reading.drafts) return undefined
  if (warning) context.warn(warning)
  const stem = stemOf(name, reading.indexed)
  const layout = (data.layout ?? data.template) as string | false | null | undefined
  const text = bytes && decode(bytes, file).text
  return createPage(context, {
    route: routeOf(stem, data),
    title: hasTitle(data) ? data.title : (heading ?? (stem.slice(stem.lastIndexOf('/') + 1) || 'Home')),
    data,
    date: time === undefined ? undefined : new Date(time),
    layout: layout || (layout === false || isDocument ? '' : undefined),
    file,
    reader: reading.reader,
    digest,
    text: text?.slice(splitFrontMatter(text).bodyStart),
  })
}

function claim(pages: Record<string, Page>, page: Page | undefined): void {
  if (!page) return
  const other = pages[page.route]
  if (other && !other.generated) {
    const both = `${other.file ?? 'Another page'} and ${page.file} are both at ${page.route}.`
    const reason = `${both} Rename one, or give it another slug or permalink.`
    throw new PenstockError('ROUTE_CLASH', reason, { file: page.file })
  }
  pages[page.route] = page
}
