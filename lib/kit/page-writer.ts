import { contentTypeOf, destinationOf, outputPathOf, pathOfRoute } from '../base/route.js'
import { type KeptPage, PageCache } from '../cache/page-cache.js'
import { type Diagnostic, isPenstockError, PenstockError } from '../contracts/error.js'
import type { PageEffects, PageFile, RenderedPage, Rendering } from '../contracts/render-pool.js'
import type { OutputOptions } from '../contracts/report.js'
import type { BuildState } from './build-state.js'
import { eventLoopPauses } from './cancellation.js'
import type { HeldPages } from './held-pages.js'
import { namesChanged } from './notes.js'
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
  rendered = 0
  readonly cache: PageCache
  readonly renderer: PageRenderer
  private readonly rendering: Rendering
  /** The paths of the pages' files that the writer has. */
  private readonly stored = new Set<string>()
  private readonly isUpdate: boolean
  private done = 0
  private total: number | undefined

  /** An update goes on with the renderer and the cache of the `earlier` writer. */
  constructor(
    private readonly run: BuildState,
    private readonly listing: SiteListing,
    private readonly writes: WriteQueue,
    private readonly options: OutputOptions,
    threads: RenderThreads | undefined,
    earlier?: PageWriter,
  ) {
    this.isUpdate = earlier !== undefined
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
    if (Array.isArray(routes)) this.total = routes.length
    await this.render(Array.isArray(routes) ? routes.filter((route) => !this.keep(route)) : this.staleOf(routes))
  }

  /** For an update: renders these routes, each for its reason, and keeps all others. Gives the notes that changed, by name. */
  async rewrite(reasons: ReadonlyMap<string, string>, held: HeldPages): Promise<Set<string>> {
    const { listing } = this
    const stale = new Map([...reasons, ...held.untracked])
    const before = [...stale.keys()].map((route) => ({ route, notes: listing.notes.get(route) }))
    for (const [route, reason] of stale) {
      this.options.onExplain?.(route, reason)
      listing.notes.delete(route)
      held.outputs.delete(pathOfRoute(route))
      for (const path of listing.releasePageFiles(held.remove(route))) held.outputs.delete(path)
    }
    for (const effects of held.reports.values()) this.report(effects)
    for (const output of held.outputs.values()) {
      if (!this.writes.keep(output)) throw new PenstockError('WRITE_FAILED', `The writer has lost ${output.path}.`)
    }
    this.total = stale.size
    await this.render([...stale.keys()])
    return new Set(before.flatMap(({ route, notes }) => namesChanged(notes ?? '', listing.notes.get(route) ?? '')))
  }

  private async render(stale: string[] | AsyncIterable<string>): Promise<void> {
    const pause = eventLoopPauses()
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
    else this.finish(route, found, effects)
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
    this.rendered++
    if (this.isUpdate) this.cache.noteReads(page)
    else this.cache.record(page)
    if (page.untracked !== undefined) this.run.trace?.pages.untracked.set(page.route, page.untracked)
    const claimed = this.finish(page.route, page, effects)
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
  private finish(route: string, { hash, notes }: KeptPage, effects: PageEffects): PageFile[] {
    this.report(effects)
    effects.results?.forEach((name) => this.run.results.used.add(name))
    if (notes !== '') this.listing.notes.set(route, notes)
    this.done++
    this.options.onProgress?.(this.done, this.total)
    const claimed = effects.files?.filter((file) => this.listing.claimPageFile(file, route)) ?? []
    this.run.trace?.pages.add(route, [pageFileFields(route, hash), ...claimed.map(ownFileFields)], effects)
    return claimed
  }

  private report({ warnings, notices }: PageEffects): void {
    warnings?.forEach((warning) => this.run.report('warnings', warning))
    notices?.forEach((notice) => this.run.report('notices', notice))
  }

  /** A fault in a user's file is one of perhaps many, so the build looks on. Any other stops it. */
  private fail(fault: Diagnostic): undefined {
    const error = isPenstockError(fault) ? fault : new PenstockError(fault.code, fault.message, fault)
    if (error.file === undefined) throw error
    this.run.context.watch(error.file)
    this.run.fault(error)
  }
}
