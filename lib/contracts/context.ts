import type { Readable } from 'node:stream'
import type { Diagnostic, PenstockError } from './error.js'
import type { Heading, NewPage, Page } from './page.js'

/** The options of a build that middlewares and transforms act on. */
export interface Settings {
  /** Include pages whose front matter says `draft: true`. */
  drafts?: boolean | undefined
  /** The site's public address, such as `https://example.org/docs/`. It overrides the one in the kit. */
  url?: string | undefined
  /** Fail before the commit if there is any warning. */
  strict?: boolean | undefined
}

/** A file that a plugin adds to the site. Give `source` or `contents`. */
export interface EmittedFile {
  /** Its place in the site. */
  destination: string
  /** The file to copy. */
  source?: string | null | undefined
  /** Its contents, or a function that makes them after every middleware has run. */
  contents?: string | Uint8Array | (() => string | Uint8Array | Promise<string | Uint8Array>) | undefined
  /**
   * All that a costly `contents` function depends on, as for `context.cache`, which keeps its result. Such files are made
   * several at a time, and by the dev server only on request.
   */
  key?: readonly unknown[] | undefined
  /** `digestOf` what a `contents` function will give, if that is known. It is not called if the writer has those bytes. */
  hash?: string | undefined
  /** Its contents as a stream, which is read once and held in memory. */
  stream?: Readable | NodeJS.ReadableStream | null | undefined
  /** What to call it in an error about a clash. The default is `source`. */
  origin?: string | undefined
  /** The default follows from the destination's extension. */
  contentType?: string | undefined
  /** Whether the name holds a content hash. */
  immutable?: boolean | undefined
  /** Give way in silence to any page or other file at the same path. */
  fallback?: boolean | undefined
}

/** The whole site, made but not yet committed. */
export interface FinishedSite {
  /** Whether the site has a file at this path, such as `a/index.html`. */
  has(path: string): boolean
  /** What each page gave to `note(name, value)`, in route order. A page that was not rendered again keeps its notes. */
  notes<Value>(name: string): Iterable<{ route: string; path: string; value: Value }>
}

/** A function for templates, such as `asset()`. Templates call it without the first argument. */
export type Helper = (context: PageContext, ...values: never[]) => unknown

/** A transform with its options. */
export interface TransformEntry {
  fn: Transform<never>
  opts?: unknown
}

/** What every stage can use. */
export interface BaseContext<State extends object = Record<string, unknown>> {
  state: State
  readonly settings: Readonly<Settings>
  /** Functions for templates, by name. Add them in a middleware's `setup`. */
  readonly helpers: Record<string, Helper>
  /** The formats that `content` reads besides Markdown and HTML, by extension, such as `.txt`. Add them in `setup`. */
  readonly formats: Record<string, Format>
  /** Layouts by name, which `templates` uses before its own files. Each gives a page's HTML. Add them in `setup`. */
  readonly layouts: Record<string, (page: PageContext) => string>
  /** What makes pages' bodies, by the name in `page.reader`. Add them in `setup`. For files, `formats` is simpler. */
  readonly readers: Record<string, BodyReader>
  /** Questions that pages may ask of the whole site, by name. Add them in `setup`. */
  readonly lookups: Record<string, (question: string) => string | undefined>
  /** Asks one of `lookups`. A page that asked is rendered again when the answer changes. */
  lookup(name: string, question: string): string | undefined
  /** Says that the site is wrong. The build goes on, unless it is strict. Equal warnings are reported once. */
  warn(warning: Diagnostic): void
  /** Gives advice, which never fails a build. Many notices of one code are reported as one, with a count. */
  notice(notice: Diagnostic): void
  /**
   * Adds a file to the site. Equal files at one path are one. A file that a page emits stays for as long as that page is
   * kept; give it a `source`, or text or bytes as `contents`.
   */
  emit(file: EmittedFile): void
  /**
   * Declares a file or a folder as an input, whether or not it exists. It is watched and no writer may overwrite it. When
   * it changes, the page that declared it renders again; if a middleware did, all pages of `cacheable` stages do.
   */
  depend(file: string): void
  /** Like `depend`, for an input that reaches pages only through the state. A change renders only the pages that it affects. */
  watch(file: string): void
  /**
   * Says that this page used something that cannot be tracked, such as the time. It is then rendered in every build.
   * Outside a page, it has a watch run the middlewares after any change.
   */
  untracked(reason: string): void
  /**
   * The bytes of a file that `remember` gave this digest for. Throws `SOURCE_CHANGED` if they are no longer there, so
   * that no page mixes two versions of a file. Don't change the buffer.
   */
  reread(file: string, digest: string): Buffer
  /**
   * Gives what `make` gave for this key in any earlier build, or else calls it. The key is plain data and bytes, and must
   * hold all that the result depends on, the version of your code included. Results that no build uses are dropped.
   */
  cache(key: readonly unknown[], make: () => string | Uint8Array): Buffer
  cache(key: readonly unknown[], make: () => Promise<string | Uint8Array>): Buffer | Promise<Buffer>
  /** Calls `make` once in each build, on each thread, and gives its result to all who ask with the same key. */
  once<Value>(key: unknown, make: () => Value): Value
  /** The files to add to the site, as in stakit. */
  _files: EmittedFile[]
  /** The transforms, as in stakit. A bare function may be pushed too. */
  _transforms: (TransformEntry | Transform<never>)[]
  /** The middlewares, as in stakit. */
  _middlewares: unknown[]
  /** The template given to `kit.html`. */
  _html: string | undefined
  /** The selector given to `kit.html`. */
  _selector: string
  /** The build's start in milliseconds since the epoch, and `null` outside a build. */
  _buildId: number | null
}

