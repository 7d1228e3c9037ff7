import path from 'node:path'
import type { Overlay } from '../cache/inputs.js'
import { listOf } from '../parallel/in-batches.js'
import { joinErrors, type PenstockError } from '../contracts/error.js'
import type { OutputOptions } from '../contracts/report.js'
import type { OutputFile } from '../contracts/writer.js'
import { SiteListing } from './site-listing.js'
import { outputOf } from './emitted-file.js'
import { contentsKeyOf } from './open-page.js'
import { Output } from './output-file.js'
import { effectsOf, ownFileFields, pageFileFields } from './page-writer.js'
import { PageRenderer } from './page-renderer.js'
import { BuildState } from './build-state.js'
import type { KitDefinition } from './definition.js'

/** A page as it would be built. */
export interface Preview {
  route: string
  html: string
  /** Makes any other file of the same site, by its path. */
  file(path: string): Promise<OutputFile | undefined>
}

/** Runs the middlewares as if a source held other text, and renders that source's page. Other bad files don't matter. */
export async function preview(
  definition: KitDefinition,
  overlay: Overlay,
  options: OutputOptions,
): Promise<Preview | undefined> {
  const run = new BuildState(definition, options, undefined, overlay)
  const isEdited = (file: string | undefined): boolean =>
    file !== undefined && path.resolve(file) === path.resolve(overlay.file)
  await run.runMiddlewares()
  const listing = new SiteListing(run)
  const routes = await listOf(await listing.listRoutes())
  const faults = [...run.faults.values()].filter((fault) => isEdited(fault.file))
  run.store.save()
  if (faults.length > 0) throw joinErrors(faults)

  const renderer = new PageRenderer(run)
  const ownFiles = new Map<string, OutputFile>()
  const render = async (route: string): Promise<OutputFile> => {
    const page = await renderer.renderPage(route)
    if ('error' in page) throw page.error as PenstockError
    listing.notes.set(route, page.notes)
    for (const file of effectsOf(page.effects).files ?? []) {
      if (!listing.claimPageFile(file, route)) continue
      const fields = ownFileFields(file)
      ownFiles.set(fields.path, new Output(fields, page.fileContents?.[contentsKeyOf(file)] ?? ''))
    }
    return new Output(pageFileFields(route, page.hash), page.contents)
  }
  const pages = routes.map((route) => listing.claims.pageAt(route)).filter((page) => isEdited(page?.file))
  const route = (pages.find((page) => page?.generated === undefined) ?? pages[0])?.route
  if (route === undefined) return undefined
  const html = await (await render(route)).bytes()
  await listing.runAfterPages()
  return {
    route,
    html: html.toString(),
    async file(place) {
      const holder = listing.claims.holderOf(place)
      if (typeof holder === 'string') return render(holder)
      return ownFiles.get(place) ?? (holder && outputOf(holder, place, run, () => false))
    },
  }
}
