import { createRequire } from 'node:module'
import path from 'node:path'
import { isContent, type NamedStep } from '../../../middlewares/bundle/steps.js'
import { codeOf, messageOf, PenstockError } from '../../contracts/error.js'
import { isRecord } from '../../read/data.js'
import { namesOf } from './profiles.js'
import type { Bundler, BundlerFunction, BundlerObject, StakConfig, StakOptions } from './types.js'

const PREFIX = 'stakcss-bundler-'

/** Loads the bundlers, in whichever form each is given, as steps. */
export function stepsOf({ bundlers, cwd = '.' }: StakOptions): NamedStep<StakConfig>[] {
  return namesOf<Bundler>(bundlers).map((given, index) => {
    const settings = (isRecord(given) ? given : { run: given, options: {} }) as BundlerObject
    const bundler = typeof settings.run === 'string' ? load(settings.run, cwd) : settings.run
    const name = `The bundler ${typeof settings.run === 'string' ? `"${settings.run}"` : `at place ${index + 1}`}`
    if (typeof bundler !== 'function') {
      throw new PenstockError(
        'BAD_BUNDLER',
        `${name} is not a function. Give a function, a module that exports one, or { run }.`,
      )
    }
    const resolved = isRecord(given) ? settings : { ...settings, run: bundler }
    const run = async (config: StakConfig): Promise<StakConfig> => {
      const result = await bundler.call(resolved, config, resolved)
      if (!isRecord(result)) throw new Error('it returned no config. End it with: return config')
      if (!isContent((result.content ??= ''))) throw new Error('config.content must be a string or a Buffer.')
      return result
    }
    return { name, run }
  })
}

function load(name: string, cwd: string): BundlerFunction {
  const isPath = /^\.\.?[\\/]/.test(name) || path.isAbsolute(name)
  const names = isPath || name.includes(PREFIX) ? [name] : [name.replace(/^(@[^/]+\/)?/, `$1${PREFIX}`), name]
  const folders = isPath ? [cwd] : [cwd, '.']
  for (const candidate of names) {
    for (const folder of folders) {
      const require = createRequire(path.resolve(folder, 'package.json'))
      let file: string
      try {
        file = require.resolve(candidate)
      } catch (error) {
        if (codeOf(error) === 'MODULE_NOT_FOUND') continue
        throw error
      }
      try {
        const loaded = require(file) as BundlerFunction & { default?: BundlerFunction }
        return typeof loaded === 'function'
          ? loaded
          : ((loaded as { default?: BundlerFunction })?.default as BundlerFunction)
      } catch (cause) {
        throw new PenstockError('BAD_BUNDLER', `This bundler cannot be loaded: ${messageOf(cause)}`, {
          file: path.relative('.', file),
          cause,
        })
      }
    }
  }
  const cure = isPath
    ? `Correct the path, which is relative to ${path.resolve(cwd)}.`
    : `Install ${names.join(' or ')}.`
  throw new PenstockError('BAD_BUNDLER', `The bundler "${name}" was not found. ${cure}`)
}
