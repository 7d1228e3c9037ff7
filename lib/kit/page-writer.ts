import { contentTypeOf, destinationOf, outputPathOf, pathOfRoute } from '../base/route.js'
import { PageCache } from '../cache/page-cache.js'
import { type Diagnostic, isPenstockError, PenstockError } from '../contracts/error.js'
import type { PageEffects, PageFile, RenderedPage, Rendering } from '../contracts/render-pool.js'
import type { OutputOptions } from '../contracts/report.js'
import type { BuildState } from './build-state.js'
import { eventLoopPauses } from './cancellation.js'
import { contentsKeyOf } from './open-page.js'
import { type FileFields, Output } from './output-file.js'
import { PageRenderer } from './page-renderer.js'
import { QueueRendering } from './queue-rendering.js'
import type { RenderThreads } from './render-threads.js'
import type { SiteListing } from './site-listing.js'
import { cacheKeyOf } from './stage-signature.js'
import { ThreadRendering } from './thread-rendering.js'
import type { WriteQueue } from './write-queue.js'

const NO_EFFECTS: PageEffects = {}

/** The fields of a page's output. */
export function pageFileFields(route: string, hash: string): FileFields {
  const path = pathOfRoute(route)
  return {
    route,
    destination: destinationOf(route),
    path,
    hash,
    contentType: contentTypeOf(path),
    immutable: false,
    source: null,
  }
}

/** The fields of a file whose contents a page emitted. */
export function ownFileFields({ destination, hash = '', contentType, immutable = false }: PageFile): FileFields {
  const path = outputPathOf(destination)
  return {
    route: null,
    destination,
    path,
    hash,
    contentType: contentType ?? contentTypeOf(path),
    immutable,
    source: null,
  }
}

/** Reads `RenderedPage.effects`. */
export function effectsOf(text: string): PageEffects {
  return text === '' ? NO_EFFECTS : (JSON.parse(text) as PageEffects)
}

function openCache({ run, signature, answers }: PageRenderer): PageCache {
  return new PageCache(run.store, cacheKeyOf(run, signature), answers, (file) => run.addSource(file))
}

/** Gets each page and its files to the writer: as they were, if nothing that it read has changed, or else rendered. */
export class PageWriter {
  /** The routes of the pages that were rendered. */
  readonly rendered: string[] = []
  readonly cache: PageCache
  readonly renderer: PageRenderer
  private readonly rendering: Rendering
  /** The paths of the pages' files that the writer has. */
  private readonly stored = new Set<string>()
  private done = 0
  private total: number | undefined

  /** An update goes on with the renderer and the cache of the `earlier` writer. */
  constructor(
    private readonly run: BuildState,
    private readonly listing: SiteListing,
    private readonly writes: WriteQueue,
    private readonly options: OutputOptions,
    threads: RenderThreads | undefined,
    earlier: PageWriter | undefined,
  ) {
    const renderer = earlier?.renderer ?? new PageRenderer(run)
    this.renderer = renderer
    this.cache = earlier?.cache ?? openCache(renderer)
    if (options.openPool) this.rendering = new QueueRendering(renderer, this.cache, options.openPool)
    else if (threads) this.rendering = new ThreadRendering(renderer, threads, () => writes.stage())
    else this.rendering = renderer
  }

  /** What is to be said of how the pages were rendered. */
  get warnings(): readonly Diagnostic[] {
    return this.rendering.warnings ?? []
  }

  /** Writes or keeps the page of each route. */
  async write(routes: string[] | AsyncIterable<string>): Promise<void> {
    const pause = eventLoopPauses()
    if (Array.isArray(routes)) this.total = routes.length
    const stale = Array.isArray(routes) ? routes.filter((route) => !this.keep(route)) : this.staleOf(routes)
    for await (const outcome of this.rendering.render(stale)) {
      this.run.context.signal.throwIfAborted()
      const writing = 'error' in outcome ? this.fail(outcome.error) : this.send(outcome)
      if (writing) await writing
      const pausing = pause()
      if (pausing) await pausing
    }
    void this.close()
  }

  /** Lets the threads or the machines go. */
  async close(): Promise<void> {
    await Promise.allSettled([this.rendering.close?.()])
  }

  private async *staleOf(routes: AsyncIterable<string>): AsyncGenerator<string> {
    for await (const route of routes) if (!this.keep(route)) yield route
  }

  private keep(route: string): boolean {
    let effects = NO_EFFECTS
    const found = this.cache.reuse(route, (page) => {
      effects = effectsOf(page.effects)
      const hasFiles = effects.files?.every((file) => this.keepFile(file)) ?? true
      return hasFiles && this.writes.keep(pageFileFields(route, page.hash))
    })
    if (typeof found === 'string') this.options.onExplain?.(route, found)
    else this.finish(route, effects, found.notes)
    return typeof found !== 'string'
  }

  private keepFile(file: PageFile): boolean {
    if (file.source !== undefined) return true
    const fields = ownFileFields(file)
    if (this.listing.hasSameFile(file)) return true
    if (!this.stored.has(fields.path) && !this.writes.keep(fields)) return false
    this.stored.add(fields.path)
    return true
  }

  private send(page: RenderedPage): Promise<void> | undefined {
    const effects = effectsOf(page.effects)
    this.rendered.push(page.route)
    this.cache.record(page)
    const claimed = this.finish(page.route, effects, page.notes)
    if (this.run.faults.size > 0) return undefined
    const writing = this.writes.send(new Output(pageFileFields(page.route, page.hash), page.contents))
    return claimed.length === 0 ? writing : this.sendFiles(claimed, page, writing)
  }

  private async sendFiles(files: PageFile[], page: RenderedPage, writing: Promise<void> | undefined): Promise<void> {
    await writing
    for (const file of files) {
      const fields = ownFileFields(file)
      const contents = page.fileContents?.[contentsKeyOf(file)]
      if (contents !== undefined && !this.stored.has(fields.path)) await this.writes.send(new Output(fields, contents))
    }
  }

  /** Does for the build what the page did when it was rendered. Gives those of its files that no other page had. */
  private finish(route: string, { warnings, notices, results, files }: PageEffects, notes: string): PageFile[] {
    const { context } = this.run
    warnings?.forEach((warning) => context.warn(warning))
    notices?.forEach((notice) => context.notice(notice))
    results?.forEach((name) => this.run.results.used.add(name))
    if (notes !== '') this.listing.notes.set(route, notes)
    this.done++
    this.options.onProgress?.(this.done, this.total)
    return files?.filter((file) => this.listing.claimPageFile(file, route)) ?? []
  }

  /** A fault in a user's file is one of perhaps many, so the build looks on. Any other stops it. */
  private fail(fault: Diagnostic): undefined {
    const error = isPenstockError(fault) ? fault : new PenstockError(fault.code, fault.message, fault)
    if (error.file === undefined) throw error
    this.run.context.watch(error.file)
    this.run.fault(error)
  }
}
