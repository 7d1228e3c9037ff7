import type { Loader, TransformFailure, TransformOptions } from 'esbuild'
import { lazy } from '../base/package.js'
import { projectPath } from '../base/paths.js'
import { PenstockError } from '../contracts/error.js'
import { cached, type Compiled } from './cache.js'

const esbuild = lazy<typeof import('esbuild')>('esbuild')

/** The language of a file that Node cannot run as it is. */
export function languageOf(file: string): Loader | undefined {
  if (/\.[cm]?ts$/i.test(file)) return 'ts'
  if (/\.tsx$/i.test(file)) return 'tsx'
  return /\.jsx$/i.test(file) ? 'jsx' : undefined
}

/** Turns TypeScript or JSX into JavaScript. JSX is Preact's unless the options say otherwise. */
export function compile(text: string, file: string, options: TransformOptions): Compiled {
  return cached(file, JSON.stringify(options) + text, () => transform(text, file, options))
}

/** Throws a syntax error with its place, if there is one. Node gives no place for those in a module. */
export function checkSyntax(text: string, file: string): void {
  transform(text, file, { loader: 'js' })
}

function transform(text: string, file: string, options: TransformOptions): Compiled {
  try {
    const { code, map } = esbuild().transformSync(text, {
      target: `node${process.versions.node}`,
      charset: 'utf8',
      jsx: 'automatic',
      jsxImportSource: 'preact',
      sourcemap: true,
      sourcesContent: false,
      logLevel: 'silent',
      ...options,
    })
    return { code, map }
  } catch (cause) {
    const first = (cause as Partial<TransformFailure>).errors?.[0]
    if (!first?.location) throw cause
    const { line, lineText, column: bytes } = first.location
    const column = Buffer.from(lineText).toString('utf8', 0, bytes).length + 1
    const cure = first.text.includes('JSX syntax')
      ? 'Give the file the ending .jsx or .tsx.'
      : 'Correct the syntax here.'
    throw new PenstockError('MODULE_SYNTAX', `${first.text}. ${cure}`, { file: projectPath(file), line, column, cause })
  }
}
