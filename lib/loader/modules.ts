import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import { isBuiltin } from 'node:module'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { isModuleNamespaceObject } from 'node:util/types'
import vm from 'node:vm'
import { isFile, projectPath } from '../base/paths.js'
import { type PenstockError, toPenstockError } from '../contracts/error.js'
import { compile } from './compile.js'
import { type Imports, ModuleGraph } from './graph.js'
import { packageOf, withDependencies } from './packages.js'
import { placeOfError, trailerOf } from './places.js'
import { resolve, type Target, targetOf } from './resolve.js'
import { type Exports, ModuleRunner, namespaceOf } from './runner.js'
import type { OnFile } from './tsconfig.js'

let generation = randomUUID()

/** Makes each module run again when a later `ProjectModules` loads it. */
export function forgetModules(): void {
  generation = randomUUID()
}

/**
 * Loads modules of the project: TypeScript, JSX, ES modules, CommonJS and JSON. It reads each file once, so make one for
 * each build. A module runs once in a thread, and again whenever it or something that it imports has changed.
 */
export class ProjectModules {
  readonly #graph = new ModuleGraph()
  readonly #runner: ModuleRunner
  readonly #required = new Map<string, { exports: Exports; inputs: Set<string> }>()

  /** With `fresh`, modules run again even if they have not changed. */
  constructor({ fresh = false }: { fresh?: boolean | undefined } = {}) {
    this.#runner = new ModuleRunner(this.#graph, fresh ? randomUUID() : generation)
  }

  /**
   * Gives a module's exports. `onFile`, which is usually `context.depend`, is told of each file that is read or looked
   * for, and of the folder of each package that is imported. A failure is a `PenstockError` with the source's line.
   */
  async import(file: string, onFile?: OnFile): Promise<Exports> {
    try {
      return await this.#runner.import(this.#prepare(file, onFile), onFile ?? ignore)
    } catch (error) {
      throw failure(error, file)
    }
  }

  /** The same as `import`, but at once, so the module cannot use top-level `await`. Asking again costs little. */
  require(file: string, onFile?: OnFile): Exports {
    const known = this.#required.get(file)
    if (known !== undefined) {
      if (onFile) for (const input of known.inputs) onFile(input)
      return known.exports
    }
    const inputs = new Set<string>()
    const record = (input: string): void => {
      inputs.add(input)
      onFile?.(input)
    }
    try {
      const target = this.#prepare(file, record)
      const loaded = this.#runner.require(target, record)
      const exports = isModuleNamespaceObject(loaded) ? (loaded as Exports) : namespaceOf(loaded)
      this.#required.set(file, { exports, inputs })
      return exports
    } catch (error) {
      throw failure(error, file)
    }
  }

  /**
   * Finds what an import in the file `from` means, and gives its absolute path, or the name of one of Node's modules.
   * `import` and `require` take either.
   */
  resolve(specifier: string, from: string, onFile?: OnFile): string {
    const { file, url } = resolve(specifier, path.resolve(from), 'import', onFile ?? ignore)
    return file ?? url
  }

  /**
   * Runs TSX that was made from a file, such as the code in a page, and gives its exports. It runs at each call, and sees
   * the members of `scope` as variables. Its imports call `scope.require`. Keep its lines where they are in the file, so
   * that `placeOfError` is right.
   */
  run(file: string, text: string, scope: { require(specifier: string): unknown }): Exports {
    const absolute = path.resolve(file)
    const define = { 'import.meta.url': JSON.stringify(pathToFileURL(absolute).href) }
    const compiled = compile(text, absolute, { loader: 'tsx', format: 'cjs', define })
    const code = `'use strict';${compiled.code}${trailerOf({ file: absolute, ...compiled })}`
    const module = { exports: {} }
    vm.compileFunction(code, ['module', 'exports'], { contextExtensions: [scope] })(module, module.exports)
    return module.exports
  }

  /** Lists all that a module imports, without running it. */
  importsOf(file: string): Imports {
    return this.#graph.importsOf(realPathOf(file))
  }

  #prepare(file: string, onFile: OnFile | undefined): Target {
    if (isBuiltin(file)) return { url: file, kind: 'ours' }
    onFile?.(path.resolve(file))
    const real = realPathOf(file)
    const target = targetOf(real)
    if (onFile === undefined || target.kind === 'ours') return target
    if (target.kind === 'installed') {
      for (const folder of withDependencies([packageOf(real) ?? real])) onFile(folder)
    } else {
      this.#graph.reachable(real, onFile)
      for (const folder of this.#graph.importsOf(real).packages) onFile(folder)
    }
    return target
  }
}

function ignore(): void {}

function realPathOf(file: string): string {
  return isFile(file) ? fs.realpathSync(path.resolve(file)) : path.resolve(file)
}

function failure(error: unknown, file: string): PenstockError {
  // Node keeps a module's failure, whose cause may be gone by the next build.
  forgetModules()
  return toPenstockError(error, 'MODULE_FAILED', placeOfError(error) ?? { file: projectPath(file) })
}
