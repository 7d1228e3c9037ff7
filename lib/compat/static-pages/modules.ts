import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { lazy } from '../../base/package.js'
import { codeOf, PenstockError, toPenstockError } from '../../contracts/error.js'
import { isRecord } from '../../read/data.js'
import { printWarning } from '../../site/print-warning.js'

/** What `@static-pages/<name>` means when the project has not installed it. */
const OURS = /^(@static-pages|penstock\/static-pages)\/(core|file-reader|markdown-reader|yaml-reader|twig-writer)$/

function importTarget(target: unknown): unknown {
  return isRecord(target) ? importTarget(target['.'] ?? target.node ?? target.import ?? target.default) : target
}

/** `require` cannot find a package whose entry is for `import` alone, and `import` cannot search from the project. */
function resolveForImport(name: string, folders: string[]): string | undefined {
  const root = folders
    .map((folder) => path.join(folder, name))
    .find((folder) => fs.existsSync(`${folder}/package.json`))
  if (root === undefined) return undefined
  const target = importTarget(
    (JSON.parse(fs.readFileSync(`${root}/package.json`, 'utf8')) as { exports?: unknown }).exports,
  )
  return typeof target === 'string' ? path.join(root, target) : undefined
}

function resolve(name: string, require: NodeJS.Require): string | undefined {
  try {
    return require.resolve(name)
  } catch (error) {
    if (codeOf(error) === 'ERR_PACKAGE_PATH_NOT_EXPORTED')
      return resolveForImport(name, require.resolve.paths(name) ?? [])
    if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined
    throw error
  }
}

/** Loads a path from the working directory, or a package of the project or of `NODE_PATH`. */
async function load(name: string): Promise<unknown> {
  const require = createRequire(path.resolve('package.json'))
  const [, scope, short] = OURS.exec(name) ?? []
  const mayBeInstalled = scope !== 'penstock/static-pages'
  const file = mayBeInstalled ? (resolve(name, require) ?? resolve(path.resolve(name), require)) : undefined
  if (file === undefined) {
    if (short !== undefined) return lazy(`penstock/static-pages/${short}`)()
    throw new PenstockError('MISSING_MODULE', `The module "${name}" was not found. Install it, or check its path.`)
  }
  try {
    return require(file) as unknown
  } catch (error) {
    if (codeOf(error) !== 'ERR_REQUIRE_ASYNC_MODULE') throw toPenstockError(error, 'BAD_MODULE', { file: name })
    return import(pathToFileURL(file).href)
  }
}

/**
 * Loads what a config names: `'name'`, or `{ module, export }`, where the older configs say `import`. Without a name
 * for the export it takes `preferred` if the module has one, else the default export, else the module.
 */
export async function loadExport(reference: unknown, what: string, preferred?: string): Promise<unknown> {
  const fields = isRecord(reference) ? reference : { module: reference }
  if (typeof fields.module !== 'string' || fields.module === '') {
    throw new PenstockError('BAD_CONFIG', `${what} must name a module, by itself or as { module: name }.`)
  }
  const loaded = await load(fields.module)
  const exports = Object(loaded) as Record<string, unknown>
  const named = (fields.export ?? fields.import) as string | undefined
  const name = named ?? preferred ?? 'default'
  const found = exports[name] ?? (Object(exports.default) as Record<string, unknown>)[name]
  if (found === undefined && named !== undefined && named !== 'default' && named !== preferred) {
    printWarning({
      code: 'MISSING_EXPORT',
      message: `There is no export "${named}", so the default is used.`,
      file: fields.module,
    })
  }
  return found ?? exports.default ?? loaded
}
