import fs from 'node:fs'
import Module, { createRequire, isBuiltin } from 'node:module'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import vm from 'node:vm'
import { codeOf, messageOf, PenstockError } from '../contracts/error.js'
import { packageFile } from '../base/package.js'
import { isFile, projectPath } from '../base/paths.js'
import { parseData } from '../read/data.js'
import { decode } from '../read/decode.js'
import { CompileCache } from './cache.js'
import type { Compiled } from './compile.js'

type Exports = Record<string, unknown>
type Import = (specifier: string, options?: object) => Promise<Exports>

const OURS = /^penstock(\/|$)/
const SCRIPT = /\.([cm]?[jt]s|json)$/
const ENDINGS = ['.ts', '.js', '.mjs', '.json', '/index.ts', '/index.js']
const ownRequire = createRequire(import.meta.url)

/**
 * Runs a config and the project's own modules that it imports, and leaves packages to Node. Unlike Node's loader it
 * reads TypeScript, needs no package.json, and forgets: a new instance runs every module afresh. Node's loader hooks
 * could do the same, but they cost a thread, and a round trip to it for each import in the process.
 */
export class LocalModules {
  readonly cache = new CompileCache()
  #modules = new Map<string, { exports: unknown; isModule: boolean }>()
  #onFile: (file: string) => void

  /** `onFile` is called just before a file is read or looked for. */
  constructor(onFile: (file: string) => void) {
    this.#onFile = onFile
  }

  /** The exports of a module, by its absolute path. */
  async import(file: string): Promise<Exports> {
    if (!this.#modules.has(file)) {
      const compiled = this.#compile(file)
      if (compiled.isModule) await this.#runModule(file, compiled)
      else this.#runScript(file, compiled)
    }
    const { exports, isModule } = this.#modules.get(file) as { exports: Exports; isModule: boolean }
    return isModule ? exports : namespaceOf({ ...(typeof exports === 'string' ? {} : exports), default: exports })
  }

  #compile(file: string): Compiled {
    this.#onFile(file)
    const { text } = decode(fs.readFileSync(file), projectPath(file))
    if (!file.endsWith('.json')) return this.cache.compile(text, projectPath(file))
    const json = JSON.stringify(parseData(text, projectPath(file)))
    return { digest: '', code: `module.exports = JSON.parse(${JSON.stringify(json)})`, imports: [], isModule: false }
  }

  async #runModule(file: string, { code, imports }: Compiled): Promise<void> {
    const exports = Object.defineProperty({}, '__esModule', { value: true })
    this.#modules.set(file, { exports, isModule: true })
    const load = this.#importerFor(file)
    const imported = new Map<string, Exports>()
    for (const specifier of imports) {
      const loaded = await load(specifier).catch((error: unknown) => {
        throw placeImportError(error, file, code, specifier)
      })
      imported.set(specifier, loaded)
    }
    const scope = {
      exports,
      $whole: (specifier: string) => imported.get(specifier),
      $named: (specifier: string) => requireNames(imported.get(specifier) as Exports, specifier),
    }
    await this.#evaluate(file, 'async function', code, scope)
  }

  #runScript(file: string, { code }: Compiled): void {
    const module = { exports: {}, isModule: false }
    this.#modules.set(file, module)
    const native = createRequire(file)
    const require = (specifier: string): unknown => {
      const local = this.#resolve(specifier, file)
      if (local === undefined) return native(OURS.test(specifier) ? resolveOurs(specifier, file) : specifier)
      if (!this.#modules.has(local)) {
        const compiled = this.#compile(local)
        if (compiled.isModule) return native(local)
        this.#runScript(local, compiled)
      }
      return this.#modules.get(local)?.exports
    }
    const names = { __filename: file, __dirname: path.dirname(file), require: Object.assign(require, native) }
    this.#evaluate(file, 'function', code, { exports: module.exports, module, ...names })
  }

  #evaluate(file: string, kind: string, code: string, scope: { exports: object } & Exports): unknown {
    const url = pathToFileURL(file).href
    const resolve = (specifier: string): string =>
      isBuiltin(specifier) || specifier.startsWith('.')
        ? new URL(specifier.replace(/^(?!node:|\.)/, 'node:'), url).href
        : pathToFileURL(createRequire(file).resolve(specifier)).href
    const $meta = { url, filename: file, dirname: path.dirname(file), resolve }
    const all = { ...scope, $meta, $import: this.#importerFor(file) }
    const source = `(${kind} (${Object.keys(all).join()}) {${code}\n})`
    const run = vm.runInThisContext(source, { filename: file }) as (...values: unknown[]) => unknown
    return run.apply(scope.exports, Object.values(all))
  }

  #importerFor(from: string): Import {
    return async (given) => {
      const specifier = String(given)
      const local = this.#resolve(specifier, from)
      if (local !== undefined) return this.import(local)
      const target = OURS.test(specifier) ? pathToFileURL(resolveOurs(specifier, from)).href : specifier
      const options = specifier.endsWith('.json') ? { with: { type: 'json' } } : undefined
      return namespaceOf(await nativeImportFrom(from)(target, options))
    }
  }

  /** The project's own file that a specifier names, or `undefined` if it is one for Node to load or to refuse. */
  #resolve(specifier: string, from: string): string | undefined {
    const written = specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier
    if (!/^\.\.?(\/|$)/.test(written) && !path.isAbsolute(written)) return undefined
    const exact = path.resolve(path.dirname(from), written)
    for (const file of [exact, exact.replace(/\.([cm]?)js$/, '.$1ts'), ...ENDINGS.map((end) => exact + end)]) {
      if (!SCRIPT.test(file)) continue
      this.#onFile(path.normalize(file))
      if (!isFile(file)) continue
      const real = fs.realpathSync(file)
      const isPackage = projectPath(real).split('/').includes('node_modules') || real.startsWith(packageFile('/'))
      return isPackage ? undefined : real
    }
    return undefined
  }
}

