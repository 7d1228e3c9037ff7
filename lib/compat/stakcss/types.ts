/** Changes a stak's `content`, and returns the config. */
export type BundlerFunction = (config: StakConfig, bundler: BundlerObject) => StakConfig | Promise<StakConfig>

/** A bundler with settings of its own. `run` may name a module. */
export interface BundlerObject {
  run: string | BundlerFunction
  [setting: string]: unknown
}

/** A module's name or path, a function, or either with settings. */
export type Bundler = string | BundlerFunction | BundlerObject

/** What to bundle, and how. Any other key reaches the bundlers too. */
export interface StakOptions {
  /** Files, folders, globs and `!exclusions`. */
  source?: string | string[]
  /** Text to start from. */
  content?: string | Uint8Array
  /** A file; or, for one output a source, a folder or a name with `[name]` or `[ext]`. */
  output?: string
  /** A list, or names separated by commas. */
  bundlers?: Bundler | Bundler[]
  /** File by file, the folders below this one are kept. */
  root?: string
  /** Where bundlers and the config file are looked for. */
  cwd?: string
  /** File by file, has the last word on each output's path. */
  rename?: (output: string, config: StakConfig) => string
  /** A config file, as `path` or `path:profiles`, or `true` to search for one. */
  config?: string | boolean
  /** The profiles of the config file to run, or `all`. */
  profiles?: string | string[]
  /** The name in messages. */
  id?: string | number
  /** Make each source a stak of its own. */
  stakEachFile?: boolean
  /** Bundle again whenever a source changes. */
  watch?: boolean
  /** More files, folders and globs to watch. */
  watchPaths?: string | string[]
  [option: string]: unknown
}

/** What a bundler receives and returns. */
export interface StakConfig extends StakOptions {
  id: string | number
  source: string[]
  content: string | Uint8Array
  /** Written to `output` plus `.map`. */
  sourceMap?: unknown
}
