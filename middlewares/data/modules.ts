import fs from 'node:fs'
import path from 'node:path'
import {
  cachedFetch,
  type Context,
  isPenstockError,
  loadEnv,
  messageOf,
  PenstockError,
  placeOfError,
  ProjectModules,
  readText,
} from '../../lib/plugin.js'

/** What the function of a data module receives. */
export interface DataTools {
  /** `cachedFetch`. */
  fetch: typeof cachedFetch
  /** Whether this build includes drafts. */
  drafts: boolean
  /** Names a file or a folder that the function reads, so that a change to it starts a build. */
  watch(file: string): void
}

const DEFAULT_EXPORT = /(?:^|;)\s*(?:export\s+default\b|export\s*\{[^}]*\bdefault\b|module\.exports\s*=)/m
const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/
const NOT_DATA = /(?:^|\/)(?:_|node_modules\/)|\.(?:d|test|spec)\.\w+$/

/** Runs the modules of a data folder. A script that is only kept there, and exports no default, is never run. */
export class DataModules {
  readonly #modules = new ProjectModules({ fresh: true })

  constructor(
    private readonly folder: string,
    private readonly context: Context<object>,
  ) {}

  /** Gives the values of those files that are data, by name. Others that nothing imports get a notice. */
  async read(names: readonly string[]): Promise<Map<string, unknown>> {
    const { context } = this
    const values = new Map<string, unknown>()
    const fileOf = (name: string): string => path.posix.join(this.folder, name)
    const candidates = names.filter((name) => !NOT_DATA.test(name))
    const exporting = candidates.filter((name) => DEFAULT_EXPORT.test(readText(fileOf(name))))
    const ofConfig = this.#importsOf(context.configFile ? [context.configFile] : [])
    const ofData = this.#importsOf(exporting.map(fileOf))
    // They may hold a token, so a walk of the project's own folder leaves them out.
    const scripts = context.once('scripts of data modules', (): string[] => [])
    scripts.push(...[...ofData].filter((file) => SCRIPT.test(file)))
    if (exporting.length > 0) loadEnv((file) => context.watch(file))
    for (const name of candidates) {
      const file = fileOf(name)
      const real = fs.realpathSync(file)
      if (exporting.includes(name)) {
        const value = await this.#valueOf(file, ofConfig.has(real)).catch((error) =>
          context.fault(faultOf(error, file)),
        )
        if (value !== undefined) values.set(name, value)
      } else if (!ofConfig.has(real) && !ofData.has(real)) {
        const message = 'This module is not run, since it has no default export. Give it one, or start its name with _.'
        context.notice({ code: 'UNREAD_DATA', file, message })
      }
    }
    return values
  }

  #importsOf(files: string[]): Set<string> {
    return new Set(files.flatMap((file) => this.#modules.importsOf(file).files.map((one) => path.resolve(one))))
  }

  /** A module that the config imports may be a part of it, such as a middleware, and is data only if it is plain. */
  async #valueOf(file: string, isOfConfig: boolean): Promise<unknown> {
    const { context } = this
    const watch = (input: string): void => context.watch(input)
    const exported = await (await this.#modules.import(file, watch)).default
    if (isOfConfig) return oddityIn(exported, '') === undefined ? exported : undefined
    const tools: DataTools = { fetch: cachedFetch, drafts: Boolean(context.settings.drafts), watch }
    const value: unknown = typeof exported === 'function' ? await exported(tools) : exported
    if (value === undefined) throw new PenstockError('BAD_DATA', 'This module gives nothing. Return its data.')
    const oddity = oddityIn(value, '')
    if (oddity === undefined) return value
    const cure = 'Data goes to other threads, so give only text, numbers, booleans, dates, lists and plain objects.'
    throw new PenstockError('BAD_DATA', `${oddity}. ${cure}`)
  }
}

/** Describes the first thing in a value that is not plain data. */
function oddityIn(value: unknown, at: string, seen = new Set<unknown>()): string | undefined {
  const where = at === '' ? 'The result' : `"${at.slice(1)}"`
  if (typeof value === 'function' || typeof value === 'symbol') return `${where} is a ${typeof value}`
  if (typeof value !== 'object' || value === null || value instanceof Date || seen.has(value)) return undefined
  if (![Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(value))) {
    return `${where} is of the class ${value.constructor?.name}`
  }
  seen.add(value)
  for (const [key, member] of Object.entries(value)) {
    const oddity = oddityIn(member, `${at}.${key}`, seen)
    if (oddity !== undefined) return oddity
  }
  return undefined
}

function faultOf(error: unknown, file: string): PenstockError {
  if (isPenstockError(error) && error.file !== undefined) return error
  const options = { ...(placeOfError(error) ?? { file }), cause: error }
  if (isPenstockError(error)) return new PenstockError(error.code, error.reason, options)
  return new PenstockError('BAD_DATA', messageOf(error), options)
}
