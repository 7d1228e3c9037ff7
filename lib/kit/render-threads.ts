import fs from 'node:fs'
import { availableParallelism } from 'node:os'
import { isFile } from '../base/paths.js'
import { coversUserCode, signatureOf } from '../base/signature.js'
import type { BaseContext } from '../contracts/context.js'
import type { Origin } from '../contracts/report.js'
import { entryOf } from '../html/assembler.js'
import { descriptionOf } from '../html/built-in.js'
import { ProjectModules } from '../loader/modules.js'
import { ThreadPool } from '../parallel/thread-pool.js'
import type { BuildState } from './build-state.js'

const MOST_JOBS = 8
const SAMPLED_FILES = 24
const HAS_EFFECTS = /['"](?:node:)?(?:fs|fs\/promises|fs-extra|child_process)['"]/

/** What it takes to render a page, and for one transform to read it: so many milliseconds, and so many for each byte. */
const RENDERING = { page: 0.05, byte: 0.000025 }
const READING = { page: 0.09, byte: 0.000008 }
/** A thread has to load and warm up all the code again. Less work than this, in milliseconds, is done without. */
const WORTH_THREADS = 500
/** A page that is quicker than this, in milliseconds, is not worth copying to a thread. */
const SLOW_PAGE = 0.2

/** The threads that a build may render on, besides the main one. */
export class RenderThreads {
  readonly count: number
  private started: ThreadPool | undefined
  private configHasEffects: boolean | undefined

  constructor(
    readonly origin: Origin,
    readonly jobs: number | undefined,
  ) {
    this.count = (jobs ?? Math.min(availableParallelism(), MOST_JOBS)) - 1
  }

  get isStarted(): boolean {
    return this.started !== undefined
  }

  /** The threads, which this starts if need be. */
  pool(): ThreadPool {
    this.started ??= new ThreadPool(this.origin, this.count)
    return this.started
  }

  /** Starts them if pages from these files will be worth it, so that they load while the middlewares run. */
  expect(files: readonly string[], { definition, context }: BuildState): void {
    if (this.count === 0 || files.length < 2) return
    if (this.jobs !== undefined) return void this.pool()
    const stages = signatureOf([definition.renderer, context._transforms])
    if (stages === undefined) return
    const pageTime = guessPageTime(usualSizeOf(files), context._transforms)
    const isWorthIt = pageTime * this.count > SLOW_PAGE && pageTime * files.length > WORTH_THREADS
    if (isWorthIt && this.isHarmless(stages)) this.pool()
  }

  /**
   * Whether nothing of the user's could mind a thread. A stage may have been called `cacheable` by mistake, and a config
   * may write files or start programs each time that it is loaded. Such a project gets threads only in a long build.
   */
  isHarmless(signature: string): boolean {
    if (coversUserCode(signature)) return false
    this.configHasEffects ??= mayHaveEffects(this.origin.config)
    return !this.configHasEffects
  }

  async close(): Promise<void> {
    await this.started?.close()
  }
}

function mayHaveEffects(config: string | undefined): boolean {
  const modules = config === undefined ? [] : new ProjectModules().importsOf(config).files
  return modules.some((file) => isFile(file) && HAS_EFFECTS.test(fs.readFileSync(file, 'utf8')))
}

function guessPageTime(size: number, transforms: BaseContext['_transforms']): number {
  // Those with no stage only add a tag or two.
  const readers = transforms.filter((entry) => descriptionOf(entryOf(entry).fn)?.stage)
  return RENDERING.page + size * RENDERING.byte + readers.length * (READING.page + size * READING.byte)
}

function usualSizeOf(files: readonly string[]): number {
  const step = Math.ceil(files.length / SAMPLED_FILES)
  const sample = files.filter((_, index) => index % step === 0)
  const sizes = sample.map((file) => (isFile(file) ? fs.statSync(file).size : 0))
  return sizes.reduce((sum, size) => sum + size, 0) / sizes.length
}
