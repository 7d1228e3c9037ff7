import { createPage } from '../base/page.js'
import type { Context } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'
import { checkEncoding } from '../read/decode.js'
import { rememberTyped } from '../read/spelling.js'
import { checkTimeZone } from '../read/time-zone.js'
import { putPage } from './add-page.js'
import { addLinkTargets, PageIndex } from './links.js'
import { addNamedFiles } from './named-files.js'
import { createReader, type WritingOptions } from './reader.js'
import type { ScannedPage } from './scan.js'
import type { ScheduleOptions } from './schedule.js'
import { hasTitle, titleIn } from './title.js'

/** How the pages of a source are read, dated and turned into HTML. */
export interface PageSourceOptions extends WritingOptions, ScheduleOptions {}

/** Where a source's files are. */
export interface SourceFiles {
  /** The folder that holds them, if they are on the disk. */
  folder: string | undefined
  /** The URL of a file that is published beside the pages, by its path in the project. */
  urlOfCopy(file: string): string | undefined
}

/** What a scan cannot tell of a page. `title` is for one whose file gives none. */
export type ScannedPageFields = Pick<Page, 'route' | 'title' | 'date' | 'layout' | 'file' | 'digest' | 'text'>

/** Makes and adds the pages of one source, in one build. */
export interface PageSource {
  /** Throws if the encoding or the time zone is unknown. `siteTimeZone` counts if the options name none. */
  check(siteTimeZone?: string): void
  /** Makes a page whose body is read when it is needed. It is not yet in the site. */
  createPage(scanned: ScannedPage, fields: ScannedPageFields): Page
  /** Puts a page in `state.content`. It takes the place of a generated one, and clashes with any other. */
  add(page: Page): void
}

/**
 * Adds a source of Markdown and HTML pages to a build, as `content` does: their bodies are read from their files, and
 * links and wikilinks find them. Call it in `setup`.
 */
export function addPageSource(context: Context, files: SourceFiles, options: PageSourceOptions): PageSource {
  const reader = `content ${Object.keys(context.readers).length}`
  const index = new PageIndex(context)
  context.readers[reader] = createReader(options, context)
  context.readers.markdown ??= context.readers[reader]
  addLinkTargets(
    context,
    (file) => index.urlOf(file) ?? files.urlOfCopy(file),
    (route) => index.hasRoute(route),
  )
  addNamedFiles(context, files.folder, index, files.urlOfCopy)

  return {
    check(siteTimeZone) {
      checkEncoding(options.encoding)
      checkTimeZone(options.timeZone ?? siteTimeZone)
    },
    createPage({ data, typed, heading }, { route, title, date, layout, file, digest, text }) {
      if (typed) rememberTyped(data, typed)
      const page = createPage(context, { route, title, data, date, layout, file, reader, digest, text })
      page.title = hasTitle(data) ? data.title : (titleIn(page, heading, options.markdown, context) ?? title)
      return page
    },
    add(page) {
      putPage(context.state, page)
      index.forget()
    },
  }
}
