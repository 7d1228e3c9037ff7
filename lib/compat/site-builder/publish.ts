import fs from 'node:fs'
import path from 'node:path'
import { compile } from '../../../middlewares/assets/compile.js'
import type { Context } from '../../contracts/context.js'
import { PenstockError, toPenstockError } from '../../contracts/error.js'
import type { Part } from './library.js'
import { isObject, listOf } from './merge.js'
import { placeOf, type Project } from './project.js'
import { builtPathOf, localNameOf, type ResourceKind } from './resources.js'

/** Bundles the local scripts and stylesheets that parts refer to, and adds them to the site. */
export async function publishResources(parts: readonly Part[], project: Project, context: Context): Promise<void> {
  const formats = new Map<string, { out: string; format: 'iife' | 'esm' }>()
  for (const part of parts) {
    for (const kind of ['scripts', 'stylesheets'] as const) {
      for (const resource of listOf(part.definition[kind])) {
        const name = nameOf(kind, resource, part)
        if (name === undefined) continue
        const file = path.posix.join(project.folder, kind, name)
        context.depend(file)
        if (!fs.existsSync(file)) {
          if (!part.certain) continue
          throw new PenstockError(
            'MISSING_SOURCE',
            `${file} does not exist. Create it, or correct the name.`,
            placeOf(part.file, name),
          )
        }
        const isModule = isObject(resource) && resource.type === 'module' && formats.get(file)?.format !== 'iife'
        formats.set(file, { out: builtPathOf(kind, name), format: isModule ? 'esm' : 'iife' })
      }
    }
  }
  // esbuild chooses extensions itself, so each kind of name and format is a run of its own.
  const runs = new Map<string, { in: string; out: string }[]>()
  for (const [file, { out, format }] of formats) {
    const key = `${format} ${out.endsWith('.css') ? '.js' : path.extname(out)}`
    if (!runs.has(key)) runs.set(key, [])
    runs.get(key)?.push({ in: file, out: out.slice(0, -path.extname(out).length) })
  }
  for (const [key, entries] of runs) {
    const [format, extension] = key.split(' ') as ['iife' | 'esm', string]
    const esbuild = { format, minify: project.prod, outExtension: { '.js': extension } }
    for (const { path: destination, contents, source } of await compile(
      entries,
      { keepUrl: (url) => url, esbuild },
      context,
    )) {
      context.emit({ destination, contents, origin: source && path.relative('.', source) })
    }
  }
}

function nameOf(kind: ResourceKind, resource: Parameters<typeof localNameOf>[1], { file }: Part): string | undefined {
  try {
    return localNameOf(kind, resource)
  } catch (error) {
    throw toPenstockError(error, 'BAD_PATH', { file })
  }
}
