import type { Context, Middleware } from '../lib/plugin.js'
import type { BundleOptions } from './bundle/types.js'

export type { Bundle, BundleOptions, BundleStep } from './bundle/types.js'

/** Adds files or text to the site after passing them through your functions, joined or file by file. */
export function bundle(options: BundleOptions): Middleware {
  return async (context) => {
    const { emitBundles } = await import('./bundle/emit-bundles.js')
    await emitBundles(options, context as Context)
  }
}
