import { type Context, type Middleware, type PageContext, PenstockError, signed } from '../lib/plugin.js'

/** The options of `assets`. */
export interface AssetsOptions {
  /** Globs, relative to the folder, of the files to publish. The default is all but names that start with `_` or a dot. */
  entries?: string | readonly string[] | undefined
  /** The folder in the site. The default is `assets`. */
  output?: string | undefined
  /** The default is `true`. */
  minify?: boolean | undefined
  /** Write a source map beside each script and style. */
  sourceMap?: boolean | undefined
  /** Put a content hash in each name. The default is `true`. */
  hash?: boolean | undefined
  /** The default, `iife`, suits any script tag. With `esm`, scripts need `type="module"` and share their common code. */
  format?: 'iife' | 'esm' | undefined
  /** More options for esbuild, such as `target`, `define`, `jsx` or `plugins`. */
  esbuild?: Record<string, unknown> | undefined
}

/** The state that `assets()` adds. */
export interface AssetsState {
  /** The name of each asset in its folder, to its root-relative URL. */
  assets: Record<string, string>
}

/**
 * Publishes a folder of scripts, styles and other files with content hashes in their names. Scripts and styles are
 * bundled and minified by esbuild. Templates get a file's URL from `asset('main.css')`.
 */
export function assets(folder = 'assets', options: AssetsOptions = {}): Middleware<AssetsState> {
  const run = async (context: Context<AssetsState>): Promise<void> => {
    const { emitAssets } = await import('./assets/emit-assets.js')
    await emitAssets(folder, options, context)
  }
  const setup = (context: Context): void => {
    context.helpers.asset = signed((page: PageContext, name: string) => assetUrl(page, name), 'asset')
  }
  return Object.assign(run, { setup })
}

function assetUrl(context: PageContext, name: string): string {
  const urls = (context.state.assets ?? {}) as AssetsState['assets']
  const url =
    urls[
      String(name)
        .replace(/^\.?\//, '')
        .normalize()
    ]
  if (typeof url === 'string') return url
  const known = Object.keys(urls)
  const cure =
    known.length > 0
      ? `Use one of: ${known.slice(0, 12).join(', ')}${known.length > 12 ? ', …' : '.'}`
      : 'Add it to the folder given to assets().'
  throw new PenstockError('UNKNOWN_ASSET', `There is no asset "${name}". ${cure}`)
}
