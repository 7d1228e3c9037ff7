import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import { createRequire, isBuiltin } from 'node:module'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import vm from 'node:vm'
import { PenstockError, toPenstockError } from '../contracts/error.js'
import { nameOf } from './cache.js'
import { explain } from './explain.js'
import { noteExports } from './exports.js'
import type { ModuleGraph } from './graph.js'
import { withPassedTypes } from './passed-types.js'
import { noteCopy, placeAt } from './places.js'
import { isLoadable, resolve, type Target } from './resolve.js'
import { bridge, type Handle, HANDLES, namesIn, rewrite } from './rewrite.js'
import { closeScratch, openScratch } from './scratch.js'
import { type Import, type Source } from './source.js'
import type { OnFile } from './tsconfig.js'

/** What a module exports. */
export type Exports = Record<string, unknown>

/** One call's files in the scratch folder. */
interface Staging {
  folder: string
  onFile: OnFile
  /** The modules that were written, by their paths in that folder. */
  staged: Map<string, Source>
}

const ownRequire = createRequire(import.meta.url)

/**
 * Runs the modules of a graph. Node never forgets a module, so each gets a name that follows from its code, from all that
 * it imports, and from the generation: under one name it runs once, and under a new name it runs again.
 */
export class ModuleRunner {
  readonly #graph: ModuleGraph
  readonly #generation: string
  readonly #names = new Map<string, string>()

  constructor(graph: ModuleGraph, generation: string) {
    this.#graph = graph
    this.#generation = generation
  }

