import path from 'node:path'
import { namesEachFile, outputFor } from '../../../middlewares/bundle/output-name.js'
import { basesOf, findSources } from '../../../middlewares/bundle/sources.js'
import { runSteps } from '../../../middlewares/bundle/steps.js'
import { realPathOf } from '../../../writers/disk/real-path.js'
import { compareCodeUnits } from '../../base/compare.js'
import { PenstockError } from '../../contracts/error.js'
import { isFolder, isInside } from '../../base/paths.js'
import { inParallel } from '../../base/in-parallel.js'
import { stepsOf } from './bundlers.js'
import type { Profile } from './profiles.js'
import type { StakConfig, StakOptions } from './types.js'

/** How many staks of one profile are under way at once, so that bundlers do not run out of file handles. */
const CONCURRENCY = 64

/** A profile's staks once their bundlers have run. */
export interface Bundled {
  config: StakConfig
  all: StakConfig[]
}

/** Runs a profile's bundlers on each of its staks. Nothing is written. */
export async function bundleProfile({ options }: Profile): Promise<Bundled> {
  checkOptions(options)
  const steps = stepsOf(options)
  if (steps.length === 0 && !options.content)
    throw badConfig('Only bundlers read the sources, and there are none. Set bundlers.')
  const config: StakConfig = {
    ...options,
    source: sourcesOf(options),
    content: options.content ?? '',
    stakEachFile: isEachFile(options),
  }
  if (config.source.length === 0 && (config.stakEachFile || !options.content)) {
    throw badConfig(
      options.content
        ? 'The output needs a file name, since there is no source to take one from.'
        : `No file matches ${String(options.source)}. Correct the source.`,
    )
  }
  const all = config.stakEachFile
    ? config.source.map((file) => stakOf(file, config))
    : [{ ...config, source: [...config.source] }]
  const sources = new Set(config.source.map((file) => realPathOf(file)))
  all.forEach((stak) => checkOutput(stak, sources))

  await inParallel(all.entries(), CONCURRENCY, async ([index, stak]) => {
    const done = await runSteps(stak, steps, { sources: stak.source, output: stak.output })
    all[index] = { ...done, output: done.output ?? stak.output, source: done.source ?? stak.source }
  })
  all.forEach((stak) => checkOutput(stak, sources))
  const profile = config.stakEachFile ? { source: config.source, output: config.output } : {}
  return { config: { ...config, ...all.at(-1), ...profile } as StakConfig, all }
}

/** The files that a profile bundles. With `content` they are not expanded. */
function sourcesOf(options: StakOptions): string[] {
  const patterns = [options.source ?? []].flat()
  if (options.content) return patterns
  const folder = outputFolderOf(options)
  const holdsSources = basesOf(patterns).some((base) => path.resolve(base) === folder)
  return findSources(patterns, {
    dot: true,
    order: shallowFirst,
    skip: (file) => (file === folder && isEachFile(options) && !holdsSources) || path.basename(file) === '.penstock',
  })
}

function badConfig(reason: string): PenstockError {
  return new PenstockError('BAD_CONFIG', reason)
}

function checkOptions(options: StakOptions): void {
  if (options.source === undefined && !options.content) {
    throw badConfig('There is nothing to bundle. Set source or content, or name the profiles to run.')
  }
  for (const name of ['source', 'watchPaths', 'output', 'root', 'cwd'] as const) {
    const values: unknown[] =
      name === 'source' || name === 'watchPaths' ? [options[name] ?? []].flat() : [options[name] ?? '']
    if (values.some((value) => typeof value !== 'string'))
      throw badConfig(`${name} must be a path, not ${JSON.stringify(options[name])}.`)
  }
}

function isEachFile({ stakEachFile, output }: StakOptions): boolean {
  return Boolean(stakEachFile || (output && (namesEachFile(output) || isFolder(output))))
}

function outputFolderOf({ output }: StakOptions): string {
  return path.resolve((output ?? '').replace(/[^/\\]*\[(name|ext)\].*/s, ''))
}

function shallowFirst(files: string[]): string[] {
  const depthOf = (file: string): number => file.split('/').length
  return files.sort((left, right) => depthOf(left) - depthOf(right) || compareCodeUnits(left, right))
}

function stakOf(file: string, config: StakConfig): StakConfig {
  const stak = { ...config, source: [file] }
  if (!config.output) return stak
  stak.output = outputFor(file, config.output, config.root || undefined)
  if (!config.rename) return stak
  const output = config.rename(stak.output, stak)
  const isBelow = (folder: string): boolean => isInside(folder, path.resolve(output, '..'))
  if (typeof output === 'string' && (isBelow('.') || isBelow(outputFolderOf(config)))) return { ...stak, output }
  const reason = `rename gave ${JSON.stringify(output)}, which is not a path in the output or the project. Return the whole new path.`
  throw new PenstockError('BAD_PATH', reason, { file })
}

function checkOutput({ output }: StakConfig, sources: ReadonlySet<string>): void {
  if (!output || !sources.has(realPathOf(output))) return
  const reason = `This source would be overwritten by a bundle. Choose another output, or if it is an earlier bundle add "!${output}" to source.`
  throw new PenstockError('UNSAFE_OUTPUT', reason, { file: output })
}
