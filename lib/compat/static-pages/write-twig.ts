import path from 'node:path'
import { PenstockError, toPenstockError } from '../../contracts/error.js'
import { outputPathOf } from '../../base/route.js'
import { type MadeFile, publishFile } from '../../site/publish-files.js'
import { isRecord } from '../../read/data.js'
import { BATCHED, type BatchedWriter, runs } from './batch.js'
import { createTwig, type TwigOptions } from './twig.js'

type Item = Record<string, unknown>

/** The options of `twigWriter`. */
export interface Options extends TwigOptions {
  /** The template, or a function that names it for each item. The default is `main.twig`. */
  view?: string | ((item: Item) => unknown) | undefined
  /** The folder to write to. Nothing in it is ever removed. The default is `dist`, or `build` with `release: 0`. */
  outDir?: string | undefined
  /**
   * Names the item's file. The default is its `url`, or else its `output.path` or `output.url`, or else `header.path`
   * without the extension. All but `output.path` get `.html`.
   */
  outFile?: string | ((item: Item) => unknown) | undefined
  /** Called with a name that no file can have. The item is then left out. Without it, such a name is an error. */
  onInvalidPath?(name: unknown): unknown
  /** Called with a name that is used again. The later page then wins. Without it, that is an error. */
  onOverwrite?(name: string): unknown
}

function sourceOf(item: Item): string | undefined {
  const file = (item.header as { path?: unknown } | null | undefined)?.path
  return typeof file === 'string' ? file : undefined
}

/** The name that an item asks for in its field `output`, which only the early releases read. */
function askedName({ output }: Item): string | undefined {
  if (!isRecord(output)) return undefined
  if (typeof output.path === 'string' && output.path !== '') return output.path
  return output.url ? `${String(output.url)}.html` : undefined
}

/** A project that names no release may be of any, so `output` counts unless the item has the later `url`. */
function defaultName(item: Item, release: Options['release']): string | undefined {
  const readsOutput = release === 0 || (release === undefined && !item.url)
  const asked = readsOutput ? askedName(item) : undefined
  const stem = item.url ? String(item.url) : sourceOf(item)?.replace(/(?<=[^/])\.[^./]*$/, '')
  return asked ?? (stem && `${stem}.html`)
}

function releaseOf({ release, markedEnabled, markedOptions }: Options): 0 | 3 | 4 {
  if (release === undefined) return markedEnabled === undefined && markedOptions === undefined ? 3 : 4
  if (release === 0 || release === 3 || release === 4) return release
  throw new PenstockError('BAD_OPTION', `The Twig writer's release must be 0, 3 or 4, not ${JSON.stringify(release)}.`)
}

/** Makes a writer that renders each item with Twig. The item's fields are the template's variables. */
export function twigWriter(options: Options = {}): (item: object) => Promise<void> {
  const release = releaseOf(options)
  const nameOf = (item: Item): string | undefined => defaultName(item, options.release)
  const { view = 'main.twig', outFile = nameOf, onInvalidPath, onOverwrite } = options
  const folder = path.resolve(String(options.outDir ?? (release === 0 ? 'build' : 'dist')))
  const views = [options.viewsDir ?? 'views'].flat().map(String)
  const render = createTwig(views, { ...options, release })

  async function make(item: Item, origin: string, origins: Map<string, string>): Promise<MadeFile | undefined> {
    const name = typeof outFile === 'function' ? await outFile(item) : outFile
    if (typeof name !== 'string' || name === '' || /[*?"<>|]/.test(name)) {
      if (onInvalidPath) return void (await onInvalidPath(name))
      const cure = 'Give the item a url without * ? " < > |, or the writer an outFile.'
      throw new PenstockError('BAD_PATH', `${JSON.stringify(name)} cannot be the name of a file. ${cure}`)
    }
    const destination = outputPathOf(name.replace(/^[/\\]+/, ''))
    const target = path.join(folder, destination)
    const other = origins.get(target)
    origins.set(target, origin)
    if (other !== undefined && !onOverwrite) {
      const reason = `Both ${other} and ${origin} go to ${path.relative('.', target)}. Give one another url.`
      throw new PenstockError('ROUTE_CLASH', reason)
    }
    if (other !== undefined) await onOverwrite?.(name)
    const template = typeof view === 'function' ? await view(item) : view
    if (!template) throw new PenstockError('MISSING_TEMPLATE', 'The option view names no template for this item.')
    return { destination, contents: await render(String(template), item, origin), origin }
  }

  function makePlaced(item: Item, origins: Map<string, string>): Promise<MadeFile | undefined> {
    const origin = sourceOf(item) ?? `item ${origins.size + 1}`
    return make(item, origin, origins).catch((error: unknown) => {
      throw toPenstockError(error, 'RENDER_FAILED', { route: origin })
    })
  }

  const stage: BatchedWriter<Item> = async (item, batch) => {
    for (const source of views) batch.sources.add(source)
    const file = await makePlaced(item, batch.origins)
    if (file) batch.add(folder, file)
  }

  let run = { count: runs.count, origins: new Map<string, string>() }
  async function writeNow(item: object): Promise<void> {
    if (run.count !== runs.count) run = { count: runs.count, origins: new Map() }
    const file = await makePlaced(item as Item, run.origins)
    if (file) await publishFile(folder, file)
  }
  return Object.defineProperty(writeNow, BATCHED, { value: stage })
}
