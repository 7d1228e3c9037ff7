import type * as Twing5 from 'twing'
import { PenstockError } from '../../contracts/error.js'
import { requirePeer } from '../../base/package.js'
import { markdownFilter, type MarkdownFilterOptions } from './markdown-filter.js'
import type { TwigCallable, TwigEnvironment, TwigParts } from './twig-engine.js'
import { createTwing5, explainTwing5, restoreForTwing5 } from './twing-5.js'
import { createTwing7, explainTwing7, type Twing7 } from './twing-7.js'

type Callable = (...values: never[]) => unknown

/** Filters or functions by name, each alone or with twing's options for it, such as `{ is_safe: ['html'] }`. */
export type Callables = Record<string, Callable | [Callable, object?]>

/** The options of `twigWriter` that concern templates. */
export interface TwigOptions extends MarkdownFilterOptions {
  /** The folder of the templates, or several, of which the first that has a name wins. The default is `views`. */
  viewsDir?: string | string[] | undefined
  globals?: Record<string, unknown> | undefined
  filters?: Callables | undefined
  functions?: Callables | undefined
  /** Called once with twing's environment. */
  advanced?(environment: unknown): void
}

/** Twing wants every filter and function to return a promise. */
function listOf(callables: Callables): TwigCallable[] {
  return Object.entries(callables).map(([name, given]) => {
    const [callable, settings = {}] = Array.isArray(given) ? given : [given]
    if (typeof callable !== 'function') {
      throw new PenstockError('BAD_OPTION', `The Twig filter or function "${name}" must be a function.`)
    }
    return { name, call: async (...values) => callable(...(values as never[])), settings }
  })
}

function partsOf(folders: string[], options: TwigOptions): TwigParts {
  const markdown = markdownFilter(options)
  const builtIn: Callables = markdown ? { markdown: [markdown, { is_safe: ['html'] }] } : {}
  return {
    folders,
    filters: listOf({ ...builtIn, ...options.filters }),
    functions: listOf({ ...options.functions }),
    globals: options.globals ?? {},
  }
}

/** Makes a function that renders a template of `folders`. `origin` names the item in an error. */
export function createTwig(
  folders: string[],
  options: TwigOptions,
): (view: string, item: object, origin: string) => Promise<string> {
  restoreForTwing5()
  const twing = requirePeer<typeof Twing5 | Twing7>('twing', 'The Twig writer')
  const isModern = 'createEnvironment' in twing
  const explain = isModern ? explainTwing7 : explainTwing5
  const parts = partsOf(folders, options)
  let environment: TwigEnvironment
  try {
    environment = isModern ? createTwing7(twing, parts) : createTwing5(twing, parts)
  } catch (error) {
    throw explain(error)
  }
  options.advanced?.(environment)
  return (view, item, origin) =>
    environment.render(view, item).catch((error: unknown) => Promise.reject(explain(error, origin)))
}
