import fs from 'node:fs'
import path from 'node:path'
import type { BuildOptions } from 'esbuild'
import { compile } from '../../../middlewares/assets/compile.js'
import type { Context } from '../../contracts/context.js'
import { PenstockError, toPenstockError } from '../../contracts/error.js'
import { readText } from '../../read/decode.js'
import { buildClassic, formOf } from './classic-script.js'
import type { Part } from './library.js'
import { isObject, listOf } from './merge.js'
import { placeOf, type Project } from './project.js'
import { builtPathOf, localNameOf, type ResourceKind } from './resources.js'

/** A local script or stylesheet that is in use. */
interface Resource {
  /** Its place in the site. */
  out: string
  /** Whether every use of it is as `type="module"`. */
  isModule: boolean
}

/** esbuild's options for each way to bundle. */
const BUNDLING = {
  esm: { format: 'esm' },
  iife: { format: 'iife' },
  unwrapped: { format: 'esm', treeShaking: false, minify: false },
} satisfies Record<string, BuildOptions>

type Bundling = keyof typeof BUNDLING

/** Builds the local scripts and stylesheets that parts refer to, and adds them to the site. */
export async function publishResources(parts: readonly Part[], project: Project, context: Context): Promise<void> {
  // esbuild chooses extensions itself, so each kind of name and way to bundle is a run of its own.
  const runs = new Map<string, { in: string; out: string }[]>()
  for (const [file, { out, isModule }] of findResources(parts, project, context)) {
    const isStyle = out.endsWith('.css')
    let bundling: Bundling = isModule ? 'esm' : 'iife'
    if (!isStyle && !isModule) {
      const code = readText(file, (warning) => context.warn(warning))
      const form = await formOf(code, file)
      if (form === 'classic') {
        context.emit({ destination: out, contents: await buildClassic(code, file, project.prod), origin: file })
        continue
      }
      bundling = form
    }
    const key = `${bundling} ${isStyle ? '.js' : path.extname(out)}`
    runs.set(key, [...(runs.get(key) ?? []), { in: file, out: out.slice(0, -path.extname(out).length) }])
  }
  for (const [key, entries] of runs) {
    const [bundling, extension] = key.split(' ') as [Bundling, string]
    const { prod } = project
    const esbuild = { minify: prod, minifyWhitespace: prod, ...BUNDLING[bundling], outExtension: { '.js': extension } }
    const files = await compile(entries, { keepUrl: (url) => url, esbuild }, context)
    for (const { path: destination, contents, source } of files) {
      context.emit({ destination, contents, origin: source && path.relative('.', source) })
    }
  }
}

function findResources(parts: readonly Part[], project: Project, context: Context): Map<string, Resource> {
  const resources = new Map<string, Resource>()
  for (const part of parts) {
    for (const kind of ['scripts', 'stylesheets'] as const) {
      for (const resource of listOf(part.definition[kind])) {
        const name = nameOf(kind, resource, part)
        if (name === undefined) continue
        const file = path.posix.join(project.folder, kind, name)
        context.depend(file)
        if (!fs.existsSync(file)) {
          if (!part.certain) continue
          const reason = `${file} does not exist. Create it, or correct the name.`
          throw new PenstockError('MISSING_SOURCE', reason, placeOf(part.file, name))
        }
        const isModule = isObject(resource) && resource.type === 'module' && resources.get(file)?.isModule !== false
        resources.set(file, { out: builtPathOf(kind, name), isModule })
      }
    }
  }
  return resources
}

function nameOf(kind: ResourceKind, resource: Parameters<typeof localNameOf>[1], { file }: Part): string | undefined {
  try {
    return localNameOf(kind, resource)
  } catch (error) {
    throw toPenstockError(error, 'BAD_PATH', { file })
  }
}
