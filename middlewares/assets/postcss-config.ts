import path from 'node:path'
import { pathToFileURL } from 'node:url'
import type { AcceptedPlugin, ProcessOptions } from 'postcss'
import {
  type BaseContext,
  isFile,
  isPenstockError,
  isRecord,
  messageOf,
  parseData,
  PenstockError,
  placeOfError,
  ProjectModules,
  readText,
  resolvePeer,
} from '../../lib/plugin.js'

/** A project's PostCSS config, with its plugins loaded. */
export interface PostcssConfig {
  plugins: AcceptedPlugin[]
  options: ProcessOptions
}

type Inputs = Pick<BaseContext, 'watch'>

const ENDINGS = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts', 'json']
const NAMES = [
  ...ENDINGS.map((ending) => `postcss.config.${ending}`),
  ...[...ENDINGS, 'yaml', 'yml'].map((ending) => `.postcssrc.${ending}`),
  '.postcssrc',
]

/** The file that holds the project's PostCSS config, if it has one. */
export function findConfig(context: Inputs): string | undefined {
  for (const name of [...NAMES, 'package.json']) context.watch(name)
  const own = NAMES.find(isFile)
  if (own !== undefined || !isFile('package.json')) return own
  return /"postcss"\s*:\s*\{/.test(readText('package.json')) ? 'package.json' : undefined
}

/** Loads a config. Its plugins are a list, or a map from packages' names to their options. */
export async function loadConfig(file: string, context: Inputs): Promise<PostcssConfig> {
  const modules = new ProjectModules()
  const watch = (input: string): void => context.watch(input)

  async function read(): Promise<unknown> {
    if (!/\.[cm]?[jt]s$/.test(file)) {
      const data = parseData(readText(file), file === '.postcssrc' ? `${file}.yaml` : file)
      return file === 'package.json' && isRecord(data) ? data.postcss : data
    }
    const exported = await (await modules.import(file, watch)).default
    const about = { cwd: process.cwd(), env: process.env.NODE_ENV ?? 'production', options: {} }
    return typeof exported === 'function' ? exported(about) : exported
  }

  function locate(name: string): string {
    try {
      return modules.resolve(name, file, watch)
    } catch (error) {
      if (name.startsWith('.') || path.isAbsolute(name)) throw error
      return resolvePeer(name, 'This config')
    }
  }

  async function named(name: string): Promise<unknown> {
    const entry = locate(name)
    const exports = name.startsWith('.') ? await modules.import(entry, watch) : await import(pathToFileURL(entry).href)
    return exports.default ?? exports
  }

  async function pluginOf(item: unknown): Promise<unknown> {
    const [name, options] = [item].flat()
    if (typeof name !== 'string') return item
    const plugin = await named(name)
    const hasOptions = isRecord(options) && Object.keys(options).length > 0
    return hasOptions ? (plugin as (given: object) => unknown)(options) : plugin
  }

  try {
    const config = await read()
    if (!isRecord(config)) throw new Error('A PostCSS config is an object, such as { plugins: { autoprefixer: {} } }.')
    const listed = config.plugins ?? []
    const items = Array.isArray(listed) ? listed : Object.entries(listed).filter(([, options]) => options !== false)
    const options: Record<string, unknown> = {}
    for (const key of ['parser', 'syntax', 'stringifier']) {
      const value = config[key]
      if (value) options[key] = typeof value === 'string' ? await named(value) : value
    }
    return { plugins: (await Promise.all(items.filter(Boolean).map(pluginOf))) as AcceptedPlugin[], options }
  } catch (cause) {
    if (isPenstockError(cause) && cause.file !== undefined) throw cause
    const code = isPenstockError(cause) ? cause.code : 'BAD_CONFIG'
    throw new PenstockError(code, messageOf(cause), { ...(placeOfError(cause) ?? { file }), cause })
  }
}
