import path from 'node:path'
import type { Overlay } from '../cache/inputs.js'
import { joinErrors, type PenstockError } from '../contracts/error.js'
import type { OutputOptions } from '../contracts/report.js'
import type { OutputFile } from '../contracts/writer.js'
import { SiteListing } from './site-listing.js'
import { outputOf } from './emitted-file.js'
import { Output } from './output-file.js'
import { pageFileFields } from './page-writer.js'
import { PageRenderer } from './page-renderer.js'
import { type KitDefinition, BuildState } from './build-state.js'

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
  const contents = new SiteListing(run)
  const routes: string[] = []
  for await (const route of await contents.listRoutes()) routes.push(route)
  for (const step of run.afterPages) await step(routes)
  contents.finish()
  run.store.save()
  const faults = [...run.faults.values()].filter((fault) => isEdited(fault.file))
  if (faults.length > 0) throw joinErrors(faults)

  const renderer = new PageRenderer(run, 1)
  const render = async (route: string): Promise<OutputFile> => {
    const page = await renderer.render(route)
    if ('error' in page) throw page.error as PenstockError
    return new Output(pageFileFields(route, page.hash), page.contents)
  }
  const pages = routes.map((route) => contents.registry.pageAt(route)).filter((page) => isEdited(page?.file))
  const route = (pages.find((page) => page?.generated === undefined) ?? pages[0])?.route
  if (route === undefined) return undefined
  return {
    route,
    html: (await (await render(route)).bytes()).toString(),
    async file(place) {
      const holder = contents.registry.holderOf(place)
      return typeof holder === 'string' ? render(holder) : holder && outputOf(holder, place, run.inputs, () => false)
    },
  }
}
