import fs from 'node:fs'
import path from 'node:path'
import { digestOf } from '../base/digest.js'
import { baseUrl } from '../../middlewares/base-url.js'
import { PenstockError } from '../contracts/error.js'
import { packageFile } from '../base/package.js'
import { isFile, projectPath } from '../base/paths.js'
import type { From } from '../conventions/names.js'
import type { Kit } from '../kit/kit.js'
import { storeCompiled } from '../loader/cache.js'
import { type ConfigOptions, importConfig } from '../loader/config.js'
import { loadEnv } from '../loader/env.js'
import { site } from './site.js'

/** The names under which a config is found. */
export const CONFIG_NAMES = ['ts', 'js', 'mjs', 'mts', 'cjs'].map((extension) => `penstock.config.${extension}`)

/** Which kit to load. The project is the current folder. */
export interface LoadOptions extends ConfigOptions {
  /** The config's path. The default is the project's `penstock.config.*`, or else the default site. */
  config?: string | undefined
  /** The `url` setting that builds will be given. A config's kit gains the stage that applies it. */
  url?: string | undefined
  /** The tool whose project this is. It overrides the option of `site`. */
  from?: From | undefined
  /** Keep compiled modules in `.penstock` for the next run. */
  store?: boolean | undefined
}

/** What another thread needs to load the same kit. */
export interface LoadArgument {
  config?: string | undefined
  url?: string | undefined
  from?: From | undefined
  fresh: boolean
}

/** Gives the project's kit, with the origin from which other threads can make it too. */
export async function loadProject(options: LoadOptions = {}): Promise<Kit> {
  storeCompiled(options.store ?? false)
  loadEnv((file) => options.onFile?.(path.resolve(file)))
  const config = findConfig(options)
  const kit = config === undefined ? site() : await loadConfig(config, options)
  const argument: LoadArgument = {
    config: config && projectPath(config),
    url: options.url,
    from: options.from,
    fresh: options.onFile !== undefined,
  }
  kit.origin = { loader: packageFile('lib/site/load.entry.js'), argument, config }
  return kit
}

/** Gives a function that loads the project again only if its config, or something that the config imports, has changed. */
export function projectLoader(options: LoadOptions = {}): (onSource?: (path: string) => void) => Promise<Kit> {
  const seen = new Map<string, string>()
  let kit: Kit | undefined
  return async (onSource) => {
    if (kit !== undefined && [...seen].every(([file, state]) => stateOf(file) === state)) return kit
    kit = undefined
    seen.clear()
    const onFile = (file: string): void => {
      onSource?.(file)
      if (!seen.has(file)) seen.set(file, stateOf(file))
    }
    return (kit = await loadProject({ ...options, onFile }))
  }
}

/** Whether the project in the current folder has a config of ours. */
export function isConfigured({ config }: LoadOptions): boolean {
  return config !== undefined || CONFIG_NAMES.some(isFile)
}

function stateOf(file: string): string {
  return isFile(file) ? digestOf(fs.readFileSync(file)) : 'none'
}

function findConfig({ config, onFile }: LoadOptions): string | undefined {
  const candidates = (config === undefined ? CONFIG_NAMES : [config]).map((name) => path.resolve(name))
  for (const file of candidates) onFile?.(file)
  const [found, other] = candidates.filter(isFile)
  if (found === undefined && config !== undefined) {
    const reason = 'There is no such config file. Check the path given to --config.'
    throw new PenstockError('NO_CONFIG', reason, { file: projectPath(config) })
  }
  if (found !== undefined && other !== undefined) {
    const reason = `The project also has ${path.basename(other)}. Remove one of the two, or choose with --config.`
    throw new PenstockError('TWO_CONFIGS', reason, { file: path.basename(found) })
  }
  return found
}

async function loadConfig(file: string, options: LoadOptions): Promise<Kit> {
  const kit = (await importConfig(file, options)) as Kit | undefined
  if (typeof kit?.output !== 'function' || kit.initial === undefined) {
    const reason = 'The config must export a kit, as in "export default penstock().use(…)" or "export default site()".'
    throw new PenstockError('BAD_CONFIG', reason, { file: projectPath(file) })
  }
  if (options.from !== undefined && !kit.initial._middlewares.some((middleware) => 'takesFrom' in Object(middleware))) {
    throw new PenstockError('USAGE', '--from is for site(), which this config does not use. Leave the flag out.', {
      file: projectPath(file),
    })
  }
  if (options.url !== undefined) {
    kit.initial._middlewares.unshift(baseUrl())
  }
  return kit
}
