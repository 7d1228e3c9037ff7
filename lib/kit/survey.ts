import type { Overlay } from '../cache/inputs.js'
import { type PenstockError, toPenstockError } from '../contracts/error.js'
import type { OutputOptions } from '../contracts/report.js'
import { siteUrlOf } from '../html/site-url.js'
import { listOf } from '../parallel/in-batches.js'
import { BuildState } from './build-state.js'
import type { KitDefinition } from './definition.js'
import { SiteListing } from './site-listing.js'

/** What a build knows before it renders any page. */
export interface Survey {
  /** The route of each source file's page. There are none if a middleware failed. */
  routes: Map<string, string>
  /** The site's address, if it has one. */
  url?: string | undefined
  /** The code page that it names for files that are not Unicode. */
  encoding?: string | undefined
  faults: PenstockError[]
}

/** Runs the middlewares and lists the routes, as if a source held the overlay's text. */
export async function survey(
  definition: KitDefinition,
  overlay: Overlay | undefined,
  options: OutputOptions,
): Promise<Survey> {
  const run = new BuildState(definition, options, undefined, overlay)
  const routes = new Map<string, string>()
  let url: string | undefined
  try {
    await run.runMiddlewares()
    const listing = new SiteListing(run)
    for (const route of await listOf(await listing.listRoutes())) {
      const page = listing.claims.pageAt(route)
      // A page that stands in for a missing translation has the file of the original.
      const isOwn = page?.generated === undefined && page?.contentLanguage === undefined
      if (page?.file !== undefined && (isOwn || !routes.has(page.file))) routes.set(page.file, route)
    }
    url = siteUrlOf(run.context)
    run.store.save()
  } catch (error) {
    run.fault(toPenstockError(error, 'MIDDLEWARE_FAILED'))
  }
  const encoding = (run.context.state as { site?: { encoding?: string } }).site?.encoding
  return { routes, url, encoding, faults: [...run.faults.values()] }
}
