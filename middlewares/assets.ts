import {
  checkOptions,
  type Context,
  type Middleware,
  type OptionNames,
  type PageContext,
  PenstockError,
  resolvePeer,
  signed,
} from '../lib/plugin.js'
import type { AssetsOptions, AssetsState } from './assets/types.js'

export type { AssetsOptions, AssetsState } from './assets/types.js'

const ASSETS_OPTIONS: OptionNames<AssetsOptions> = {
  entries: true,
  output: true,
  minify: true,
  sourceMap: true,
  hash: true,
  format: true,
  postcss: true,
  esbuild: true,
}

/**
 * Publishes a folder of scripts, styles and other files with content hashes in their names. Scripts and styles are
 * bundled and minified by esbuild, after Sass and the project's PostCSS config. Templates get a file's URL from `asset('main.css')`.
 */
export function assets(folder = 'assets', options: AssetsOptions = {}): Middleware<AssetsState> {
  const run = async (context: Context<AssetsState>): Promise<void> => {
    checkOptions(context, 'assets()', options, ASSETS_OPTIONS)
    const { emitAssets } = await import('./assets/emit-assets.js')
    await emitAssets(folder, options, context)
  }
  const setup = (context: Context): void => {
    context.helpers.asset = signed((page: PageContext, name: string) => assetUrl(page, name), 'asset')
  }
  return signed(Object.assign(run, { setup }), 'assets', options)
}

function assetUrl(context: PageContext, name: string): string {
  const urls = (context.state.assets ?? {}) as AssetsState['assets']
  const key = String(name)
    .replace(/^\.?\//, '')
    .normalize()
  const url = urls[key]
  if (typeof url === 'string') return url
  const uncompiled = (context.state as Partial<AssetsState>).uncompiledAssets ?? []
  const sheet = uncompiled.find((one) => key === one || key === one.replace(/\w+$/, 'css'))
  if (sheet !== undefined) resolvePeer('sass', `Compiling ${sheet}`)
  const known = Object.keys(urls)
  const cure =
    known.length > 0
      ? `Use one of: ${known.slice(0, 12).join(', ')}${known.length > 12 ? ', …' : '.'}`
      : 'Add it to the folder given to assets().'
  throw new PenstockError('UNKNOWN_ASSET', `There is no asset "${name}". ${cure}`)
}
