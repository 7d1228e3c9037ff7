import { checkOptions, type Context, type Middleware, type OptionNames } from '../lib/plugin.js'
import type { BundleOptions } from './bundle/types.js'

export type { Bundle, BundleOptions, BundleStep } from './bundle/types.js'

const BUNDLE_OPTIONS: OptionNames<BundleOptions> = {
  source: true,
  content: true,
  output: true,
  steps: true,
  root: true,
  rename: true,
  binary: true,
  sourceMap: true,
}

/** Adds files or text to the site after passing them through your functions, joined or file by file. */
export function bundle(options: BundleOptions): Middleware {
  return async (context) => {
    checkOptions(context, 'bundle()', options, BUNDLE_OPTIONS)
    const { emitBundles } = await import('./bundle/emit-bundles.js')
    await emitBundles(options, context as Context)
  }
}
