import fs from 'node:fs'
import { createRequire, isBuiltin } from 'node:module'
import path from 'node:path'
import { unescape } from 'node:querystring'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { lazy, packageFile } from '../base/package.js'
import { isFile, isInside, projectPath } from '../base/paths.js'
import { codeOf, messageOf, PenstockError } from '../contracts/error.js'
import { languageOf } from './compile.js'
import { findTsconfig, mappedPaths, type OnFile } from './tsconfig.js'

/** What a specifier leads to. */
export interface Target {
  /** What Node is given to import it. */
  url: string
  /** Its real path, if it is a file. */
  file?: string
  /**
   * `project`: we compile and load it. The others are left to Node: `installed` is in `node_modules`, `linked` is a file
   * elsewhere, and `ours` is part of Node or Penstock.
   */
  kind: 'project' | 'installed' | 'linked' | 'ours'
}

/** Which of a package's conditions apply. */
export type Method = 'import' | 'require'

const ENDINGS = ['.ts', '.js', '.mjs', '.json', '.tsx', '.jsx', '/index.ts', '/index.js', '/index.tsx', '/index.jsx']
const LOADABLE = /\.([cm]?[jt]s|[jt]sx|json)$/i
const NOT_FOUND = /^(ERR_)?MODULE_NOT_FOUND$/
const REACT: Record<string, string> = {
  react: 'preact/compat',
  'react-dom': 'preact/compat',
  'react/jsx-runtime': 'preact/compat/jsx-runtime',
}
const importResolver = lazy<typeof import('import-meta-resolve')>('import-meta-resolve')
const ownFile = fileURLToPath(import.meta.url)

/** Finds a module as Node does, and else as TypeScript does. Throws `MODULE_IMPORT`, with no place, if neither can. */
export function resolve(specifier: string, from: string, method: Method, onFile: OnFile): Target {
  if (isBuiltin(specifier) || /^(data|https?):/.test(specifier)) return { url: specifier, kind: 'ours' }
  if (/^penstock(\/|$)/.test(specifier)) return resolvePenstock(specifier, from)
  if (/^preact(\/|$)/.test(specifier)) return resolvePreact(specifier, from, method)
  if (/^(\.\.?([/\\]|$)|file:)/.test(specifier) || path.isAbsolute(specifier))
    return resolvePath(specifier, from, onFile)
  try {
    const file = findPackage(specifier, from, method)
    return targetOf(file, specifier.startsWith('#') ? kindOf(file) : kindOfPackage(file))
  } catch (cause) {
    if (codeOf(cause) === undefined) throw cause
    const aliased = resolveAlias(specifier, from, onFile)
    if (aliased !== undefined) return aliased
    const cure = 'Check the name, or install the package and run the command again.'
    const reason = NOT_FOUND.test(codeOf(cause) ?? '') ? `Can't find "${specifier}". ${cure}` : messageOf(cause)
    throw new PenstockError('MODULE_IMPORT', reason.replaceAll(from, projectPath(from)), { cause })
  }
}

/** The target for a file of the project, by its absolute path. */
export function targetOf(file: string, kind: Target['kind'] = kindOf(file)): Target {
  return { url: pathToFileURL(file).href, file, kind }
}

/** Whether we can read a file as a module. */
export function isLoadable(file: string): boolean {
  return LOADABLE.test(file)
}

function resolvePath(specifier: string, from: string, onFile: OnFile): Target {
  const [, name = '', query = ''] = /^(.*?)(\?.*)?$/s.exec(specifier) ?? []
  const written = name.startsWith('file:') ? fileURLToPath(name) : name
  const paths = new Set([written, unescape(written)].map((each) => path.resolve(path.dirname(from), each)))
  const file = firstFile([...paths], onFile)
  if (file === undefined) {
    throw new PenstockError('MODULE_IMPORT', `Can't find "${specifier}". Correct the path, or add the file.`)
  }
  // A query asks Node for an instance of its own.
  return query === '' ? targetOf(file) : { url: pathToFileURL(file).href + query, file, kind: 'linked' }
}

function resolveAlias(specifier: string, from: string, onFile: OnFile): Target | undefined {
  if (Object.hasOwn(REACT, specifier)) return resolve(REACT[specifier] as string, from, 'import', onFile)
  const file = firstFile(mappedPaths(findTsconfig(path.dirname(from), onFile), specifier), onFile)
  return file === undefined ? undefined : targetOf(file)
}

function firstFile(paths: string[], onFile: OnFile): string | undefined {
  for (const exact of paths) {
    const typed = [exact.replace(/\.([cm]?)js$/, '.$1ts'), exact.replace(/\.jsx?$/, '.tsx')]
    for (const file of new Set([exact, ...typed, ...ENDINGS.map((ending) => path.normalize(exact + ending))])) {
      if (isLoadable(file) || isFile(file)) onFile(file)
      if (isFile(file)) return fs.realpathSync(file)
    }
  }
  return undefined
}

/** The project's own copy of Penstock if it has one, or else the copy that is running. */
function resolvePenstock(specifier: string, from: string): Target {
  for (const parent of [from, ownFile]) {
    try {
      return targetOf(createRequire(parent).resolve(specifier), 'ours')
    } catch (error) {
      if (codeOf(error) === undefined) throw error
    }
  }
  throw new PenstockError('MODULE_IMPORT', `Penstock has no entry "${specifier}". Check the name.`)
}

/** The project's own Preact if it has one, or else ours. */
function resolvePreact(specifier: string, from: string, method: Method): Target {
  const [theirs, ours] = [from, ownFile].map((parent) => {
    try {
      return findPackage(specifier, parent, method)
    } catch (error) {
      if (codeOf(error) === undefined) throw error
      return undefined
    }
  })
  if (theirs !== undefined && theirs !== ours) return targetOf(theirs, kindOfPackage(theirs))
  if (ours !== undefined) return targetOf(ours, 'ours')
  throw new PenstockError('MODULE_IMPORT', `Preact has no entry "${specifier}". Check the name.`)
}

function findPackage(specifier: string, from: string, method: Method): string {
  if (method === 'require') return createRequire(from).resolve(specifier)
  try {
    const conditions = new Set(['node', 'import', 'module-sync', 'node-addons'])
    return fileURLToPath(importResolver().moduleResolve(specifier, pathToFileURL(from), conditions))
  } catch (error) {
    // `require` also knows package managers that keep no node_modules, and paths that lack their ending.
    if (!/^ERR_(MODULE_NOT_FOUND|UNSUPPORTED_DIR)/.test(codeOf(error) ?? '')) throw error
    return createRequire(from).resolve(specifier)
  }
}

function kindOf(file: string): Target['kind'] {
  if (isInside(packageFile(''), file)) return 'ours'
  if (languageOf(file) !== undefined || file.endsWith('.json')) return 'project'
  if (projectPath(file).split('/').includes('node_modules')) return 'installed'
  return isLoadable(file) || path.extname(file) === '' ? 'project' : 'linked'
}

/** A package of a workspace may also be imported by installed ones, so it must be Node's one instance. */
function kindOfPackage(file: string): Target['kind'] {
  const kind = kindOf(file)
  return kind === 'project' && /\.[cm]?js$/.test(file) ? 'linked' : kind
}
