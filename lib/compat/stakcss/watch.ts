import { EventEmitter } from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import { basesOf, findSources } from '../../../middlewares/bundle/sources.js'
import { messageOf } from '../../contracts/error.js'
import { stampOf } from '../../base/stamp.js'
import { Watcher } from '../../watch/watcher.js'
import { isGlob } from '../../read/glob.js'
import type { StakConfig, StakOptions } from './types.js'

/** Watches one profile. It emits `change` with the path of each changed file, and `bundle` when a new run has ended. */
export class StakWatcher extends EventEmitter {
  readonly #patterns: string[][]
  readonly #run: () => Promise<StakConfig[]>
  readonly #watcher: Watcher
  #outputs = new Set<string>()
  #stamps: Map<string, number>
  #queue: Promise<void> = Promise.resolve()
  #closed = false

  /** @internal Starts to watch at once, so that no change during the first run is missed. */
  constructor(options: StakOptions, run: () => Promise<StakConfig[]>) {
    super()
    const sources = [options.source ?? []].flat()
    const exclusions = sources.filter((one) => one.startsWith('!'))
    const extra = [options.watchPaths ?? []].flat()
    // Each pattern is looked at alone, so that one whose file is missing does not hide the others.
    const alone = (patterns: string[], without: string[]): string[][] =>
      patterns.filter((one) => !without.includes(one)).map((one) => [one, ...without])
    this.#patterns = [
      ...alone(sources, exclusions),
      ...alone(
        extra,
        extra.filter((one) => one.startsWith('!')),
      ),
    ]
    this.#run = run
    this.#watcher = new Watcher({
      onChange: (paths) => this.#enqueue(() => this.#check(new Set(paths))),
      onError: report,
    })
    for (const [pattern = ''] of this.#patterns) this.#watcher.add(placeOf(pattern))
    this.#stamps = this.#look()
  }

  /** @internal Holds back further runs until the first has ended. */
  follow(first: Promise<readonly StakConfig[]>): void {
    this.#enqueue(async () => this.#noteOutputs(await first))
  }

  /** Stops watching, and resolves when a run that is under way has ended. */
  async close(): Promise<void> {
    this.#closed = true
    this.#watcher.close()
    await this.#queue
  }

  #enqueue(task: () => Promise<void>): void {
    this.#queue = this.#queue.then(task).catch(report)
  }

  #noteOutputs(staks: readonly StakConfig[]): void {
    this.#outputs = new Set(
      staks.flatMap(({ output }) => (output ? [path.resolve(output), path.resolve(`${output}.map`)] : [])),
    )
  }

  #look(): Map<string, number> {
    const present = this.#patterns.filter(([pattern = '']) => fs.existsSync(placeOf(pattern)))
    const files = present.flatMap((patterns) =>
      findSources(patterns, { dot: true, skip: (file) => path.basename(file) === '.penstock' }),
    )
    return new Map(files.map((file) => [file, stampOfFile(file)]))
  }

  async #check(touched: ReadonlySet<string>): Promise<void> {
    if (this.#closed) return
    const [before, now] = [this.#stamps, this.#look()]
    this.#stamps = now
    const changed = [...new Set([...before.keys(), ...now.keys()])].filter(
      (file) =>
        (before.get(file) !== now.get(file) || touched.has(path.resolve(file))) &&
        !this.#outputs.has(path.resolve(file)),
    )
    if (changed.length === 0) return
    for (const file of changed) this.emit('change', file)
    try {
      this.#noteOutputs(await this.#run())
    } finally {
      this.emit('bundle')
    }
  }
}

function placeOf(pattern: string): string {
  return isGlob(pattern) && !fs.existsSync(pattern) ? (basesOf([pattern])[0] as string) : pattern
}

function stampOfFile(file: string): number {
  const stats = fs.statSync(file, { throwIfNoEntry: false })
  return stats ? stampOf(stats) : 0
}

function report(error: unknown): void {
  console.error(messageOf(error))
}
