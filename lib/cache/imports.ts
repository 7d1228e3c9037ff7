import fs from 'node:fs'
import { createRequire, isBuiltin } from 'node:module'
import path from 'node:path'

const NAMED = /\b(?:from|import|(?:import|require)\s*\()\s*(['"`])([^'"`\n]+)\1/g
const COMPUTED = /\b(?:import|require)\s*\((?!\s*(?:'[^'\n]*'|"[^"\n]*"|`[^`$]*`)\s*[,)])/
const SCRIPT = /\.[cm]?[jt]sx?$|^[^.]*$/
const ENDINGS = ['', '.ts', '.js', '.mjs', '.cjs', '.json', '/index.ts', '/index.js']

/**
 * A module and all that it imports, as absolute paths, less installed packages, which the lock file stands for. It reads
 * the text, so an import in a comment counts too. `complete` is false if a module's name is computed.
 */
export function localImports(entry: string): { files: string[]; complete: boolean } {
  const start = firstFile(ENDINGS.map((ending) => path.resolve(entry) + ending))
  const files = new Set(start === undefined ? [] : [start])
  let complete = start !== undefined
  for (const file of files) {
    if (!SCRIPT.test(path.basename(file))) continue
    const text = fs.readFileSync(file, 'utf8')
    if (COMPUTED.test(text)) complete = false
    for (const match of text.matchAll(NAMED)) {
      const found = resolve(match[2] as string, file)
      if (found !== undefined && !found.split(path.sep).includes('node_modules')) files.add(found)
    }
  }
  return { files: [...files], complete }
}

function resolve(specifier: string, from: string): string | undefined {
  if (isBuiltin(specifier) || /^penstock(\/|$)/.test(specifier)) return undefined
  if (specifier.startsWith('.') || path.isAbsolute(specifier)) {
    const base = path.resolve(path.dirname(from), specifier.replace(/\?.*/, ''))
    return firstFile([base, base.replace(/js(x?)$/, 'ts$1'), ...ENDINGS.map((ending) => base + ending)])
  }
  try {
    return createRequire(from).resolve(specifier)
  } catch {
    // It is prose after the word "from", or a package that only `import` can find.
    return undefined
  }
}

function firstFile(candidates: string[]): string | undefined {
  const found = candidates.find((file) => fs.existsSync(file) && fs.statSync(file).isFile())
  return found === undefined ? undefined : fs.realpathSync(found)
}
