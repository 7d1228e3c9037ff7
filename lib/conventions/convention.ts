import type { ContentOptions } from '../../middlewares/content.js'
import type { Diagnostic } from '../contracts/error.js'
import type { SiteOptions } from './site-options.js'

/** What a tool's file is given, to read a project with. It reads on every thread, so it changes nothing. */
export interface Reading {
  /** The file or folder by which the project was recognised. With `--from` there may be none. */
  marker: string | undefined
  /** The folder of pages, if the user named one. */
  content: string | undefined
  /** The options that the user gave, in a build. */
  options?: SiteOptions | undefined
  /** Call it for each file that is read or looked for, so that a watch sees it change. */
  watch(file: string): void
  warn(warning: Diagnostic): void
  notice(notice: Diagnostic): void
}

/** A folder of pages, with the options of `content` that are only for it. */
export interface PageFolder extends Pick<ContentOptions, 'ignore' | 'arrange' | 'copyTo' | 'plainFields' | 'defaults'> {
  folder: string
}

/** Another tool's project, in our terms. */
export interface Convention {
  /** The first is the main one. In the project's own folder, our files and the output are left out for you. */
  sources: [PageFolder, ...PageFolder[]]
  /** Folders whose files are copied to the root of the site, if they exist. */
  static?: string[] | undefined
  /** The user's own options override these. `assets`, `data` and `locales` are off unless they are given here. */
  options: SiteOptions
  /** Fields of `state.site`. */
  site?: Record<string, unknown> | undefined
  /** They run after the pages have been read and given their languages, and before the collections. */
  middlewares?: ((context: never) => unknown)[] | undefined
}

/** What each tool's file exports as `read`. */
export type ReadConvention = (reading: Reading) => Convention | Promise<Convention>
