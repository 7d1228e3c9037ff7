import fs from 'node:fs'
import path from 'node:path'
import type { Export, Import as Token } from 'es-module-lexer'
import type { TransformOptions } from 'esbuild'
import { digestOf } from '../base/digest.js'
import { lazy } from '../base/package.js'
import { projectPath } from '../base/paths.js'
import { isPenstockError, type PenstockError } from '../contracts/error.js'
import { parseData } from '../read/data.js'
import { decode } from '../read/decode.js'
import { checkSyntax, compile, languageOf } from './compile.js'
import { isLoadable, type Method, resolve, type Target } from './resolve.js'
import { findTsconfig, type OnFile } from './tsconfig.js'

/** One module's request for another. It has a `target`, or else a `fault`. */
export interface Import {
  specifier: string
  /** The statement or the call of `import`. A call of `require` has none. */
  token?: Token | undefined
  target?: Target
  fault?: PenstockError
}

/** A module of the project as JavaScript, with what it imports. */
export interface Source {
  file: string
  code: string
  /** The source map, if the code was compiled. */
  map?: string | undefined
  /** Differs whenever the code does, or what its specifiers lead to. */
  digest: string
  /** Whether it is an ES module. Its syntax decides, whatever package.json says. */
  isModule: boolean
  /** Each `import` and `import.meta` in the code. */
  tokens: readonly Token[]
  imports: Import[]
  exports: readonly Export[]
  /** Whether it also imports by names that are computed. */
  hasComputedImports: boolean
}

const lexer = lazy<typeof import('es-module-lexer')>('es-module-lexer')
const REQUIRE = /(?<![\w$.])require\s*\(\s*(?:(['"])([^'"\n]+)\1\s*\))?|createRequire\([^)]*\)\(/g

/** Reads and compiles a module, and finds what it imports. Nothing is run. */
export function readSource(file: string, onFile: OnFile): Source {
  onFile(file)
  const { code, map } =
    isLoadable(file) || path.extname(file) === '' ? readCode(file, onFile) : { code: '', map: undefined }
  const [tokens, exports, , hasModuleSyntax] = lex(code, file)
  const imports: Import[] = []
  let hasComputedImports = false

  function add(specifier: string | undefined, method: Method, token?: Token): void {
    if (specifier === undefined) {
      hasComputedImports = true
      return
    }
    try {
      imports.push({ specifier, token, target: resolve(specifier, file, method, onFile) })
    } catch (fault) {
      if (!isPenstockError(fault)) throw fault
      imports.push({ specifier, token, fault })
    }
  }

  for (const token of tokens) {
    if (token.type === 'import-meta') continue
    add(token.type === 'dynamic' && token.glob ? undefined : token.specifier, 'import', token)
  }
  // These only say which files matter, so one that is found in a comment does no harm.
  if (!file.endsWith('.json')) for (const call of code.matchAll(REQUIRE)) add(call[2], 'require')
  const digest = digestOf(JSON.stringify([file, code, map, imports.map(({ target }) => target?.url)]))
  const isModule = hasModuleSyntax || /\.m[jt]s$/i.test(file)
  return { file, code, map, digest, isModule, tokens, imports, exports, hasComputedImports }
}

/** Whether an import is a statement, which Node follows before any module runs. */
export function isStatic({ token }: Import): boolean {
  return token !== undefined && token.type !== 'dynamic'
}

function readCode(file: string, onFile: OnFile): { code: string; map?: string } {
  const text = decode(fs.readFileSync(file), projectPath(file)).text.replace(/^#!/, '//')
  if (file.endsWith('.json')) {
    const json = JSON.stringify(parseData(text, projectPath(file)))
    return { code: `module.exports = JSON.parse(${JSON.stringify(json)})` }
  }
  const loader = languageOf(file)
  if (loader === undefined) return { code: text }
  return compile(text, file, { loader, ...compilerOptions(text, file, onFile) })
}

/** Only JSX and decorators depend on tsconfig.json, so for other modules it is not read. */
function compilerOptions(text: string, file: string, onFile: OnFile): TransformOptions {
  if (!file.endsWith('x') && !/(?:^|[{(])\s*@\w/m.test(text)) return {}
  const { experimentalDecorators, jsxImportSource = 'preact' } = findTsconfig(path.dirname(file), onFile)
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: experimentalDecorators === true } }
  return { tsconfigRaw, jsxImportSource: jsxImportSource === 'react' ? 'preact' : jsxImportSource }
}

function lex(code: string, file: string): ReturnType<typeof import('es-module-lexer').parse> {
  if (!/\b(import|export)\b/.test(code) || file.endsWith('.json')) return [[], [], false, false]
  try {
    return lexer().parse(code)
  } catch (error) {
    checkSyntax(code, file)
    throw error
  }
}
