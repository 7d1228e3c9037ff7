import { pathToFileURL } from 'node:url'
import { differenceOf } from '../cache/key.js'
import { Results } from '../cache/results.js'
import { turns } from '../base/turns.js'
import { isPenstockError, PenstockError } from '../contracts/error.js'
import type { Batch, SharedBuild } from '../contracts/render-pool.js'
import type { Origin } from '../contracts/report.js'
import { restoreSnapshot } from '../parallel/snapshot.js'
import { Stager } from '../parallel/stager.js'
import { isInMemory } from './output-file.js'
import { PageRenderer } from './page-renderer.js'
import { BuildState } from './build-state.js'
import type { KitDefinition } from './definition.js'
import { sharedKeyOf } from './stage-signature.js'

/** A build as another thread or machine has it: the same kit, with the state given and no middleware run. */
export interface JoinedBuild {
  /** Renders routes into a batch that can be cloned. Batches take turns. */
  render(routes: string[]): Promise<Batch>
}

/** Loads the kit that an origin names. With `afresh`, the config and its imports are run again. */
export async function loadDefinition({ loader, argument }: Origin, afresh = false): Promise<KitDefinition> {
  const { load } = (await import(pathToFileURL(loader).href)) as {
    load(argument: unknown, afresh: boolean): Promise<{ definition: KitDefinition }>
  }
  return (await load(argument, afresh)).definition
}

/** Joins a build. Throws `DIFFERENT_PROJECT`, naming what differs, unless all is the same here. */
export async function joinBuild(
  definition: KitDefinition,
  shared: SharedBuild,
  onPage?: (route: string) => void,
): Promise<JoinedBuild> {
  const run = new BuildState(definition, { ...shared.settings, concurrency: shared.concurrency })
  run.results = new Results(shared.results)
  if (shared.stage !== undefined) run.stager = new Stager(shared.stage)
  run.context._buildId = shared.buildId
  await run.runMiddlewares({ setupOnly: true })
  run.context.state = restoreSnapshot(shared.state, run.context)
  const renderer = new PageRenderer(run, onPage)
  const difference =
    differenceOf(shared.key, sharedKeyOf(run, renderer.signature)) ??
    shared.sources?.find(([file, digest]) => run.inputs.dependency(file) !== digest)?.[0]
  if (difference !== undefined) {
    const cure = difference.includes('stage') ? " Add transforms and helpers in a middleware's setup." : ''
    throw new PenstockError('DIFFERENT_PROJECT', `${difference} differs there.${cure}`)
  }
  const inTurn = turns()
  return { render: (routes) => inTurn(() => renderer.renderBatch(routes).then(pack)) }
}

/** Puts the bytes of the pages that are not staged in one buffer, which can be moved to another thread without a copy. */
function pack({ pages, time }: Batch): Batch {
  const size = pages.reduce(
    (sum, page) => sum + ('hash' in page && isInMemory(page.contents) ? Buffer.byteLength(page.contents) : 0),
    0,
  )
  const bytes = Buffer.allocUnsafeSlow(size)
  let end = 0
  for (const page of pages) {
    if ('hash' in page) {
      if (!isInMemory(page.contents)) continue
      const start = end
      end += copyInto(bytes, page.contents, start)
      page.contents = bytes.subarray(start, end)
    } else if (isPenstockError(page.error)) {
      const { code, reason, file, line, column, route } = page.error
      page.error = { code, message: reason, file, line, column, route }
    }
  }
  return { pages, time }
}

function copyInto(bytes: Buffer, contents: string | Uint8Array, start: number): number {
  if (typeof contents === 'string') return bytes.write(contents, start)
  bytes.set(contents, start)
  return contents.length
}
