import type { PageCache } from '../cache/page-cache.js'
import { PenstockError } from '../contracts/error.js'
import type { Batch, Outcome, Rendering, RenderPool } from '../contracts/render-pool.js'
import type { OutputOptions } from '../contracts/report.js'
import { inBatches, listOf } from '../parallel/in-batches.js'
import type { PageRenderer } from './page-renderer.js'
import { SpotCheck } from './spot-check.js'

/** Renders every page on other machines, and refuses a machine whose checkout differs. */
export class QueueRendering implements Rendering {
  private readonly spotCheck: SpotCheck
  private opening: Promise<RenderPool> | undefined

  constructor(
    private readonly here: PageRenderer,
    private readonly cache: PageCache,
    private readonly openPool: NonNullable<OutputOptions['openPool']>,
  ) {
    this.spotCheck = new SpotCheck(here)
  }

  async *render(given: string[] | AsyncIterable<string>): AsyncGenerator<Outcome, void> {
    const routes = await listOf(given)
    if (routes.length === 0) return
    const { inputs, context, concurrency } = this.here.run
    this.opening = this.openPool({ ...this.here.share(), sources: inputs.remembered() }, context.signal)
    const pool = await this.opening
    yield* inBatches(routes, pool, concurrency, { away: (some) => this.renderChecked(pool, some) })
  }

  async close(): Promise<void> {
    const pool = await this.opening
    await pool?.close()
  }

  private async renderChecked(pool: RenderPool, routes: string[]): Promise<Batch> {
    const batch = await pool.render(routes)
    const pages = batch.pages.filter((page) => 'hash' in page)
    const change = pages.map((page) => this.cache.compare(page)).find(Boolean)
    if (change !== undefined) {
      await pool.refuse(batch.worker as string, `${change.replace(/ changed$/, '')} differs there.`)
      return this.renderChecked(pool, routes)
    }
    const untracked = pages.find((page) => page.untracked !== undefined)
    if (untracked === undefined || (await this.spotCheck.passes(untracked))) return batch
    const reason = `This page comes out differently on the worker ${batch.worker}. Pass data to it through the state.`
    throw new PenstockError('DIFFERENT_PROJECT', reason, { route: untracked.route })
  }
}
