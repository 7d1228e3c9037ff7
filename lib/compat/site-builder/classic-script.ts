import path from 'node:path'
import type { Loader } from 'esbuild'

/**
 * How a script that is loaded without `type="module"` is to be built.
 * - `classic`: on its own, since the page and other scripts use the names that it declares.
 * - `unwrapped`: the same, but with the files that it loads by `import()` bundled in.
 * - `iife`: it is a module, so it is bundled and its names are its own.
 */
export type ScriptForm = 'classic' | 'unwrapped' | 'iife'

/** A library that serves both pages and module systems asks which it is in. */
const ASKS_FOR_MODULES = /\btypeof\s*\(?\s*(?:module|exports|define|require)\b/

function loaderOf(file: string): Loader {
  const extension = path.extname(file).slice(1)
  return extension === 'ts' || extension === 'tsx' || extension === 'jsx' ? extension : 'js'
}

/** Finds the form of a script by its syntax. One that cannot be parsed is left to the bundler, which says where. */
export async function formOf(code: string, file: string): Promise<ScriptForm> {
  const esbuild = await import('esbuild')
  const stdin = { contents: code, loader: loaderOf(file) }
  const result = await esbuild
    .build({ stdin, bundle: true, external: ['*'], metafile: true, write: false, logLevel: 'silent' })
    .catch(() => undefined)
  const input = result?.metafile.inputs['<stdin>']
  if (input === undefined || input.format === 'esm') return 'iife'
  const isCommonJs = input.format === 'cjs' || input.imports.some(({ kind }) => kind === 'require-call')
  if (isCommonJs) return ASKS_FOR_MODULES.test(code) ? 'classic' : 'iife'
  const needsBundling = ({ kind, path: name }: (typeof input.imports)[number]): boolean =>
    kind === 'dynamic-import' && !/^(\/|[a-z]+:)/i.test(name)
  return input.imports.some(needsBundling) ? 'unwrapped' : 'classic'
}

/** A classic script as it is published. Its top-level names are neither changed nor dropped. */
export async function buildClassic(code: string, file: string, minify: boolean): Promise<string> {
  const esbuild = await import('esbuild')
  const result = await esbuild.transform(code, { loader: loaderOf(file), minify, logLevel: 'silent' })
  return result.code
}
