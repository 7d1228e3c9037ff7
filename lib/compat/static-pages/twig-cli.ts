import { isRecord } from '../../read/data.js'
import { readText } from '../../read/decode.js'
import { printWarning } from '../../site/print-warning.js'
import { parseLooseYaml } from '../../read/loose-yaml.js'
import { loadExport } from './modules.js'
import { toFunction } from './suffixes.js'
import { twigWriter } from './write-twig.js'

const LOOKS_LIKE_FUNCTION = /^\s*(?:async\s+)?(?:function\b[^(]*\(|(?:\([^)]*\)|[\w$]+)\s*=>)/

/**
 * The Twig writer as configs from before `:function` and `:import` use it: `view` and `outFile` may be a function's
 * source, `globals` the path of a YAML file, and `filters`, `functions` and `advanced` the names of modules.
 */
export async function cli(given: Record<string, unknown> = {}): Promise<(item: object) => Promise<void>> {
  const options = { ...given }
  for (const key of ['view', 'outFile']) {
    const value = options[key]
    if (typeof value === 'string' && LOOKS_LIKE_FUNCTION.test(value)) options[key] = toFunction(value, key)
  }
  for (const key of ['filters', 'functions', 'advanced']) {
    const value = options[key]
    const namesModule = typeof value === 'string' || (isRecord(value) && typeof value.module === 'string')
    if (namesModule) options[key] = await loadExport(value, `"${key}"`, key)
  }
  const { globals } = options
  if (typeof globals === 'string') options.globals = parseLooseYaml(readText(globals, printWarning), globals)
  for (const key of ['showdownEnabled', 'markedEnabled']) {
    if (options[key] === 'false') options[key] = false
  }
  return twigWriter(options)
}
