import { projectPath } from '../base/paths.js'
import type { OutputFile } from '../contracts/writer.js'
import { Output } from './output-file.js'
import type { PageRenderer } from './page-renderer.js'
import { pageFileFields } from './page-writer.js'
import type { SiteListing } from './site-listing.js'

/**
 * Renders, with the state of a build that has ended, the pages of those files in which only the body has changed since.
 * A page that fails is left out: the next build says why.
 */
export async function renderEdited(
  paths: readonly string[],
  renderer: PageRenderer,
  listing: SiteListing,
): Promise<OutputFile[]> {
  if (!renderer.isSigned) return []
  const digests = new Map(paths.map(projectPath).map((file) => [file, renderer.run.inputs.digestIfAlike(file)]))
  const outputs: OutputFile[] = []
  for (const route of listing.routes) {
    const page = listing.claims.pageAt(route)
    const digest = page?.file === undefined ? undefined : digests.get(page.file)
    if (page === undefined || digest === undefined || digest === page.digest) continue
    page.digest = digest
    const outcome = await renderer.renderPage(route)
    if ('hash' in outcome) outputs.push(new Output(pageFileFields(route, outcome.hash), outcome.contents))
  }
  return outputs
}