/** What a middleware receives. Each `output()` starts from a fresh one. */
export interface Context<State extends object = Record<string, unknown>> extends BaseContext<State> {
  /** Aborted when the build is cancelled or has failed. */
  readonly signal: AbortSignal
  /** The absolute path of the writer's folder, if it has one. Sources must skip it. */
  readonly outputDirectory: string | undefined
  /** The path of the config, or of the program that made the kit, if there is one. */
  readonly configFile: string | undefined
  /** Adds a page that lists, feeds and navigation see, and gives it. A draft is given but not added. */
  addPage(page: NewPage): Page
  /** Adds a transform for every HTML page, as `kit.transform` does. Call it in `setup`, so that threads have it too. */
  transform<Options, PageState extends object = State>(
    transform: Transform<Options, PageState>,
    options?: NoInfer<Options>,
  ): void
  /** Runs `step` once every middleware has run, before the routes are asked for. It may add pages and files. */
  afterMiddlewares(step: () => unknown): void
  /** Runs `step` after the last page, with the site's routes and the pages' notes. It may add files. */
  afterPages(step: (routes: readonly string[], site: FinishedSite) => unknown): void
  /** Runs `check` when all is made and nothing is committed. It may warn, or throw to fail the build. */
  beforeCommit(check: (site: FinishedSite) => void | Promise<void>): void
  /** Fails the build, but lets it go on without a writer, so that one run finds every bad file. */
  fault(error: PenstockError): void
  /**
   * Gives a file's digest and `parse(bytes, file)`. While the file stays the same, later builds get both without reading it, so
   * `parse` must have no effects (return warnings as data) and depend only on its arguments, on `name`, and on your config and
   * its imports. A published plugin marks it with `signed` and puts a version in the name: its values then outlive an edit
   * of the config. Only values that JSON can hold are remembered. Each call gives a fresh copy.
   */
  remember<Value>(
    name: string,
    file: string,
    parse: (bytes: Buffer, file: string) => Value,
  ): { digest: string; value: Value }
  /**
   * @internal Call it before listing files to `remember`, and call what it gives with the list, in order. Another thread
   * then looks at them meanwhile, so nothing may write to them from here on.
   */
  prefetch(name: string): (files: () => readonly string[]) => void
  /**
   * In the editor's preview, the text to use for one file, by its path in the project. The file may not be on disk yet.
   * `remember` uses it by itself; a middleware that reads or lists files in another way looks here.
   */
  readonly unsaved?: { file: string; text: string } | undefined
}

/** What a renderer and a transform receive. `state` is this page's own. */
export interface PageContext<State extends object = Record<string, unknown>> extends BaseContext<State> {
  readonly route: string
  /** Keeps a JSON value with this page, for `afterPages` and `beforeCommit`, also in builds that don't render the page. */
  note(name: string, value: unknown): void
}

/** A format of source files. Its pages get front matter, excerpts, heading ids and links as Markdown pages do. */
export interface Format {
  /**
   * Turns the text after the front matter into HTML. It is called only when a page's content is needed. Without it the
   * text is Markdown, to which an extension may add syntax.
   */
  render?(text: string, page: Page, context: BaseContext): string
  /** The title of a page whose front matter has none. Without this, such a page is rendered to find its heading. */
  title?(text: string): string | undefined
  /** May change a new page's route, layout and data before it joins the site. `false` leaves it out. */
  prepare?(page: Page): false | void
}

/** Makes the parts of a page that come from its body. It reads the site only through `page` and `context`. */
export interface BodyReader {
  body(page: Page, context: BaseContext): string
  content(page: Page, context: BaseContext): string
  excerpt(page: Page, context: BaseContext): string
  toc(page: Page, context: BaseContext): Heading[]
}

/** Edits each HTML page as a stream. */
export type Transform<Options = void, State extends object = Record<string, unknown>> = (
  context: PageContext<State>,
) => TransformFactory<Options> | Promise<TransformFactory<Options>>

/** Makes one page's stream from the options given to `kit.transform`. */
export type TransformFactory<Options> = (options: Options) => NodeJS.ReadWriteStream
