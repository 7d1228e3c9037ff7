import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import type * as Sass from 'sass'
import {
  type BaseContext,
  type Diagnostic,
  digestOf,
  isFile,
  PenstockError,
  type Place,
  projectPath,
  readText,
  requirePeer,
} from '../../lib/plugin.js'

/** A compiled Sass file. */
export interface Sheet {
  css: string
  /** The digest of each file that went into it, by absolute path. */
  inputs: Map<string, string>
  notices: Diagnostic[]
}

/** Sass takes seconds over a framework, and most saves under a watch don't touch it. */
const compiled = new Map<string, Sheet>()

/** Whether a file is Sass, by its name. */
export function isSass(file: string): boolean {
  return /\.s[ac]ss$/.test(file)
}

function stateOf(file: string): string {
  return isFile(file) ? digestOf(fs.readFileSync(file)) : 'none'
}

function placeOf(span: Sass.SourceSpan | undefined, entry: string): Place {
  if (span?.url?.protocol !== 'file:') return { file: projectPath(entry) }
  return { file: projectPath(fileURLToPath(span.url.href)), line: span.start.line + 1, column: span.start.column + 1 }
}

/** The `node_modules` of a folder and of those above it. */
function packageFolders(folder: string): string[] {
  const parent = path.dirname(folder)
  return [path.join(folder, 'node_modules'), ...(parent === folder ? [] : packageFolders(parent))]
}

function compile(file: string, sourceMap: boolean, context: Pick<BaseContext, 'watch' | 'warn'>): Sheet {
  const sass = requirePeer<typeof Sass>('sass', `Compiling ${projectPath(file)}`)
  const notices: Diagnostic[] = []
  const warn: Sass.Logger['warn'] = (message, { span }) =>
    void notices.push({ code: 'SASS_WARNING', message: message.split('\n')[0] as string, ...placeOf(span, file) })
  const before = stateOf(file)
  const text = readText(projectPath(file), (warning) => context.warn(warning))
  try {
    const result = sass.compileString(text, {
      url: pathToFileURL(file),
      syntax: file.endsWith('.sass') ? 'indented' : 'scss',
      importers: [new sass.NodePackageImporter(process.cwd())],
      loadPaths: packageFolders(process.cwd()),
      logger: { warn },
      quietDeps: true,
      charset: false,
      sourceMap,
      sourceMapIncludeSources: true,
    })
    const loaded = result.loadedUrls.filter((url) => url.protocol === 'file:').map((url) => fileURLToPath(url.href))
    const inputs = new Map(loaded.map((input) => [input, stateOf(input)])).set(file, before)
    const map = result.sourceMap && Buffer.from(JSON.stringify(result.sourceMap)).toString('base64')
    const comment = map ? `\n/*# sourceMappingURL=data:application/json;base64,${map} */` : ''
    return { css: result.css + comment, inputs, notices }
  } catch (cause) {
    if (!(cause instanceof sass.Exception)) throw cause
    const place = placeOf(cause.span, file)
    context.watch(place.file as string)
    throw new PenstockError('ASSET_FAILED', cause.sassMessage, { ...place, cause })
  }
}

/** Compiles the Sass file at an absolute path, unless nothing that went into it has changed. */
export function compileSass(file: string, sourceMap: boolean, context: Pick<BaseContext, 'watch' | 'warn'>): Sheet {
  const key = `${sourceMap} ${file}`
  const known = compiled.get(key)
  if (known && [...known.inputs].every(([input, state]) => stateOf(input) === state)) return known
  const started = Date.now()
  const sheet = compile(file, sourceMap, context)
  // The digest of a partial that was saved meanwhile may be newer than what Sass read.
  const isSettled = [...sheet.inputs.keys()].every((input) => isFile(input) && fs.statSync(input).ctimeMs < started)
  if (isSettled) compiled.set(key, sheet)
  return sheet
}
