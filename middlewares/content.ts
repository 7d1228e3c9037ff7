import path from 'node:path'
import type { Context } from '../lib/contracts/context.js'
import { digestOf } from '../lib/contracts/digest.js'
import { codeOf, isPenstockError, joinErrors, PenstockError } from '../lib/contracts/error.js'
import { type ContentState, Page } from '../lib/contracts/page.js'
import { urlOf } from '../lib/contracts/route.js'
import type { Middleware } from '../lib/contracts/stages.js'
import { decode } from '../lib/read/decode.js'
import { readFailure } from '../lib/read/failure.js'
import { splitFrontMatter } from '../lib/read/front-matter.js'
import { type ContentEntries, entryLister, folderOfPedantry } from './content/entries.js'
import { exclusionTest, listFolder, type SourceFile } from './content/folder.js'
import { addLinkTargets, isFile, PageIndex } from './content/links.js'
import { composed, isPageFile, projectPath, within } from './content/names.js'
import { createReader, type WritingOptions } from './content/reader.js'
import { foldersWithIndex, routeOf, stemOf } from './content/routes.js'
import { hasTitle, scan } from './content/scan.js'

/** A folder, files from a program, or a function that gives such files afresh at each build. */
export type ContentSource = string | ContentEntries | (() => ContentEntries | Promise<ContentEntries>)

/** The options of `content`. */
export interface ContentOptions extends WritingOptions {
  /** Include pages whose front matter says `draft: true`, whatever the build's own setting. */
  drafts?: boolean | undefined
  /** Globs for the files and folders to leave out, relative to the source. */
  ignore?: readonly string[] | undefined
}

/**
 * Puts a page in `state.content` for each Markdown and HTML file of the source, and copies the other files. Only the
 * front matter is kept: a body is read again when it is rendered.
 */
export function content(source: ContentSource = 'content', options: ContentOptions = {}): Middleware<ContentState> {
  const listEntries = typeof source === 'string' ? undefined : entryLister(source)
  const rootOf = (): string | undefined => (typeof source === 'string' ? projectPath(source) : folderOfPedantry(source))
  const builds = new WeakMap<object, Build>()

  function setup(context: Context): Build {
    const root = rootOf()
    const isExcluded = exclusionTest(options.ignore)
    const isLeftOut = (name: string): boolean =>
      name.split('/').some((_, index, parts) => isExcluded(parts.slice(0, index + 1).join('/')))
    const reader = `content ${Object.keys(context.readers).length}`
    const build = { reader, root, isExcluded, isLeftOut, index: new PageIndex(context) }
    context.readers[reader] = createReader(options)
    addLinkTargets(context, (file) => build.index.urlOf(file) ?? urlOfCopy(file, build))
    builds.set(context.readers, build)
    return build
  }

  async function read(context: Context): Promise<void> {
    const build = builds.get(context.readers) ?? setup(context)
    const faults: PenstockError[] = []
    if (build.root !== undefined) context.depend(build.root)
    const files = listEntries
      ? (await listEntries()).filter(({ name }) => !build.isLeftOut(name))
      : listFolder(build.root as string, build.isExcluded, context, faults)
    const pages = ((context.state as Partial<ContentState>).content ??= {})
    const reading = { ...build, indexed: foldersWithIndex(files), drafts: options.drafts || context.settings.drafts }
    for (const entry of files) {
      try {
        if (isPageFile(entry.name)) claim(pages, pageOf(entry, reading, context))
        else context.emit({ destination: composed(entry.name), ...originOf(entry) })
      } catch (error) {
        if (!isPenstockError(error) && codeOf(error) === undefined) throw error
        faults.push(isPenstockError(error) ? error : readFailure(error, entry.file))
      }
    }
    build.index.forget()
    if (faults.length > 0) throw joinErrors(faults)
  }

  return Object.assign(read, {
    setup: (context: Context) => void setup(context),
  }) as unknown as Middleware<ContentState>
}

/** What one `content` has in one build. */
interface Build {
  /** The name of its reader. */
  reader: string
  /** The folder that its files are in, if they are on the disk. */
  root: string | undefined
  index: PageIndex
  isExcluded(name: string): boolean
  /** Whether a file, or any folder that holds it, is excluded. */
  isLeftOut(name: string): boolean
}

interface Reading {
  reader: string
  indexed: ReadonlySet<string>
  drafts: boolean | undefined
}

function originOf({ file, bytes }: SourceFile): { source: string } | { contents: Buffer; origin: string } {
  return bytes ? { contents: bytes, origin: file } : { source: file }
}

function urlOfCopy(file: string, { root, isLeftOut }: Build): string | undefined {
  const name = within(composed(root ?? '.'), file)
  if (name === undefined || isPageFile(name) || isLeftOut(name)) return undefined
  // Other threads don't have a program's entries, so there an extension has to tell a file from a route.
  return (root === undefined ? /^\.[a-z]/i.test(path.extname(name)) : isFile(file)) ? urlOf(name) : undefined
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
  return new Page(context, {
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
