import type { Outcome, RenderedPage } from '../contracts/render-pool.js'
import type { Origin } from '../contracts/report.js'
import { joinBuild, loadDefinition } from './join-build.js'
import type { PageRenderer } from './page-renderer.js'

/**
 * Samples pages that were rendered elsewhere by code that is not tracked, to see whether that code needs something that
 * stayed on the main thread, such as a variable that a middleware filled.
 */
export class SpotCheck {
  private verdict = Promise.resolve(true)
  private count = 0

  constructor(private readonly renderer: PageRenderer) {}

  /** Checks the first, second, fourth, eighth page and so on. Once one has failed, all do. */
  passes(page: RenderedPage): Promise<boolean> {
    this.count++
    const isPowerOfTwo = (this.count & (this.count - 1)) === 0
    if (isPowerOfTwo) this.verdict = this.verdict.then((isSound) => isSound && this.standsAlone(page))
    return this.verdict
  }

  private async standsAlone({ route, hash }: RenderedPage): Promise<boolean> {
    const here = hashOf(await this.renderer.renderPage(route))
    if (here === hash || here === hashOf(await this.renderAsThread(route))) return true
    // A page that holds the time differs even from itself, which says nothing against threads.
    return here !== hashOf(await this.renderer.renderPage(route))
  }

  /** Renders a route here as another thread would: with the config loaded anew, and no middleware run. */
  private async renderAsThread(route: string): Promise<Outcome | undefined> {
    const definition = await loadDefinition(this.renderer.run.definition.origin as Origin, true)
    const joined = await joinBuild(definition, this.renderer.share())
    const { pages } = await joined.render([route])
    return pages[0]
  }
}

function hashOf(outcome: Outcome | undefined): string | undefined {
  return outcome && 'hash' in outcome ? outcome.hash : undefined
}
