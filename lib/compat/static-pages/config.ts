import { isPenstockError, PenstockError } from '../../contracts/error.js'
import { isRecord } from '../../read/data.js'
import { readText } from '../../read/decode.js'
import { printWarning } from '../../site/print-warning.js'
import { parseLooseYaml } from '../../read/loose-yaml.js'
import type { Route } from './core.js'
import { loadExport } from './modules.js'
import { applySuffixes } from './suffixes.js'

/** A value that starts like a scoped package or a glob. The older manual leaves these bare, which YAML forbids. */
const BARE_VALUE = /^( *(?:- +)?(?:[\w-]+: +|- +))((?:@|\*[*./])[^\s']*)(?= *(?: #.*)?$)/gm

/** Reads a YAML or JSON config. */
export function readConfig(file: string): unknown {
  const text = readText(file, printWarning)
  const parse = (yaml: string): unknown => parseLooseYaml(yaml, file)
  try {
    return parse(text)
  } catch (error) {
    if (!isPenstockError(error)) throw error
    return parse(text.replace(BARE_VALUE, "$1'$2'"))
  }
}

async function loadFunction(reference: unknown, what: string): Promise<(...values: unknown[]) => unknown> {
  const loaded = await loadExport(reference, what, 'cli')
  if (typeof loaded === 'function') return loaded as (...values: unknown[]) => unknown
  throw new PenstockError('BAD_CONFIG', `${what} names a module that gives no function. Name one with "export".`)
}

async function callFactory(reference: unknown, what: string): Promise<unknown> {
  const factory = await loadFunction(reference, what)
  const args =
    isRecord(reference) && reference.args !== undefined && reference.args !== null ? [reference.args].flat() : []
  return factory(...((await applySuffixes(args)) as unknown[]))
}

/** Loads the modules of a config's routes, and calls every reader's and writer's factory. */
export async function loadRoutes(config: unknown): Promise<Route[]> {
  const routes: Route[] = []
  for (const route of [config].flat()) {
    const where = `In route ${routes.length + 1},`
    if (!isRecord(route)) throw new PenstockError('BAD_CONFIG', `${where} give "from" and "to".`)
    const { from, to, controller, variables } = route
    if (!isRecord(variables ?? {}))
      throw new PenstockError('BAD_CONFIG', `${where} "variables" must be names and values.`)
    routes.push({
      from: await callFactory(from, `${where} "from"`),
      to: await callFactory(to, `${where} "to"`),
      controller: controller ? await loadFunction(controller, `${where} "controller"`) : undefined,
      variables: variables ?? undefined,
    } as Route)
  }
  return routes
}
