import path from 'node:path'
import { isFile, projectPath } from '../../base/paths.js'
import { isPenstockError, PenstockError } from '../../contracts/error.js'
import { readText } from '../../read/decode.js'
import { printWarning } from '../../site/print-warning.js'
import type { TwigCallable, TwigEnvironment, TwigParts } from './twig-engine.js'

/** What a filter or a function gets before its arguments. */
interface Execution {
  environment: unknown
  context: { entries(): Iterable<[string, unknown]> }
}

type Call = (execution: Execution, ...values: unknown[]) => Promise<unknown>
type CreateCallable = (name: string, call: Call, accepted: [], options: { is_variadic: true }) => unknown

/** The part of twing 7 that we use. */
export interface Twing7 {
  createEnvironment(
    loader: object,
    options: object,
  ): TwigEnvironment & { addFilter(filter: unknown): void; addFunction(callable: unknown): void }
  createFilter: CreateCallable
  createFunction: CreateCallable
  createMarkup(html: string): unknown
  createSource(name: string, code: string): unknown
}

interface Twing7Error extends Error {
  rootMessage: string
  location?: { line: number }
  source?: { name: string }
}

/** An environment of twing 7, set to escape and to call filters as twing 5 does. */
export function createTwing7(twing: Twing7, parts: TwigParts): TwigEnvironment {
  const environment = twing.createEnvironment(loaderOf(twing, parts.folders), {
    autoEscapingStrategy: 'html',
    timezone: 'UTC',
    globals: parts.globals,
    // Level 2 keeps the `spaceless` and `filter` tags, and `for … if`.
    parserOptions: { level: 2, strict: true },
  })
  for (const filter of parts.filters) {
    environment.addFilter(twing.createFilter(filter.name, callOf(twing, filter), [], { is_variadic: true }))
  }
  for (const one of parts.functions) {
    environment.addFunction(twing.createFunction(one.name, callOf(twing, one), [], { is_variadic: true }))
  }
  return environment
}

/** twing 7 has dropped the options of filters and functions, so they are applied here. */
function callOf(twing: Twing7, { call, settings }: TwigCallable): Call {
  const isSafe = settings.is_safe?.some((strategy) => strategy === 'html' || strategy === 'all')
  return async ({ environment, context }, ...values) => {
    if (settings.needs_context) values.unshift(new Map(context.entries()))
    if (settings.needs_environment) values.unshift(environment)
    const result = await call(...values)
    return isSafe && typeof result === 'string' ? twing.createMarkup(result) : result
  }
}

function loaderOf(twing: Twing7, folders: string[]): object {
  const find = (name: string, from: string | null): string | null => {
    const places = from !== null && /^\.\.?\//.test(name) ? [path.dirname(from)] : folders
    const files = path.isAbsolute(name) ? [name] : places.map((folder) => path.join(folder, name))
    return files.map(projectPath).find(isFile) ?? null
  }
  return {
    resolve: async (name: string, from: string | null) => find(name, from),
    exists: async (name: string, from: string | null) => find(name, from) !== null,
    isFresh: async () => true,
    async getSource(name: string, from: string | null) {
      const file = find(name, from)
      return file === null ? null : twing.createSource(file, readText(file, printWarning))
    },
  }
}

/** An error of twing 7 as one of ours, with its file and line. Any other is given back. */
export function explainTwing7(cause: unknown, route?: string): unknown {
  if (!(cause instanceof Error) || isPenstockError(cause)) return cause
  const { rootMessage = cause.message, source, location } = cause as Partial<Twing7Error>
  return new PenstockError('TEMPLATE_FAILED', rootMessage, { file: source?.name, line: location?.line, route, cause })
}
