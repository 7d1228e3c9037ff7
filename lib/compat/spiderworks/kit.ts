import fs from 'node:fs'
import path from 'node:path'
import { outputFolderTest } from '../../read/disk.js'
import { composeAccents } from '../../read/names.js'
import { copy } from '../../../middlewares/copy.js'
import type { BaseContext, Context } from '../../contracts/context.js'
import { PenstockError, toPenstockError } from '../../contracts/error.js'
import type { Page } from '../../contracts/page.js'
import { projectPath } from '../../base/paths.js'
import { destinationOf } from '../../base/route.js'
import type { Kit } from '../../kit/kit.js'
import { walk, type WalkEntry } from '../../read/walk.js'
import { penstock } from '../../site/penstock.js'
import { bodyOf, READER, readPage, type SourcePage } from './pages.js'
import { Project } from './project.js'

/** What the kit of a Spiderworks project puts in the state: its pages, by route. */
export interface SpiderworksState {
  content: Record<string, Page>
}

/** Locks of editors, and the resource forks that macOS leaves on other file systems. */
const NOT_A_PAGE = /^\.[#_]/

/** The kit of the Spiderworks project in `folder`. Give it any writer, or export it from a Penstock config. */
export function createKit(folder: string = '.'): Kit<SpiderworksState> {
  const opened = (context: BaseContext<object>): { project?: Project } => context.once(setup, () => ({}))
  const projectOf = (context: BaseContext<object>): Project => opened(context).project as Project

  async function setup(context: Context): Promise<void> {
    const project = await Project.open(folder, context)
    opened(context).project = project
    context.readers[READER] = {
      body: (page, within) => bodyOf(page as SourcePage, within).text,
      content: (page, within) => project.content(page as SourcePage, within),
      excerpt: () => '',
      toc: () => [],
    }
  }

  async function read(context: Context): Promise<void> {
    const project = projectOf(context)
    const { pages, static: assets } = project.config.directories
    context.state.content = fs.existsSync(pages) ? readPages(project, context) : {}
    if (fs.existsSync(assets)) await copy({ [assets]: path.basename(assets) })(context)
  }

  return penstock()
    .html('')
    .use<SpiderworksState>(Object.assign(read, { setup }))
    .render((route, { content }, context) => {
      const page = content[route]
      if (page?.reader === READER) return projectOf(context).render(page as SourcePage, context)
      throw new PenstockError(
        'NO_PAGE',
        'No file of the Spiderworks project has this route. Add one, or drop the route.',
      )
    })
}

function readPages(project: Project, context: Context): Record<string, Page> {
  const pages: Record<string, Page> = {}
  const isOutput = outputFolderTest(context)
  const skip = (entry: WalkEntry): boolean => NOT_A_PAGE.test(entry.name) || isOutput(entry)
  for (const entry of walk(project.config.directories.pages, { skip })) {
    if (!entry.name.endsWith('.md')) continue
    const file = projectPath(entry.path)
    try {
      const page = readPage(file, composeAccents(entry.file), context)
      const { route } = page
      const destination = route.endsWith('/') ? destinationOf(route) : route
      // A name such as CNAME would be a folder as a route. A second page at one route is for the registry to refuse.
      if (destination === destinationOf(route) && !(route in pages)) pages[route] = page
      else context.emit({ destination, origin: file, contents: () => project.render(page, context) })
    } catch (error) {
      context.fault(toPenstockError(error, 'READ_FAILED', { file }))
    }
  }
  return pages
}
