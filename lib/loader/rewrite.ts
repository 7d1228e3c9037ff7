import { trailerOf } from './places.js'
import { type Import, isStatic, type Source } from './source.js'

/** The global through which running modules reach the loader. It holds a `Handle` under each module's name. */
export const HANDLES = '__penstockModules'
const SELF = '__penstockExports'

/** What a running module needs in order to act as if it were still in its own folder. */
export interface Handle {
  meta: object
  import(specifier: unknown): Promise<unknown>
  /** Runs a CommonJS module, once, and gives its exports. */
  run(): unknown
  /** An ES module calls it with its own exports when it has run. */
  finished(exports: object): void
}

/**
 * A module's code, fit to run from anywhere: its import statements name the URLs that `urlOf` gives, and `import()` and
 * `import.meta` go through its handle. Every line stays where it was.
 */
export function rewrite(source: Source, name: string, urlOf: (request: Import) => string): string {
  const handle = `globalThis.${HANDLES}["${name}"]`
  const statements = new Map(source.imports.filter(isStatic).map((request) => [request.token, request]))
  let code = ''
  let done = 0

  function replace(start: number, end: number, text: string): void {
    code += source.code.slice(done, start) + text + source.code.slice(start, end).replace(/[^\n]/g, '')
    done = end
  }

  for (const token of source.tokens) {
    const request = statements.get(token)
    if (token.type === 'import-meta') {
      replace(token.start, token.end, `${handle}.meta`)
    } else if (request === undefined) {
      replace(token.importStart, token.importStart + 'import'.length, `${handle}.import`)
    } else {
      // We read JSON ourselves, so the attributes that Node wants for it go.
      const end = request.target?.kind === 'project' ? token.importEnd : token.end + 1
      replace(token.start - 1, end, JSON.stringify(urlOf(request)))
    }
  }
  const ending = source.isModule ? `\n;import * as ${SELF} from "./${name}.mjs"; ${handle}.finished(${SELF})` : ''
  return code + source.code.slice(done) + ending + trailerOf(source)
}

/** The names between the braces of an import statement. */
export function namesIn(source: Source, { token }: Import): string[] {
  const clause = source.code.slice(token?.importStart, token?.start).replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, '')
  const list = /\{(.*)\}/s.exec(clause)?.[1] ?? ''
  return list.split(',').flatMap((item) => /[\p{ID_Continue}$]+/u.exec(item)?.[0] ?? [])
}

/**
 * A file through which an ES module imports a CommonJS one of ours. Node learns the exports by reading the text, so that
 * holds the names which the importer wants, and the code, in a function that is never called.
 */
export function bridge(script: Source, name: string, wanted: string[]): string {
  const declared = wanted.map((each) => `exports.${each} = undefined`).join('\n')
  return `module.exports = globalThis.${HANDLES}["${name}"].run()\nfunction unused() {\n${declared};\n${script.code}\n}`
}
