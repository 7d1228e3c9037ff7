import path from 'node:path'
import { digestOf } from '../base/digest.js'
import { isFile, projectPath } from '../base/paths.js'
import type { Inputs } from '../cache/inputs.js'
import { changedSince } from '../cache/key.js'
import { ProjectModules } from '../loader/modules.js'
import type { KitDefinition } from './definition.js'

const kitIds = new WeakMap<object, string>()

/** The config or the program that made a kit, with all that it imports. */
export interface UserCode {
  files: readonly string[]
  /** The folders of its packages. */
  packages: readonly string[]
  /** An id of this kit alone, if the files don't tell what code it runs: they changed meanwhile, or cannot be listed. */
  doubt: string | undefined
}

/** The program that was started, which may have been named without its ending. */
function mainScript(): string {
  const given = path.resolve(process.argv[1] ?? '')
  return [given, `${given}.js`, path.join(given, 'index.js')].find(isFile) ?? given
}

function manifestsOf(packages: readonly string[]): string[] {
  return packages.map((folder) => path.join(folder, 'package.json'))
}

/** Finds the user's code. */
export function userCodeOf({ origin, initial }: KitDefinition): UserCode {
  const { files, packages, complete } = new ProjectModules().importsOf(origin?.config ?? mainScript())
  const isKnown = complete && !changedSince([...files, ...manifestsOf(packages)], performance.timeOrigin)
  if (isKnown) return { files, packages, doubt: undefined }
  if (!kitIds.has(initial)) kitIds.set(initial, crypto.randomUUID())
  return { files, packages, doubt: kitIds.get(initial) }
}

/** Text that differs whenever the user's code does, or the version of a package that it imports. */
export function userCodeDigest(definition: KitDefinition, inputs: Inputs): string {
  const { files, packages, doubt } = userCodeOf(definition)
  const digests = [...files, ...manifestsOf(packages)].map((file) => inputs.dependency(projectPath(file)))
  return digestOf([...digests, doubt].join())
}
