import type { Context } from '../../lib/plugin.js'

/** One output on its way through the steps. */
export interface Bundle<Content = string> {
  /** The sources, joined, as the steps so far have left them. */
  content: Content
  /** The files that it is made from. */
  readonly sources: readonly string[]
  /** Its place in the site. */
  readonly output: string
  /** The source map of `content`, as an object or as JSON. It is written to `output` plus `.map`. */
  sourceMap: object | string | undefined
}

/** Changes a bundle. It returns the new content, or the fields that changed, or nothing if it changed `bundle` itself. */
export type BundleStep<Content = string> = (
  bundle: Bundle<Content>,
  context: Context,
) => StepResult<Content> | Promise<StepResult<Content>>

type StepResult<Content> = Content | Partial<Bundle<Content>> | void

interface Options<Content> {
  /** Files, folders, globs and `!exclusions`, in the order in which to join them. */
  source?: string | readonly string[] | undefined
  /** What to start from, in place of `source`. */
  content?: Content | undefined
  /** The place in the site. If it ends in a slash, or holds `[name]` or `[ext]`, each source is a bundle of its own. */
  output: string
  /** The functions to run, in order. */
  steps?: readonly BundleStep<Content>[] | undefined
  /** File by file, the folders below this one are kept. The default is the folder that each pattern starts from. */
  root?: string | undefined
  /** Has the last word on each output's path. */
  rename?: ((output: string, sources: readonly string[]) => string) | undefined
}

/** The options of `bundle`. With `binary`, content is a Buffer of the bytes as they are. */
export type BundleOptions =
  | (Options<string> & {
      binary?: false
      /** Start with a source map of the joined sources. */
      sourceMap?: boolean | undefined
    })
  | (Options<Buffer> & { binary: true; sourceMap?: false })
