import { toPenstockError } from '../../contracts/error.js'
import { turns } from '../../base/turns.js'
import { type Profile, readProfiles } from './profiles.js'
import { type Bundled, bundleProfile } from './staks.js'
import type { StakConfig, StakOptions } from './types.js'
import { StakWatcher } from './watch.js'
import { writeStaks } from './write.js'

export type { Bundler, BundlerFunction, BundlerObject, StakConfig, StakOptions } from './types.js'

/** What one profile gave. */
export interface StakResult {
  /** The profile's options, with the `content` of its last stak. */
  config: StakConfig
  /** Each stak, as its last bundler returned it. */
  all: StakConfig[]
  /** With `watch`, what to close when you are done. */
  watcher: StakWatcher | undefined
  /** Whether the last stak has any content. */
  success: boolean
}

/** Runs files or text through bundlers and writes the results. With several profiles it resolves with a list. */
async function stak(options: StakOptions | readonly StakOptions[] = {}): Promise<StakResult | StakResult[]> {
  const profiles = await readProfiles(options)
  // Profiles may share an output folder, which takes one commit at a time.
  const inTurn = turns()
  const runInTurn = (some: readonly Profile[]): Promise<Bundled[]> => inTurn(() => run(some))
  const watchers = profiles.map((profile) =>
    profile.options.watch
      ? new StakWatcher(profile.options, async () => (await runInTurn([profile])).flatMap(({ all }) => all))
      : undefined,
  )
  const first = runInTurn(profiles)
  const staks = first.then(
    (list) => list.flatMap(({ all }) => all),
    () => [],
  )
  for (const watcher of watchers) watcher?.follow(staks)
  const bundled = await first.catch(async (error: unknown) => {
    await Promise.all(watchers.map((watcher) => watcher?.close()))
    throw error
  })
  const results = bundled.map(({ config, all }, index) => ({
    config,
    all,
    watcher: watchers[index],
    success: config.content.length > 0,
  }))
  setImmediate(() => watchers.forEach((watcher) => watcher?.emit('ready')))
  return results.length === 1 ? (results[0] as StakResult) : results
}

async function run(profiles: readonly Profile[]): Promise<Bundled[]> {
  const start = performance.now()
  const bundled = await Promise.all(
    profiles.map((profile) =>
      bundleProfile(profile).catch((error: unknown) => {
        throw toPenstockError(error, 'BUNDLE_FAILED', { file: profile.file })
      }),
    ),
  )
  await writeStaks(bundled.flatMap(({ all }) => all))
  const time = Math.round(performance.now() - start)
  for (const { config } of bundled)
    console.error(`Bundled stak ${config.id}${config.output ? ` to ${config.output}` : ''} in ${time} ms`)
  return bundled
}

export { stak as default, stak as 'module.exports' }
