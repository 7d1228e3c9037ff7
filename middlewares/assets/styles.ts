import { type Context, isPenstockError, PenstockError, projectPath, readText } from '../../lib/plugin.js'
import { Postcss } from './postcss.js'
import { compileSass, isSass } from './sass.js'
import type { AssetsOptions } from './types.js'

/** Makes the function that gives the CSS of a style at an absolute path: through Sass if it is Sass, then PostCSS. */
export function styleReader(options: AssetsOptions, context: Context<object>): (file: string) => Promise<string> {
  const { sourceMap = false } = options
  const postcss = options.postcss === false ? undefined : new Postcss(context, sourceMap)

  function read(file: string): string {
    if (!isSass(file)) return readText(projectPath(file), (warning) => context.warn(warning))
    const { css, inputs, notices } = compileSass(file, sourceMap, context)
    for (const input of inputs.keys()) if (!projectPath(input).split('/').includes('node_modules')) context.watch(input)
    for (const notice of notices) context.notice(notice)
    return css
  }

  return async (file) => {
    try {
      const css = read(file)
      return (await postcss?.process(css, file)) ?? css
    } catch (cause) {
      if (!isPenstockError(cause) || cause.file !== undefined) throw cause
      throw new PenstockError(cause.code, cause.reason, { file: projectPath(file), cause })
    }
  }
}
