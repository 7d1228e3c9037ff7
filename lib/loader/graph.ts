import { codeOf } from '../contracts/error.js'
import { packageOf, withDependencies } from './packages.js'
import { isStatic, readSource, type Source } from './source.js'
import type { OnFile } from './tsconfig.js'

/** All that a module needs. Paths are absolute. */
export interface Imports {
  /** The module, and the files outside `node_modules` that it imports, directly or not. */
  files: string[]
  /** The folders of the installed packages that those import, and of their dependencies. */
  packages: string[]
  /** `false` if the name of some import is computed, or cannot be found, so that there may be more. */
  complete: boolean
}

/** A module that has been read, or the reason why it could not be, and each file that this took a look at. */
interface Reading {
  source?: Source
  fault?: unknown
  looked: Set<string>
}

/** A program that runs with an import that we can't find has a loader of its own. */
function isUnderstood(source: Source | undefined): boolean {
  if (source === undefined || source.hasComputedImports) return false
  return source.imports.filter(isStatic).every(({ target }) => target !== undefined)
}

/** The project's modules and their imports. Each file is read once, so a graph is good for one build. */
export class ModuleGraph {
  readonly #readings = new Map<string, Reading>()

  /** A module's source. Throws if it cannot be read or compiled. */
  source(file: string): Source {
    const { source, fault } = this.#read(file)
    if (source === undefined) throw fault
    return source
  }

  /** Every module that can be reached from a file, by its path. One that cannot be read has no source. */
  reachable(entry: string, onFile?: OnFile): Map<string, Source | undefined> {
    const found = new Map<string, Source | undefined>([[entry, undefined]])
    for (const file of found.keys()) {
      const { source } = this.#read(file, onFile)
      found.set(file, source)
      for (const { target } of source?.imports ?? []) {
        const isLocal = target?.kind === 'project' || target?.kind === 'linked'
        if (isLocal && !found.has(target.file as string)) found.set(target.file as string, undefined)
      }
    }
    return found
  }

  /** See `ProjectModules.importsOf`. */
  importsOf(entry: string): Imports {
    const reachable = this.reachable(entry)
    const sources = [...reachable.values()]
    const targets = sources.flatMap((source) => source?.imports ?? []).map(({ target }) => target)
    const installed = targets.flatMap((target) => (target?.kind === 'installed' ? (target.file as string) : []))
    return {
      files: [...reachable.keys()],
      packages: withDependencies(installed.flatMap((file) => packageOf(file) ?? [])),
      complete: sources.every(isUnderstood),
    }
  }

  #read(file: string, onFile?: OnFile): Reading {
    const known = this.#readings.get(file)
    if (known !== undefined) {
      if (onFile) for (const looked of known.looked) onFile(looked)
      return known
    }
    const reading: Reading = { looked: new Set() }
    this.#readings.set(file, reading)
    try {
      reading.source = readSource(file, (looked) => {
        reading.looked.add(looked)
        onFile?.(looked)
      })
    } catch (error) {
      if (codeOf(error) === undefined) throw error
      reading.fault = error
    }
    return reading
  }
}
