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
  /** `false` leaves the project's PostCSS config, and Tailwind, unused. */
  postcss?: boolean | undefined
  /** More options for esbuild, such as `target`, `define`, `jsx` or `plugins`. */
  esbuild?: Record<string, unknown> | undefined
}

/** The state that `assets()` adds. */
export interface AssetsState {
  /** The name of each asset in its folder, to its root-relative URL. */
  assets: Record<string, string>
  /** @internal The names of the Sass files that were left out for lack of the package. */
  uncompiledAssets?: string[]
}
