import fs from 'node:fs'
import path from 'node:path'
import { isEditorFile } from '../base/editor-file.js'
import { nextDate } from '../base/next-date.js'
import { isInside, projectPath } from '../base/paths.js'
import type { Page } from '../contracts/page.js'
import type { Editable, Report } from '../contracts/report.js'
import type { OutputFile } from '../contracts/writer.js'
import type { BuildState } from './build-state.js'
import type { BuildTrace } from './build-trace.js'
import { Output } from './output-file.js'
import { pageFileFields, type PageWriter } from './page-writer.js'
import { fold } from './path-claims.js'
import type { SiteListing } from './site-listing.js'

/** What an update has to redo. */
export interface Edit {
  trace: BuildTrace
  /** The files whose text has changed. */
  files: ReadonlySet<string>
  /** The routes that show such a text, each with the reason for `onExplain`. */
  reasons: ReadonlyMap<string, string>
}

/** Only a whole build drops the results that are no longer used, and looks at what is not watched. */
const MOST_UPDATES = 50
const MARKDOWN = /\.(?:md|mdx|markdown)$/i

/** Whether a warning or a notice names a file, and so perhaps a line of it. */
function speakOf({ warnings, notices }: BuildTrace['lasting'], file: string): boolean {
  return [...warnings.values(), ...notices.values()].some((diagnostic) => diagnostic.file === file)
}

/** What a watch can do with a build that has ended, when only the text of pages has changed and not their front matter. */
export class LastBuild implements Editable {
  /** `buildAgain` runs the build on from the end of its middlewares. */
  constructor(
    private readonly run: BuildState,
    private readonly listing: SiteListing,
    private readonly pages: PageWriter,
    private readonly buildAgain: (edit: Edit) => Promise<Report>,
  ) {}

  async renderEdited(paths: readonly string[]): Promise<OutputFile[]> {
    const { renderer } = this.pages
    if (!renderer.isSigned) return []
    const outputs: OutputFile[] = []
    const digests = this.digestsIfAlike(paths.map(projectPath))
    for (const page of this.pagesFrom(digests)) {
      const digest = digests.get(page.file as string)
      if (digest === page.digest) continue
      page.digest = digest
      const outcome = await renderer.renderPage(page.route)
      // A page that fails is left out: the next build says why.
      if ('hash' in outcome) outputs.push(new Output(pageFileFields(page.route, outcome.hash), outcome.contents))
    }
    return outputs
  }

  async update(paths: readonly string[]): Promise<Report | undefined> {
    const { trace, context } = this.run
    if (trace === undefined || trace.isUntracked || !this.pages.renderer.isSigned) return undefined
    if (Date.now() >= nextDate(context).time || trace.updates++ >= MOST_UPDATES) return undefined
    const files = paths.map(projectPath).filter((file) => !this.cameAndWent(file))
    if (files.length === 0 || files.some((file) => !MARKDOWN.test(file) || this.mayReachState(file, trace)))
      return undefined
    const digests = this.digestsIfAlike(files)
    if (digests.size < files.length) return undefined

    const shown = files.flatMap((file) => [...(trace.shown.get(file)?.pages ?? [])])
    for (const page of [...this.pagesFrom(digests), ...shown]) page.digest = digests.get(page.file as string)
    const reasons = new Map<string, string>()
    for (const file of files)
      for (const route of trace.shown.get(file)?.routes ?? []) reasons.set(route, `${file} changed`)
    this.run.rewind(trace)
    this.listing.rewind()
    // The whole build that follows a failure meets the same fault, and reports it.
    return this.buildAgain({ trace, files: new Set(files), reasons }).catch(() => undefined)
  }

  /** The digests that those files have now whose front matter is as it was. What other formats keep is not known. */
  private digestsIfAlike(files: readonly string[]): Map<string, string> {
    const { inputs, context } = this.run
    const digests = new Map<string, string>()
    for (const file of files) {
      if (context.formats[path.extname(file).toLowerCase()]?.render) continue
      const digest = inputs.digestIfAlike(file)
      if (digest !== undefined) digests.set(file, digest)
    }
    return digests
  }

  private pagesFrom(files: ReadonlyMap<string, unknown>): Page[] {
    const pages: Page[] = []
    for (const route of this.listing.routes) {
      const page = this.listing.claims.pageAt(route)
      if (page?.file !== undefined && page.digest !== undefined && files.has(page.file)) pages.push(page)
    }
    return pages
  }

  /** Whether a path is that of an editor's temporary file, which is gone and which the build did not meet. */
  private cameAndWent(file: string): boolean {
    if (!isEditorFile(file) || fs.existsSync(file)) return false
    return (
      !speakOf(this.run, file) && !this.run.context._files.some(({ source }) => source && projectPath(source) === file)
    )
  }

  /** Whether a file has been read in any other way than as the text of a page that is shown. */
  private mayReachState(file: string, trace: BuildTrace): boolean {
    const { run } = this
    if (trace.inState.has(file) || run.isSource(file) || speakOf(trace.lasting, file)) return true
    const dependencies = [...run.declared, ...this.pages.cache.files]
    return dependencies.some((folder) => isInside(fold(path.resolve(folder)), fold(path.resolve(file))))
  }
}
