import path from 'node:path'
import type { Overlay } from '../cache/inputs.js'
import { joinErrors, type PenstockError } from '../contracts/error.js'
import type { OutputOptions } from '../contracts/report.js'
import type { OutputFile } from '../contracts/writer.js'
import { Contents } from './contents.js'
import { outputOf } from './emitted-file.js'
import { Output } from './output-file.js'
import { fieldsOf } from './pages.js'
import { Press } from './press.js'
import { type Recipe, Run } from './run.js'

/** A page as it would be built. */
export interface Preview {
  route: string
  html: string
  /** Makes any other file of the same site, by its path. */
  file(path: string): Promise<OutputFile | undefined>
}

/** Runs the middlewares as if a source held other text, and renders that source's page. Other bad files don't matter. */
export async function preview(recipe: Recipe, overlay: Overlay, options: OutputOptions): Promise<Preview | undefined> {
  const run = new Run(recipe, options, undefined, overlay)
  const isEdited = (file: string | undefined): boolean =>
    file !== undefined && path.resolve(file) === path.resolve(overlay.file)
  await run.runMiddlewares()
  const contents = new Contents(run)
  const routes: string[] = []
  for await (const route of await contents.listRoutes()) routes.push(route)
  for (const step of run.afterPages) await step(routes)
  contents.finish()
  run.store.save()
  const faults = [...run.faults.values()].filter((fault) => isEdited(fault.file))
  if (faults.length > 0) throw joinErrors(faults)

  const press = new Press(run, 1)
  const render = async (route: string): Promise<OutputFile> => {
    const page = await press.render(route)
    if ('error' in page) throw page.error as PenstockError
    return new Output(fieldsOf(route, page.hash), page.contents)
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