  /** What `import()` gives for a target. */
  async import(target: Target, onFile: OnFile): Promise<Exports> {
    if (target.kind !== 'project') return import(target.url)
    const source = this.#source(target, onFile)
    if (!source.isModule) return namespaceOf(this.#handleOf(source, onFile).run())
    const staging: Staging = { folder: openScratch(), onFile, staged: new Map() }
    try {
      return await import(pathToFileURL(this.#stage(source, staging)).href)
    } catch (error) {
      throw explain(error, staging.staged)
    } finally {
      closeScratch()
    }
  }

  /** What `require()` gives for a target. */
  require(target: Target, onFile: OnFile): unknown {
    if (target.kind !== 'project') return ownRequire(target.file ?? target.url)
    const source = this.#source(target, onFile)
    if (!source.isModule) return this.#handleOf(source, onFile).run()
    const staging: Staging = { folder: openScratch(), onFile, staged: new Map() }
    try {
      return ownRequire(this.#stage(source, staging))
    } catch (error) {
      throw explain(error, staging.staged)
    } finally {
      closeScratch()
    }
  }

  #source({ file }: Target, onFile: OnFile): Source {
    this.#graph.reachable(file as string, onFile)
    return this.#graph.source(file as string)
  }

  #nameOf({ file }: Source): string {
    let name = this.#names.get(file)
    if (name === undefined) {
      const sources = [...this.#graph.reachable(file).values()]
      // What such a module goes on to import may have changed.
      const digests = sources.map((source) => (source?.hasComputedImports ? randomUUID() : source?.digest))
      name = nameOf(this.#generation + digests.join())
      this.#names.set(file, name)
    }
    return name
  }

  /** Writes an ES module and all that it imports by statements to the scratch folder, and gives its path there. */
  #stage(source: Source, staging: Staging): string {
    const name = this.#nameOf(source)
    const copy = path.join(staging.folder, `${name}.mjs`)
    if (staging.staged.has(copy)) return copy
    staging.staged.set(copy, source)
    noteCopy(copy, source.file)
    this.#handleOf(source, staging.onFile)
    writeOnce(
      copy,
      rewrite(source, name, (request) => this.#urlOf(request, source, staging)),
    )
    return copy
  }

  #urlOf(request: Import, importer: Source, staging: Staging): string {
    const target = checkedTarget(request, importer)
    if (target.kind !== 'project') return target.url
    const source = this.#graph.source(target.file as string)
    if (source.isModule) {
      const url = pathToFileURL(this.#stage(source, staging)).href
      const between = withPassedTypes(importer, request, url, this.#graph)
      return between === undefined ? url : stageBridge(between, 'mjs', source, staging)
    }
    this.#handleOf(source, staging.onFile)
    return stageBridge(bridge(source, this.#nameOf(source), namesIn(importer, request)), 'cjs', source, staging)
  }

  #handleOf(source: Source, onFile: OnFile): Handle {
    const { file } = source
    const name = this.#nameOf(source)
    const url = pathToFileURL(file).href
    const resolveUrl = (specifier: string): string => {
      if (isBuiltin(specifier)) return specifier.replace(/^(node:)?/, 'node:')
      const isUrl = /^[./]/.test(specifier) || URL.canParse(specifier)
      return isUrl ? new URL(specifier, url).href : resolve(specifier, file, 'import', onFile).url
    }
    const table = handles()
    table[name] ??= {
      meta: { url, filename: file, dirname: path.dirname(file), resolve: resolveUrl },
      import: async (specifier) => this.import(resolveNow(String(specifier), file, 'import', onFile), onFile),
      finished: (exports) => noteExports(file, exports),
      run: this.#scriptOf(source, name, onFile),
    }
    return table[name]
  }

  /** A CommonJS module is run here, since Node would go by package.json, and would leave TypeScript and `require` as they are. */
  #scriptOf(source: Source, name: string, onFile: OnFile): () => unknown {
    const { file } = source
    let module: { exports: unknown; filename: string } | undefined
    return () => {
      if (module !== undefined) return module.exports
      const load = (specifier: string): unknown => this.require(resolveNow(specifier, file, 'require', onFile), onFile)
      const require = Object.assign(load, createRequire(file))
      const code = rewrite(source, name, ({ specifier }) => specifier)
      module = { exports: {}, filename: file }
      try {
        const scope = { exports: module.exports, module, require, __filename: file, __dirname: path.dirname(file) }
        vm.compileFunction(code, Object.keys(scope)).apply(module.exports, Object.values(scope))
      } catch (error) {
        module = undefined
        throw explain(error, new Map([[file, source]]))
      }
      return module.exports
    }
  }
}

function handles(): Record<string, Handle> {
  if (!Object.hasOwn(globalThis, HANDLES)) Object.defineProperty(globalThis, HANDLES, { value: {} })
  return Reflect.get(globalThis, HANDLES)
}

/** Writes a module through which `source` is imported, and gives its URL. */
function stageBridge(code: string, ending: string, source: Source, staging: Staging): string {
  const copy = path.join(staging.folder, `${nameOf(code)}.${ending}`)
  staging.staged.set(copy, source)
  writeOnce(copy, code)
  return pathToFileURL(copy).href
}

/** Another load may be reading the file. */
function writeOnce(file: string, code: string): void {
  if (!fs.existsSync(file)) fs.writeFileSync(file, code)
}

function checkedTarget(request: Import, importer: Source): Target {
  const { target, fault, specifier, token } = request
  const place = (): object => placeAt(importer, token?.start ?? 0)
  if (target === undefined) throw toPenstockError(fault, 'MODULE_IMPORT', place())
  if (target.file === undefined || isLoadable(target.file) || !path.extname(target.file)) return target
  const reason = `"${specifier}" is not JavaScript, TypeScript or JSON, so it cannot be imported. Read it with node:fs.`
  throw new PenstockError('MODULE_IMPORT', reason, place())
}

/** Code that tries an optional module tells a missing one by Node's own error. */
function resolveNow(specifier: string, from: string, method: 'import' | 'require', onFile: OnFile): Target {
  try {
    return resolve(specifier, from, method, onFile)
  } catch (cause) {
    const { reason } = toPenstockError(cause, 'MODULE_IMPORT')
    const code = method === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND'
    throw Object.assign(new Error(reason, { cause }), { code })
  }
}

/** A CommonJS module's exports as `import()` gives them. */
export function namespaceOf(exports: unknown): Exports {
  return { ...(typeof exports === 'string' ? {} : (exports as object)), default: exports }
}
