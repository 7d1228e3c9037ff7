import { EventEmitter } from 'node:events'
import fs from 'node:fs'
import { writeFiles } from '../../../writers/write-files.js'
import { type Diagnostic, PenstockError } from '../../contracts/error.js'
import { projectPath } from '../../base/paths.js'
import type { Report } from '../../contracts/report.js'
import type { Kit } from '../../kit/kit.js'
import type { Watching } from '../../watch/watch.js'
import { turns } from '../../base/turns.js'
import { isRecord } from '../../read/data.js'
import { readText } from '../../read/decode.js'
import type { Listening } from '../../serve/listen.js'
import { printWarning } from '../../site/print-warning.js'
import { readData } from './data.js'
import { createFilters } from './filters.js'
import { kitOf, type Project, type WaffelState } from './kit.js'
import { readLocales, translate } from './locales.js'
import { type Options, resolveOptions, type WaffelOptions } from './options.js'
import type { Callables } from './site.js'
import { parseStructure, type Structure } from './structure.js'
import type { Fields } from './values.js'

/** The argument of `generate`. */
export interface GenerateOptions {
  /** Collections to merge deeply over those on disk. */
  data?: Fields | undefined
}

/** Waffel's events, with what their listeners receive. */
export interface WaffelEvents {
  'generation:start': []
  /** It has no argument, since callers take one for an error. `generate()` resolves with the report. */
  'generation:complete': []
  'server:start': [server: { port: number; origin: string }]
}

const READ_LATER = Symbol('read later')

/** Waffel's generator, on the engine. */
export class Waffel extends EventEmitter<WaffelEvents> {
  /** The options, with their defaults. */
  options: Options
  /** The option `config` with the structure file's laid over it, and after `init` the commit as `rev`. */
  config: Fields = {}
  /** The collections, as `init` or the latest build read them. */
  data: Fields = {}
  /** The pages of the structure file, as they are written there. */
  structure: Fields = {}
  /** Waffel's filters and yours, by name. */
  filters: Callables
  /** Waffel's helpers and yours, by name, once a build has begun. */
  helpers: Callables = {}
  /** Translates a key as `t()` does in a view: into the language of the page being rendered, or else the default. */
  i18n = (key: unknown, values?: Fields): unknown =>
    translate(readLocales(this.options, printWarning), this.options.defaultLanguage, key, values)

  readonly #needsSitemap: boolean
  #structure: Structure | undefined
  #revision: { rev?: string } = {}
  readonly #inTurn = turns()
  #unheard: NodeJS.Immediate | undefined
  #watching: Watching | undefined
  #server: Listening | undefined

  /** Reads the structure file, and throws if it is missing or broken. */
  constructor(options: WaffelOptions = {}) {
    super()
    this.options = resolveOptions(options)
    this.filters = { ...createFilters(this.options, () => this.options.defaultLanguage), ...this.options.filters }
    this.#needsSitemap = Boolean(options.sitemap || options.sitemapName)
    if (!(READ_LATER in options)) this.#readStructure()
  }

  /** The kit of a Waffel site. Give it any writer, or export it from a Penstock config. */
  static createKit({ data, ...options }: WaffelOptions & GenerateOptions = {}): Kit<WaffelState> {
    // Each build reads the structure file, so that a dev server can start while that is broken.
    const waffel = new Waffel({ ...options, [READ_LATER]: true })
    return waffel.#kit(data, () => waffel.#readRevision())
  }

  /** Notes the git commit in `config.rev`, if there is one, and resolves with the data on disk. It may be skipped. */
  readonly init = async (): Promise<Fields> => {
    await this.#readRevision()
    // Each build reads the data again, and reports these warnings.
    return (this.data = readData(this.options, () => undefined).collections)
  }

  /**
   * Builds the site and resolves once it is written, and served if `server` is set. A failure rejects and leaves the
   * previous site. With `watch` it is printed instead, there is no report, and the watch goes on.
   */
  readonly generate = (options?: GenerateOptions): Promise<Report | undefined> => {
    clearImmediate(this.#unheard)
    return this.#inTurn(() => this.#generate(options?.data))
  }

  /** Stops the watch and the server. */
  async close(): Promise<void> {
    await this.#inTurn(() => undefined)
    await Promise.all([this.#watching?.close(), this.#server?.close()])
    this.#watching = this.#server = undefined
  }

  async #generate(data: Fields | undefined): Promise<Report | undefined> {
    const kit = this.#kit(data, () => void this.emit('generation:start'))
    const writer = writeFiles(this.options.destinationFolder, { prune: false })
    let latest: Report | undefined
    const onBuild = (report: Report): void => this.#complete((latest = report))
    await this.#watching?.close()
    if (this.options.watch) this.#watching = await kit.watch(writer, { cache: false, onBuild })
    else onBuild(await kit.output(writer, { cache: false }))
    if (this.options.server && this.#server === undefined) await this.#serve()
    return latest
  }

  #kit(data: Fields | undefined, before: () => void | Promise<void>): Kit<WaffelState> {
    if (!isRecord(data ?? {})) throw new PenstockError('BAD_OPTION', '"data" must be an object of collections.')
    const start: Project['start'] = async (warn) => {
      await before()
      return this.#readStructure(warn)
    }
    return kitOf({ instance: this, data: data ?? {}, needsSitemap: this.#needsSitemap, start })
  }

  #complete(report: Report): void {
    const { silent, verbose, destinationFolder } = this.options
    if (!silent) {
      for (const warning of report.warnings) printWarning(warning)
      if (verbose) for (const url of report.changed) console.log(`Wrote ${url}`)
      console.log(`Generated ${report.pages} page${report.pages === 1 ? '' : 's'} in ${projectPath(destinationFolder)}`)
    }
    // Waffel's promise resolved before this event, so some scripts start to listen only then.
    const announce = (): boolean => this.emit('generation:complete')
    if (!announce()) this.#unheard = setImmediate(announce)
  }

  async #serve(): Promise<void> {
    const { startServer } = await import('./server.js')
    try {
      this.#server = await startServer(this.options)
    } catch (error) {
      await this.#watching?.close()
      throw error
    }
    const { port, origin } = this.#server
    if (!this.options.silent) console.log(`Serving at ${origin}/`)
    this.emit('server:start', { port, origin })
  }

  /** While the file stays the same, `config` keeps what the user's script has put there. */
  #readStructure(warn?: (warning: Diagnostic) => void): Structure {
    const file = projectPath(this.options.structureFile)
    if (!fs.existsSync(file)) {
      const reason = 'There is no such structure file. Create it, or set root or structureFile.'
      throw new PenstockError('NO_CONFIG', reason, { file })
    }
    const text = readText(file, warn)
    if (this.#structure?.text !== text) {
      this.#structure = parseStructure(text, file)
      this.structure = this.#structure.entries
      this.config = { ...this.options.config, ...this.#structure.config, ...this.#revision }
    }
    return this.#structure
  }

  async #readRevision(): Promise<void> {
    const { spawnSync } = await import('node:child_process')
    const { status, stdout } = spawnSync('git', ['rev-parse', 'HEAD'], { cwd: this.options.root, encoding: 'utf8' })
    if (status === 0) Object.assign(this.config, (this.#revision = { rev: stdout.trim() }))
  }
}
