import path from 'node:path'
import util from 'node:util'
import type * as Twing from 'twing'
import { messageOf, PenstockError } from '../../contracts/error.js'
import { readText } from '../../read/decode.js'
import { printWarning } from '../../site/print-warning.js'
import type { TwigEnvironment, TwigParts } from './twig-engine.js'

/** twing 5 calls two functions of node:util that Node 23 removed. Call this before it is loaded. */
export function restoreForTwing5(): void {
  const functions = util as unknown as Record<string, (value: unknown) => boolean>
  functions.isNullOrUndefined ??= (value) => value === null || value === undefined
  functions.isNumber ??= (value) => typeof value === 'number'
}

/** An environment of twing 5, the release that Static Pages used. */
export function createTwing5(twing: typeof Twing, parts: TwigParts): TwigEnvironment {
  class Loader extends twing.TwingLoaderFilesystem {
    override async getSourceContext(name: string, from: Twing.TwingSource): Promise<Twing.TwingSource> {
      const file = path.relative('.', await this.resolve(name, from, true))
      return new twing.TwingSource(readText(file, printWarning), name, file)
    }
  }
  const environment = new twing.TwingEnvironment(new Loader(parts.folders))
  environment.getCoreExtension().setTimezone('UTC')
  for (const { name, call, settings } of parts.filters) {
    environment.addFilter(new twing.TwingFilter(name, call, [], settings))
  }
  for (const { name, call, settings } of parts.functions) {
    environment.addFunction(new twing.TwingFunction(name, call, [], settings))
  }
  for (const [name, value] of Object.entries(parts.globals)) environment.addGlobal(name, value)
  return environment
}

/** An error of twing 5 as one of ours, with its file and line. Any other is given back. */
export function explainTwing5(cause: unknown, route?: string): unknown {
  if (!(cause instanceof Error && 'getRawMessage' in cause)) return cause
  const error = cause as Twing.TwingError
  const file = error.getSourceContext()?.getResolvedName()
  const line = Math.max(Number(error.getTemplateLine()), 0) || undefined
  return new PenstockError('TEMPLATE_FAILED', error.getRawMessage() ?? messageOf(error), { file, line, route, cause })
}
