import { type KeptPage, PageCache } from '../cache/page-cache.js'
import { type Diagnostic, isPenstockError, PenstockError } from '../contracts/error.js'
import type { RenderedPage } from '../contracts/render-pool.js'
import type { OutputOptions } from '../contracts/report.js'
import { contentTypeOf, destinationOf, outputPathOf } from '../base/route.js'
import { eventLoopPauses } from './cancellation.js'
import type { WriteQueue } from './write-queue.js'
import { type FileFields, Output } from './output-file.js'
import { PageRenderer } from './page-renderer.js'
import { outputPathFor } from './path-claims.js'
import type { BuildState } from './build-state.js'
import { cacheKeyOf } from './stage-signature.js'
import type { Workforce } from './workforce.js'

/** The fields of a page's output. */
export function pageFileFields(route: string, hash: string): FileFields {
  const destination = destinationOf(route)
  const path = outputPathOf(destination)
  return { route, destination, path, hash, contentType: contentTypeOf(path), immutable: false, source: null }
}

/** Gets each page to the writer: as it was, if nothing that it read has changed, and otherwise through the renderer. */
export class PageWriter {
  rendered = 0
  readonly renderer: PageRenderer
  readonly cache: PageCache
  private done = 0
  private total: number | undefined
  private readonly noted: string[] = []

  constructor(
    private readonly run: BuildState,
    private readonly writes: WriteQueue,
    private readonly options: OutputOptions,
    concurrency: number,
  ) {
    this.renderer = new PageRenderer(run, concurrency)
    const key = cacheKeyOf(run, this.renderer.signature)
    this.cache = new PageCache(run.store, key, this.renderer.answers, (file) => run.addSource(file))
  }

  /** Writes or keeps the page of each route. */
  async write(routes: string[] | AsyncIterable<string>, workforce: Workforce): Promise<void> {
    const breathe = eventLoopPauses()
    if (Array.isArray(routes)) this.total = routes.length
    const stale = Array.isArray(routes) ? routes.filter((route) => !this.keep(route)) : this.staleOf(routes)
    for await (const outcome of workforce.render(stale, this)) {
      this.run.context.signal.throwIfAborted()
      const pause = ('error' in outcome ? this.fail(outcome.error) : this.send(outcome)) ?? breathe()
      if (pause) await pause
    }
  }

  /** See `FinishedSite.notes`. */
  *notes<Value>(name: string): Generator<{ route: string; path: string; value: Value }> {
    for (let at = 0; at < this.noted.length; at += 2) {
      const route = this.noted[at] as string
      const values = (JSON.parse(this.noted[at + 1] as string) as Record<string, Value[]>)[name]
      for (const value of values ?? []) yield { route, path: outputPathFor(route), value }
    }
  }

  private async *staleOf(routes: AsyncIterable<string>): AsyncGenerator<string> {
    for await (const route of routes) if (!this.keep(route)) yield route
  }

  private keep(route: string): boolean {
    const found = this.cache.reuse(route, (hash) => this.writes.keep(pageFileFields(route, hash)))
    if (typeof found === 'string') this.options.onExplain?.(route, found)
    else this.finish(route, found)
    return typeof found !== 'string'
  }

  private send(page: RenderedPage): Promise<void> | undefined {
    this.rendered++
    this.cache.record(page)
    this.finish(page.route, page)
    if (this.run.faults.size > 0) return undefined
    return this.writes.send(new Output(pageFileFields(page.route, page.hash), page.contents))
  }

  private finish(route: string, { warnings, notes }: KeptPage): void {
    if (warnings !== '') for (const warning of JSON.parse(warnings) as Diagnostic[]) this.run.context.warn(warning)
    if (notes !== '') this.noted.push(route, notes)
    this.options.onProgress?.(++this.done, this.total)
  }

  /** A fault in a user's file is one of perhaps many, so the build looks on. Any other stops it. */
  private fail(fault: Diagnostic): undefined {
    const error = isPenstockError(fault) ? fault : new PenstockError(fault.code, fault.message, fault)
    if (error.file === undefined) throw error
    this.run.context.watch(error.file)
    this.run.fault(error)
  }
}
