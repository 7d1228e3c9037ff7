import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import type { BaseContext, TransformEntry } from '../contracts/context.js'
import { messageOf, PenstockError } from '../contracts/error.js'
import type { TransformFactory } from '../contracts/context.js'

/** The transforms that the nearest package.json lists under `documentify.transform`, as names or `[name, options]`. */
export function packageTransforms(context: BaseContext): TransformEntry[] {
  const manifest = nearestManifest(process.cwd())
  if (manifest === undefined) return []
  const text = fs.readFileSync(manifest, 'utf8')
  if (!text.includes('"documentify"')) return []
  context.watch(manifest)
  try {
    const list = (JSON.parse(text.trimStart()) as { documentify?: { transform?: unknown } }).documentify?.transform
    return (Array.isArray(list) ? (list as unknown[]) : []).map((item) => {
      const [name, opts] = (Array.isArray(item) ? item : [item]) as [string, unknown?]
      const factory = load(name, manifest)
      return { fn: Object.defineProperty(() => factory, 'name', { value: name }), opts }
    })
  } catch (cause) {
    const [reason] = messageOf(cause).split('\n')
    throw new PenstockError(
      'BAD_TRANSFORM',
      `The list under documentify.transform could not be loaded (${reason}). Install what it names, or correct it.`,
      { file: path.relative('', manifest), cause },
    )
  }
}

function nearestManifest(folder: string): string | undefined {
  const file = path.join(folder, 'package.json')
  if (fs.existsSync(file)) return file
  return path.dirname(folder) === folder ? undefined : nearestManifest(path.dirname(folder))
}

function load(name: string, manifest: string): TransformFactory<unknown> {
  const loaded = createRequire(manifest)(name) as { default?: unknown } | undefined
  const factory = typeof loaded === 'function' ? loaded : loaded?.default
  if (typeof factory !== 'function') throw new TypeError(`${name} does not export a function`)
  return factory as TransformFactory<unknown>
}
