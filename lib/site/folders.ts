import type { BaseContext } from '../contracts/context.js'
import { isFolder, projectPath } from '../base/paths.js'
import { holdsOnlyPages } from '../theme/layouts.js'
import type { SiteOptions } from '../conventions/site-options.js'

/** What a project holds besides its pages. `public` is the usual output, also when this build writes elsewhere. */
const OWN_FILES = [
  'public',
  'package.json',
  '{package-lock,npm-shrinkwrap,tsconfig,jsconfig}.json',
  '{yarn,bun}.lock',
  'pnpm-{lock,workspace}.yaml',
  'penstock.config.*',
]

const DATA_FILES = '*.{[yY][aA][mM][lL],[yY][mM][lL],[jJ][sS][oO][nN],[tT][oO][mM][lL],ts,mts,cts}'

/** The folders of one build, relative to the project. A part whose folder is off or missing has `undefined`. */
export interface Folders {
  content: string
  /** Globs for what is not content although it is in that folder. */
  ignore: string[]
  templates: string
  static: string | undefined
  assets: string | undefined
  data: string | false
  locales: string | false
}

/** Finds the project's folders. It looks at each build, since a watcher may see one come or go. */
export function findFolders(options: SiteOptions, context: BaseContext<object>): Folders {
  const optional = (given: string | false | undefined, usual: string): string | undefined => {
    if (given !== undefined) return given || undefined
    context.watch(usual)
    return isFolder(usual) ? usual : undefined
  }
  const content = projectPath(optional(options.content, 'content') ?? '.')
  const assets = typeof options.assets === 'object' ? (options.assets.folder ?? 'assets') : options.assets
  const folders = {
    templates: options.templates ?? 'templates',
    static: optional(options.static, 'static'),
    // Among pages, a folder of this name holds the pictures that they link to.
    assets: content === '.' ? assets || undefined : optional(assets, 'assets'),
    data: options.data ?? 'data',
    locales: options.locales ?? 'locales',
  }
  const pathsOf = (...names: (string | false | undefined)[]): string[] =>
    names.flatMap((name) => (name ? projectPath(name) : []))
  const templatesArePages = content === '.' && options.templates === undefined && holdsOnlyPages(folders.templates)
  const own = [
    ...pathsOf(!templatesArePages && folders.templates, folders.static, folders.assets),
    // Notes may well have a folder called data, and its pages must not vanish.
    ...pathsOf(folders.data, folders.locales).map((folder) => `${folder}/**/${DATA_FILES}`),
  ]
  return {
    ...folders,
    content,
    ignore: [...(content === '.' ? [...OWN_FILES, ...own] : []), ...(options.ignore ?? [])],
  }
}
