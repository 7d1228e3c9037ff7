import { SourceMap } from 'node:module'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { projectPath } from '../base/paths.js'
import type { Place } from '../contracts/error.js'
import { positionAt } from '../read/position.js'

/** Code that is about to run, and its source map if it was compiled. */
interface Code {
  file: string
  code: string
  map?: string | undefined
}

/** Marks the places in a stack whose lines are those of compiled code. */
const COMPILED = '?compiled'
const FRAME = /at (?:async )?(?:.*?\()?((?:file:\/\/|[A-Za-z]:\\|\/).*?)(\?compiled)?:(\d+):(\d+)\)?$/gm
const maps = new Map<string, string | undefined>()
const originals = new Map<string, string>()

/** Tells which module a copy is of. Bun's stacks name the copy, whatever its comments say. */
export function noteCopy(copy: string, file: string): void {
  originals.set(copy, file)
}

/** The comments that give a module its own name in stacks, and its source map to Node and to debuggers. */
export function trailerOf({ file, map }: Code): string {
  maps.set(file, map)
  const url = pathToFileURL(file).href
  if (map === undefined) return `\n//# sourceURL=${url}\n`
  const inline = Buffer.from(JSON.stringify({ ...JSON.parse(map), sources: [url] })).toString('base64')
  return `\n//# sourceURL=${url}${COMPILED}\n//# sourceMappingURL=data:application/json;base64,${inline}\n`
}

/** The innermost line in an error's stack that is in a module which `ProjectModules` loaded. */
export function placeOfError(error: unknown): Place | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : ''
  for (const [, location = '', isCompiled, line, column] of stack.matchAll(FRAME)) {
    const named = location.startsWith('file:') ? fileURLToPath(location) : location
    const file = originals.get(named) ?? named
    if (!maps.has(file)) continue
    const map = isCompiled || file !== named ? maps.get(file) : undefined
    return { file: projectPath(file), line: sourceLine(map, Number(line), Number(column)) }
  }
  return undefined
}

/** The source's line for an offset in a module's code. */
export function placeAt({ file, code, map }: Code, offset: number): Place {
  const { line, column } = positionAt(code, offset)
  return { file: projectPath(file), line: sourceLine(map, line, column) }
}

function sourceLine(map: string | undefined, line: number, column: number): number {
  if (map === undefined) return line
  const entry = new SourceMap(JSON.parse(map)).findEntry(line - 1, column - 1)
  return 'originalLine' in entry ? entry.originalLine + 1 : line
}
