import util from 'node:util'
import path from 'node:path'
import type { TwingEnvironment, TwingError, TwingSource } from 'twing'
import { messageOf, PenstockError } from '../../contracts/error.js'
import { requirePeer } from '../../base/package.js'
import { readText } from '../../read/decode.js'
import { printWarning } from '../../site/print-warning.js'

type Callable = (...values: never[]) => unknown

/** Filters or functions by name, each alone or with twing's options for it, such as `{ is_safe: ['html'] }`. */
export type Callables = Record<string, Callable | [Callable, object?]>

/** The options of `twigWriter` that concern templates. */
export interface TwigOptions {
  /** The folder of the templates, or several, of which the first that has a name wins. The default is `views`. */
  viewsDir?: string | string[] | undefined
  globals?: Record<string, unknown> | undefined
  filters?: Callables | undefined
  functions?: Callables | undefined
  /** Called once with twing's environment. */
  advanced?(environment: unknown): void
  /** `false` leaves out the filter `markdown`. */
  showdownEnabled?: boolean | undefined
  showdownOptions?: Record<string, unknown> | undefined
}

interface Showdown {
  Converter: new (options: object) => { makeHtml(text: string): string }
}

const SHOWDOWN_DEFAULTS = { tables: true, ghCompatibleHeaderId: true, customizedHeaderId: true, simpleLineBreaks: true }

function markdownFilter(options: TwigOptions['showdownOptions']): Callable {
  let converter: InstanceType<Showdown['Converter']> | undefined
  return (text: unknown) => {
    converter ??= new (requirePeer<Showdown>('showdown', 'The markdown filter').Converter)({
      ...SHOWDOWN_DEFAULTS,
      ...options,
    })
    return converter.makeHtml(String(text ?? ''))
  }
}

/** Twing wants every filter and function to return a promise. */
function* promised(
  callables: Callables | undefined,
): Generator<[string, (...values: unknown[]) => Promise<unknown>, [], object]> {
  for (const [name, given] of Object.entries(callables ?? {})) {
    const [callable, settings = {}] = Array.isArray(given) ? given : [given]
    if (typeof callable !== 'function') {
      throw new PenstockError('BAD_OPTION', `The Twig filter or function "${name}" must be a function.`)
    }
    yield [name, async (...values) => callable(...(values as never[])), [], settings]
  }
}

function createEnvironment(folders: string[], options: TwigOptions): TwingEnvironment {
  restoreForTwing()
  const twing = requirePeer<typeof import('twing')>('twing', 'The Twig writer')
  class Loader extends twing.TwingLoaderFilesystem {
    override async getSourceContext(name: string, from: TwingSource): Promise<TwingSource> {
      const file = path.relative('.', await this.resolve(name, from, true))
      return new twing.TwingSource(readText(file, printWarning), name, file)
    }
  }
  const environment = new twing.TwingEnvironment(new Loader(folders))
  environment.getCoreExtension().setTimezone('UTC')
  const markdown: Callables =
    options.showdownEnabled === false
      ? {}
      : { markdown: [markdownFilter(options.showdownOptions), { is_safe: ['html'] }] }
  for (const parts of promised({ ...markdown, ...options.filters }))
    environment.addFilter(new twing.TwingFilter(...parts))
  for (const parts of promised(options.functions)) environment.addFunction(new twing.TwingFunction(...parts))
  for (const [name, value] of Object.entries(options.globals ?? {})) environment.addGlobal(name, value)
  return environment
}

function explain(cause: unknown, route?: string): unknown {
  if (!(cause instanceof Error && 'getRawMessage' in cause)) return cause
  const error = cause as TwingError
  const file = error.getSourceContext()?.getResolvedName()
  const line = Math.max(Number(error.getTemplateLine()), 0) || undefined
  return new PenstockError('TEMPLATE_FAILED', error.getRawMessage() ?? messageOf(error), { file, line, route, cause })
}

/** Makes a function that renders a template of `folders`. `origin` names the item in an error. */
export function createTwig(
  folders: string[],
  options: TwigOptions,
): (view: string, item: object, origin: string) => Promise<string> {
  let environment: TwingEnvironment
  try {
    environment = createEnvironment(folders, options)
  } catch (error) {
    throw explain(error)
  }
  options.advanced?.(environment)
  return (view, item, origin) =>
    environment.render(view, item).catch((error: unknown) => Promise.reject(explain(error, origin)))
}

/** twing 5 calls two functions of node:util that Node 23 removed. */
function restoreForTwing(): void {
  const functions = util as unknown as Record<string, (value: unknown) => boolean>
  functions.isNullOrUndefined ??= (value) => value === null || value === undefined
  functions.isNumber ??= (value) => typeof value === 'number'
}
