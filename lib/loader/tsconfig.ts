import { createRequire } from 'node:module'
import path from 'node:path'
import type { ParseError } from 'jsonc-parser'
import { lazy } from '../base/package.js'
import { isFile, projectPath } from '../base/paths.js'
import { codeOf, PenstockError } from '../contracts/error.js'
import { readText } from '../read/decode.js'
import { positionAt } from '../read/position.js'

/** Is told of a file just before it is read or looked for. */
export type OnFile = (file: string) => void

/** What a `tsconfig.json` says of finding and compiling modules. */
export interface Tsconfig {
  /** An absolute path. */
  baseUrl?: string
  paths?: Record<string, string[]>
  /** The folder of the file that holds `paths`. */
  pathsFolder?: string
  experimentalDecorators?: boolean
  jsxImportSource?: string
}

const jsonc = lazy<typeof import('jsonc-parser')>('jsonc-parser')

/** The options of the nearest `tsconfig.json` or `jsconfig.json` in a folder or above it. */
export function findTsconfig(folder: string, onFile: OnFile): Tsconfig {
  const isInProject = !projectPath(folder).startsWith('..')
  for (const name of ['tsconfig.json', 'jsconfig.json']) {
    const file = path.join(folder, name)
    if (isInProject) onFile(file)
    if (isFile(file)) return read(file, onFile, [])
  }
  return folder === path.dirname(folder) ? {} : findTsconfig(path.dirname(folder), onFile)
}

/** The paths that a specifier may stand for, by `paths` and `baseUrl`. The pattern with the longest start wins. */
export function mappedPaths({ paths = {}, baseUrl, pathsFolder = '' }: Tsconfig, specifier: string): string[] {
  let best = { length: -1, targets: [] as string[] }
  for (const [pattern, targets] of Object.entries(paths)) {
    const [start = '', end] = pattern.split('*')
    const matches = end === undefined ? specifier === start : specifier.startsWith(start) && specifier.endsWith(end)
    const length = end === undefined ? Infinity : start.length
    if (!matches || length <= best.length) continue
    const middle = specifier.slice(start.length, specifier.length - (end?.length ?? 0))
    best = { length, targets: [targets].flat().map((target) => String(target).replace('*', () => middle)) }
  }
  const mapped = best.targets.map((target) => path.resolve(baseUrl ?? pathsFolder, target))
  return baseUrl === undefined ? mapped : [...mapped, path.resolve(baseUrl, specifier)]
}

function read(file: string, onFile: OnFile, extenders: string[]): Tsconfig {
  onFile(file)
  const text = readText(projectPath(file))
  const errors: ParseError[] = []
  const parsed = jsonc().parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {}
  if (errors[0]) {
    const place = { file: projectPath(file), ...positionAt(text, errors[0].offset) }
    throw new PenstockError('MODULE_SYNTAX', 'This is not JSON. Check the commas, quotes and brackets.', place)
  }
  const options: Tsconfig = {}
  for (const name of [parsed.extends ?? []].flat()) {
    const base = findBase(String(name), file)
    if (base !== undefined && !extenders.includes(base))
      Object.assign(options, read(base, onFile, [...extenders, file]))
  }
  const own: Tsconfig = parsed.compilerOptions ?? {}
  Object.assign(options, own)
  if (own.baseUrl !== undefined) options.baseUrl = path.resolve(path.dirname(file), own.baseUrl)
  if (own.paths !== undefined) options.pathsFolder = path.dirname(file)
  return options
}

/** A project that came from another tool may extend a preset that is not installed, and that it does not need here. */
function findBase(name: string, from: string): string | undefined {
  for (const ending of ['', '.json', '/tsconfig.json']) {
    try {
      const found = createRequire(from).resolve(name + ending)
      if (found.endsWith('.json')) return found
    } catch (error) {
      if (codeOf(error) === undefined) throw error
    }
  }
  return undefined
}
