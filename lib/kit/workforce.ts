import type { PageCache } from '../cache/page-cache.js'
import { PenstockError } from '../contracts/error.js'
import type { Batch, RenderPool, Outcome, SharedBuild, RenderedPage } from '../contracts/render-pool.js'
import type { Origin, OutputOptions } from '../contracts/report.js'
import { Crew, type Home, spotChecker } from '../parallel/crew.js'
import { share } from '../parallel/share.js'
import { takeSnapshot } from '../parallel/snapshot.js'
import type { PageRenderer } from './page-renderer.js'
import { loadDefinition, joinBuild } from './join-build.js'
import { countOf, type BuildState } from './build-state.js'
import { sharedKeyOf } from './stage-signature.js'

/** Chooses who renders a build's pages: this thread alone, with other threads, or other machines. */
export class Workforce {
  private readonly crew: Crew | undefined
  private farm: Promise<RenderPool> | undefined

  constructor(
    private readonly run: BuildState,
    private readonly options: OutputOptions,
    private readonly concurrency: number,
  ) {
    const { origin } = run.definition
    const jobs = countOf('jobs', options.jobs, undefined)
    if (origin !== undefined && !options.openPool) this.crew = new Crew(origin, jobs)
  }

  /** Why threads that were asked for were not used, if so. */
  get refusal(): string | undefined {
    return this.crew?.refusal
  }

  /** Renders the routes, and gives the outcomes in their order. */
  render(
    routes: string[] | AsyncIterable<string>,
    { renderer, cache }: { renderer: PageRenderer; cache: PageCache },
  ): AsyncIterable<Outcome> {
    const { crew, options } = this
    const home = this.homeOf(renderer)
    if (options.openPool) return afterListing(routes, (list) => this.renderOnFarm(list, home, cache))
    if (crew && Array.isArray(routes) && crew.wants(routes.length, home)) return crew.render(routes, home)
    if (crew && (options.jobs ?? 1) > 1)
      return afterListing(routes, (list) => (list.length > 1 ? crew.render(list, home) : renderer.all(list)))
    return renderer.all(routes)
  }

  /** Lets the threads or the machines go. */
  async close(): Promise<void> {
    await Promise.allSettled([this.crew?.close(), this.farm?.then((farm) => farm.close())])
  }

  private homeOf(renderer: PageRenderer): Home {
    const { run, concurrency } = this
    const { state, settings, _buildId: buildId } = run.context
    const plan = (): SharedBuild => {
      return { state: takeSnapshot(state), settings, buildId, concurrency, key: sharedKeyOf(run, renderer.signature) }
    }
    return {
      concurrency,
      isSigned: renderer.isSigned,
      plan,
      render: (routes) => renderer.batch(routes),
      stream: (routes) => renderer.all(routes),
      async rehearse(route) {
        const replica = await joinBuild(await loadDefinition(run.definition.origin as Origin, true), plan())
        return (await replica.render([route])).pages[0] as Outcome
      },
    }
  }

  private async *renderOnFarm(routes: string[], home: Home, cache: PageCache): AsyncGenerator<Outcome, void> {
    if (routes.length === 0) return
    const plan = { ...home.plan(), sources: this.run.inputs.remembered() }
    this.farm = this.options.openPool?.(plan, this.run.context.signal) as Promise<RenderPool>
    const farm = await this.farm
    const spotCheck = spotChecker(home)
    const render = async (some: string[]): Promise<Batch> => {
      const batch = await farm.render(some)
      const pages = batch.pages.filter((page): page is RenderedPage => 'hash' in page)
      const change = pages.map((page) => cache.compare(page)).find(Boolean)
      if (change !== undefined) {
        await farm.refuse(batch.worker as string, `${change.replace(/ changed$/, '')} differs there.`)
        return render(some)
      }
      const unseen = pages.find((page) => page.untracked !== undefined)
      if (unseen === undefined || (await spotCheck(unseen))) return batch
      const reason = `This page comes out differently on the worker ${batch.worker}. Pass data to it through the state.`
      throw new PenstockError('DIFFERENT_PROJECT', reason, { route: unseen.route })
    }
    const checked = {
      batchTime: farm.batchTime,
      render,
      get capacity(): number {
        return farm.capacity
      },
    }
    yield* share(routes, checked, home.concurrency)
  }
}

async function* afterListing(
  routes: string[] | AsyncIterable<string>,
  render: (list: string[]) => AsyncIterable<Outcome>,
): AsyncGenerator<Outcome, void> {
  const list: string[] = []
  for await (const route of routes) list.push(route)
  yield* render(list)
}
