import path from 'node:path'
import type { BuildFailure, BuildOptions, Loader, Message, Metafile, Plugin } from 'esbuild'
import {
  type BaseContext,
  cssUrlsOf,
  type Diagnostic,
  joinErrors,
  PenstockError,
  readText,
  relativePath,
  toPenstockError,
} from '../../lib/plugin.js'
import { isSass } from './sass.js'

const CODE = /\.([cm]?[jt]s|[jt]sx|css|s[ac]ss)$/
const MEDIA = 'apng avif bmp cur eot gif ico jpeg jpg mp3 mp4 ogg otf pdf png svg ttf wasm wav webm webp woff woff2'
const GUESSED_ENDINGS = ['', '.js', '.jsx', '.ts', '.tsx', '.css']

type Inputs = Pick<BaseContext, 'watch' | 'warn'>

/** One file that esbuild made. */
export interface Compiled {
  /** Its path below the output folder. */
  path: string
  contents: Uint8Array
  /** The absolute path of the entry, or of the copied file, that it comes from. Shared chunks and maps have none. */
  source: string | undefined
}

/** How to compile. */
export interface CompileOptions {
  /** Gives the URL to leave in a style in place of a `url()` or a root-relative import, or nothing to bundle it. */
  keepUrl(url: string): string | undefined
  /** Gives the CSS of a style, by its absolute path. By default it is read as it is. */
  readStyle?: ((file: string) => Promise<string>) | undefined
  esbuild: BuildOptions
}

/** Whether a file is CSS or Sass. */
export function isStyle(file: string): boolean {
  return file.endsWith('.css') || isSass(file)
}

/** Whether esbuild can take a file as an entry. */
export function isCompilable(file: string): boolean {
  return CODE.test(file) && !/\.d\.[cm]?ts$/.test(file)
}

/** Bundles entries in memory. Every file read is declared as an input, also when it fails, and faults have their place. */
export async function compile(
  entries: { in: string; out: string }[],
  { keepUrl, readStyle, esbuild: options }: CompileOptions,
  context: Inputs,
): Promise<Compiled[]> {
  if (entries.length === 0) return []
  const esbuild = await import('esbuild')
  const root = process.cwd()
  context.watch(path.resolve(options.tsconfig ?? 'tsconfig.json'))
  const media = MEDIA.split(' ').flatMap((name) => [name, name.toUpperCase()])
  const result = await esbuild
    .build({
      bundle: true,
      assetNames: '[name]-[hash]',
      chunkNames: 'chunk-[hash]',
      ...options,
      loader: { ...Object.fromEntries(media.map((name) => [`.${name}`, 'file' as Loader])), ...options.loader },
      plugins: [
        noteInputs(context),
        ...(options.plugins ?? []),
        keepUrls(keepUrl),
        decodeSources({ keepUrl, readStyle }, context),
      ],
      entryPoints: entries.map((entry) => ({ in: path.resolve(entry.in), out: entry.out })),
      absWorkingDir: root,
      outdir: root,
      allowOverwrite: true,
      write: false,
      metafile: true,
      logLevel: 'silent',
    })
    .catch((error: unknown) => Promise.reject(failureOf(error, context)))
  for (const warning of result.warnings) context.warn(diagnosticOf('ASSET_WARNING', warning))
  const sources = sourcesOf(result.metafile)
  return result.outputFiles.map((file) => {
    const name = relativePath(root, file.path)
    return { path: name, contents: file.contents, source: sources.get(name) }
  })
}

function noteInputs(context: Inputs): Plugin {
  return {
    name: 'penstock-inputs',
    setup: (build) =>
      build.onLoad({ filter: /./, namespace: 'file' }, ({ path: file }) => {
        if (!isInstalled(file)) context.watch(file)
        return undefined
      }),
  }
}

function decodeSources({ keepUrl, readStyle }: Omit<CompileOptions, 'esbuild'>, context: Inputs): Plugin {
  return {
    name: 'penstock-decode',
    setup: (build) =>
      build.onLoad({ filter: CODE, namespace: 'file' }, async ({ path: file }) => {
        if (isInstalled(file) && !isSass(file)) return undefined
        const read = (): string => readText(path.relative('.', file), (warning) => context.warn(warning))
        if (!isStyle(file)) return { contents: read(), loader: 'default' }
        const css = readStyle ? await readStyle(file) : read()
        return { contents: withImageSets(css, keepUrl), loader: loaderOf(file) }
      }),
  }
}

function loaderOf(style: string): Loader {
  if (!isSass(style)) return 'default'
  return /\.module\.\w+$/.test(style) ? 'local-css' : 'css'
}

/** esbuild does not take the strings of `image-set()` for URLs, so they never reach `keepUrls`. */
function withImageSets(css: string, keepUrl: CompileOptions['keepUrl']): string {
  if (!/image-set\(/i.test(css)) return css
  let edited = css
  for (const { url, start, isInImageSet } of [...cssUrlsOf(css)].reverse()) {
    if (isInImageSet) edited = edited.slice(0, start) + (keepUrl(url) ?? url) + edited.slice(start + url.length)
  }
  return edited
}

function keepUrls(keepUrl: CompileOptions['keepUrl']): Plugin {
  return {
    name: 'penstock-urls',
    setup: (build) =>
      build.onResolve({ filter: /./ }, ({ path: url, kind }) => {
        const kept = kind === 'url-token' || (kind === 'import-rule' && url.startsWith('/')) ? keepUrl(url) : undefined
        return kept === undefined ? undefined : { path: kept, external: true }
      }),
  }
}

function isInstalled(file: string): boolean {
  return path.relative('.', file).split(path.sep).includes('node_modules')
}

function sourcesOf({ outputs }: Metafile): Map<string, string> {
  const sources = new Map<string, string>()
  for (const [name, { entryPoint, cssBundle, inputs }] of Object.entries(outputs)) {
    const source = entryPoint ?? (CODE.test(name) ? undefined : Object.keys(inputs)[0])
    if (source === undefined) continue
    sources.set(name, path.resolve(source))
    if (cssBundle) sources.set(cssBundle, path.resolve(source))
  }
  return sources
}

function diagnosticOf(code: string, { text, location, notes }: Message): Diagnostic {
  const message = [text, ...notes.filter((note) => !note.location).map((note) => note.text)]
    .map((sentence) => sentence.replace(/[.:]?$/, '.'))
    .join(' ')
  if (!location) return { code, message }
  // The line is one of the CSS that Sass made.
  if (isSass(location.file)) return { code, message, file: location.file }
  // esbuild counts columns in bytes, from 0.
  const column = Buffer.from(location.lineText).subarray(0, location.column).toString().length + 1
  return { code, message, file: location.file, line: location.line, column }
}

function failureOf(error: unknown, context: Inputs): PenstockError {
  const { errors = [] } = error as Partial<BuildFailure>
  if (errors.length === 0) return toPenstockError(error, 'ASSET_FAILED')
  return joinErrors(
    errors.map((fault) => {
      if (fault.detail instanceof Error && fault.pluginName === 'penstock-decode')
        return toPenstockError(fault.detail, 'ASSET_FAILED')
      const { code, message, ...place } = diagnosticOf('ASSET_FAILED', fault)
      const missing = /^Could not resolve "(\..*)"$/.exec(fault.text)?.[1]
      // Creating the file that an import lacked has to wake the watcher.
      if (missing && place.file) {
        for (const ending of GUESSED_ENDINGS) context.watch(path.resolve(place.file, '..', missing + ending))
      }
      return new PenstockError(code, message, { ...place, cause: error })
    }),
  )
}
