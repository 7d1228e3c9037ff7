import path from 'node:path'
import type * as Syntax from 'acorn'
import { lazy } from '../base/package.js'
import { isFile, projectPath } from '../base/paths.js'
import { messageOf, PenstockError } from '../contracts/error.js'
import { compile, languageOf } from '../loader/compile.js'
import { parseData } from '../read/data.js'
import type { Reading } from './convention.js'
import { Imported, moduleOf } from './literal-values.js'
import { readOptional } from './settings.js'

const acorn = lazy<typeof import('acorn')>('acorn')
const EXTENSIONS = ['.js', '.ts', '.mjs', '.mts', '.cjs', '.json']

/** The script that a path stands for, which may leave out the extension or `index`. */
export function findScript(stem: string, reading: Pick<Reading, 'watch'>): string | undefined {
  const typed = stem.replace(/\.(m?)js$/, '.$1ts')
  const whole = EXTENSIONS.includes(path.extname(stem)) ? [stem, typed] : []
  const candidates = [...whole, ...[stem, `${stem}/index`].flatMap((name) => EXTENSIONS.map((end) => name + end))]
  for (const file of candidates.map(projectPath)) {
    reading.watch(file)
    if (isFile(file)) return file
  }
  return undefined
}

function parse(text: string, file: string): Syntax.Program {
  const loader = languageOf(file)
  const code = loader ? compile(text, file, { loader }).code : text
  try {
    return acorn().parse(code, { ecmaVersion: 'latest', sourceType: 'module', allowReturnOutsideFunction: true })
  } catch (cause) {
    // Some tools allow JSX in any script. If that is not the reason, this reports the fault with its place.
    if (loader === undefined) return parse(compile(text, file, { loader: 'jsx' }).code, `${file}.ts`)
    throw new PenstockError('MODULE_SYNTAX', `${messageOf(cause)}. Correct the syntax.`, { file, cause })
  }
}

/**
 * What a config that is a program exports, as far as it is written out there or in the project's files that it imports.
 * The program is not run: whatever it would compute, or get from a package or the environment, is `undefined`.
 */
export function readLiterals(file: string, reading: Pick<Reading, 'watch'>): unknown {
  const modules = new Map<string, (name: string) => unknown>()

  function open(script: string): (name: string) => unknown {
    const text = readOptional(script, reading) ?? ''
    if (script.endsWith('.json')) {
      const data = parseData(text, script)
      return (name) => (name === 'default' ? data : (data as Record<string, unknown> | null)?.[name])
    }
    return moduleOf(parse(text, script), (specifier, name) => {
      if (!specifier.startsWith('.')) return new Imported(specifier)
      const found = findScript(path.join(script, '..', specifier), reading)
      return found === undefined ? undefined : exportOf(found, name)
    })
  }

  function exportOf(script: string, name: string): unknown {
    if (!modules.has(script)) modules.set(script, open(script))
    return modules.get(script)?.(name)
  }

  const exported = exportOf(file, 'default')
  return typeof exported === 'function' ? exported() : exported
}
