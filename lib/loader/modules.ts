import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { isModuleNamespaceObject } from 'node:util/types'
import { isFile, projectPath } from '../base/paths.js'
import { type PenstockError, toPenstockError } from '../contracts/error.js'
import { type Imports, ModuleGraph } from './graph.js'
import { placeOfError } from './places.js'
import { type Target, targetOf } from './resolve.js'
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

  /** Lists all that a module imports, without running it. */
  importsOf(file: string): Imports {
    return this.#graph.importsOf(realPathOf(file))
  }

  #prepare(file: string, onFile: OnFile | undefined): Target {
    onFile?.(path.resolve(file))
    const real = realPathOf(file)
    if (onFile) {
      this.#graph.reachable(real, onFile)
      for (const folder of this.#graph.importsOf(real).packages) onFile(folder)
    }
    return targetOf(real, real.split(path.sep).includes('node_modules') ? undefined : 'project')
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
