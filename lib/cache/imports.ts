import fs from 'node:fs'
import { createRequire, isBuiltin } from 'node:module'
import path from 'node:path'
import { unescape } from 'node:querystring'
import { isFile } from '../base/paths.js'

const NAMED = /\b(?:from|import|(?:import|require)\s*\()\s*(['"`])([^'"`\n]+)\1/g
const COMPUTED = /\b(?:import|require)\s*\((?!\s*(?:'[^'\n]*'|"[^"\n]*"|`[^`$]*`)\s*[,)])/
const SCRIPT = /\.[cm]?[jt]sx?$|^[^.]*$/
const HIDDEN = Symbol('a local module that we cannot find')
const ENDINGS = ['', '.ts', '.js', '.mjs', '.cjs', '.json', '/index.ts', '/index.js']

/**
 * A module and all that it imports, as absolute paths, less installed packages, which the lock file stands for. It reads
 * the text, so an import in a comment counts too. `complete` is false if a module's name is computed, or its file cannot be found.
 */
export function localImports(entry: string): { files: string[]; complete: boolean } {
  const start = firstFile(ENDINGS.map((ending) => path.resolve(entry) + ending))
  const files = new Set(start === undefined ? [] : [start])
  let complete = start !== undefined
  for (const file of files) {
    if (!SCRIPT.test(path.basename(file))) continue
    const text = fs.readFileSync(file, 'utf8')
    if (COMPUTED.test(text) || /createRequire\([^)]*\)\(/.test(text)) complete = false
    for (const match of text.matchAll(NAMED)) {
      const found = resolve(match[2] as string, file)
      if (found === HIDDEN) complete = false
      else if (found !== undefined && !isInstalled(found)) files.add(found)
    }
  }
  return { files: [...files], complete }
}

function isInstalled(file: string): boolean {
  return file.split(path.sep).includes('node_modules')
}

function resolve(specifier: string, from: string): string | typeof HIDDEN | undefined {
  if (isBuiltin(specifier) || /^penstock(\/|$)/.test(specifier)) return undefined
  if (/^(\.|\/|file:\/\/\/)/.test(specifier)) {
    const base = path.resolve(path.dirname(from), unescape(specifier.replace(/^file:\/\/|\?.*/g, '')))
    return firstFile([base, base.replace(/js(x?)$/, 'ts$1'), ...ENDINGS.map((ending) => base + ending)])
  }
  const require = createRequire(from)
  try {
    return require.resolve(specifier)
  } catch {
    // It is prose after the word "from", or something that only `import` can find.
    const name = /^(@[^/]*\/)?[^/]*/.exec(specifier)?.[0] ?? ''
    const manifest = firstFile((require.resolve.paths(name) ?? []).map((folder) => `${folder}/${name}/package.json`))
    return specifier.startsWith('#') || (manifest !== undefined && !isInstalled(manifest)) ? HIDDEN : undefined
  }
}

function firstFile(candidates: string[]): string | undefined {
  const found = candidates.find(isFile)
  return found === undefined ? undefined : fs.realpathSync(found)
}
