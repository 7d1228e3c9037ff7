import vm from 'node:vm'
import { PenstockError } from '../../contracts/error.js'
import { isRecord } from '../../read/data.js'
import { loadExport } from './modules.js'

/** Makes a function from its source, in a context of its own with no `process` and no `require`. */
export function toFunction(source: unknown, key: string): unknown {
  let made: unknown
  try {
    made = vm.runInNewContext(`(${String(source).trim().replace(/;$/, '')}\n)`, {}, { filename: key })
  } catch (cause) {
    throw new PenstockError('BAD_CONFIG', `"${key}" cannot be read as a function: ${String(cause)}`, { cause })
  }
  if (typeof made === 'function') return made
  throw new PenstockError('BAD_CONFIG', `"${key}" is not a function. Write it like (page) => page.layout.`)
}

/** Acts on each key that ends in `:function`, `:import` or `:raw`, at any depth. */
export async function applySuffixes(value: unknown): Promise<unknown> {
  if (Array.isArray(value)) return Promise.all(value.map(applySuffixes))
  if (!isRecord(value) || value instanceof Date) return value
  const fields: [string, unknown][] = []
  for (const [key, given] of Object.entries(value)) {
    const [, name = key, suffix] = /^(.*):(function|import|raw)$/s.exec(key) ?? []
    if (suffix === 'function') fields.push([name, toFunction(given, key)])
    else if (suffix === 'import') fields.push([name, await loadExport(given, `"${key}"`)])
    else fields.push([name, suffix === 'raw' ? given : await applySuffixes(given)])
  }
  return Object.fromEntries(fields)
}