/** The project's own copy of Penstock if it has one, or else the copy that is running. */
function resolveOurs(specifier: string, from: string): string {
  try {
    return createRequire(from).resolve(specifier)
  } catch (error) {
    if (codeOf(error) !== 'MODULE_NOT_FOUND') throw error
    return ownRequire.resolve(specifier)
  }
}

/** `import()` as it works in `file`. Node's public ways to choose the parent all need a flag or print a warning. */
function nativeImportFrom(file: string): Import {
  const module = new Module(file) as Module & { _compile(code: string, file: string): void }
  module._compile('module.exports = (specifier, options) => import(specifier, options)', `${file}.cjs`)
  return module.exports as Import
}

function namespaceOf(exports: Exports): Exports {
  const namespace = Object.defineProperty({}, '__esModule', { value: true })
  for (const name of Object.keys(exports).filter((name) => name !== '__esModule')) {
    Object.defineProperty(namespace, name, { enumerable: true, get: () => exports[name] })
  }
  return namespace
}

function requireNames(exports: Exports, specifier: string): Exports {
  function get(target: Exports, name: string): unknown {
    if (name in target) return target[name]
    const error = new SyntaxError(`"${specifier}" has no export named "${name}". Check the spelling of the import.`)
    Error.captureStackTrace(error, get)
    throw error
  }
  return new Proxy(exports, { get })
}

function placeImportError(error: unknown, file: string, code: string, specifier: string): unknown {
  if (!/^ERR_(MODULE_NOT_FOUND|PACKAGE_|UNSUPPORTED_|UNKNOWN_FILE)/.test(codeOf(error) ?? '')) return error
  const line = code.split('\n').findIndex((text) => text.includes(`(${JSON.stringify(specifier)})`)) + 1
  const message = messageOf(error)
  const cure = /^[./]/.test(specifier)
    ? 'Correct the path, or add the file.'
    : 'Check the name, or install the package and run the command again.'
  const isMissing = codeOf(error) === 'ERR_MODULE_NOT_FOUND' && message.includes(`${file}.cjs`)
  const reason = isMissing ? `Can't find "${specifier}". ${cure}` : message.replaceAll(`${file}.cjs`, projectPath(file))
  return new PenstockError('CONFIG_IMPORT', reason, { file: projectPath(file), line, cause: error })
}
