import type { PageContext, Transform } from '../contracts/context.js'
import { PenstockError } from '../contracts/error.js'
import { lazy } from '../base/package.js'
import { isThenable } from '../base/promises.js'
import { signed } from '../base/signature.js'
import { applyEdit, type Edit } from './edits.js'

const streams = lazy<typeof import('node:stream')>('node:stream')
const DESCRIPTION = Symbol.for('penstock.transform')

/** One step from a page's text to its next text. */
export type Step = (html: string, context: PageContext) => string | Promise<string>

/**
 * When a transform runs, in order: on the template, on the page, last of those that change the content, to add tags to
 * the head, to look at the result, to add the base path, and to minify.
 */
export type Stage = 'start' | 'main' | 'end' | 'head' | 'inspect' | 'base' | 'finish'

/** @internal */
export const STAGES: readonly Stage[] = ['start', 'main', 'end', 'head', 'inspect', 'base', 'finish']

/** @internal What a built-in transform does, so that the engine can do it without a stream. */
export interface Description<Options> {
  /** Called once a build, with the options given to `kit.transform`. */
  prepare(options: Options): Edit | Step
  /** Its stage. One that asks for `finish` gets it only if no other kind of transform was added after it. */
  stage?: Stage
}

/** A transform that comes with Penstock. Called by hand, it gives a stream like any other. */
export type BuiltIn<Options> = (context?: PageContext<object>) => (options: Options) => import('node:stream').Transform

/** @internal Makes a transform from its description. */
export function builtIn<Options>(name: string, description: Description<Options>): BuiltIn<Options> {
  const transform: BuiltIn<Options> = (context) => (options) => {
    const work = description.prepare(options)
    return wholePageStream((html) =>
      typeof work === 'function' ? work(html, context as PageContext) : applyEdit(html, work),
    )
  }
  return signed(
    Object.defineProperties(transform, { name: { value: name }, [DESCRIPTION]: { value: description } }),
    name,
  )
}

/**
 * Makes a transform from a function that edits a page's text. It makes no stream, so it costs far less than one that
 * does. It is `cacheable` if the function is. The default stage is `main`.
 */
export function editHtml<Options = void, State extends object = Record<string, unknown>>(
  edit: (html: string, page: PageContext<State>, options: Options) => string | Promise<string>,
  { stage }: { stage?: Stage } = {},
): Transform<Options, State> {
  const name = edit.name || 'editHtml'
  const checked = (result: unknown): string => {
    if (typeof result === 'string') return result
    throw new PenstockError('BAD_TRANSFORM', `The transform ${name} gave ${typeof result}. Return the page's HTML.`)
  }
  const prepare =
    (options: Options): Step =>
    (html, page) => {
      const result = edit(html, page as PageContext<State>, options)
      return isThenable(result) ? Promise.resolve(result).then(checked) : checked(result)
    }
  return signed(builtIn(name, { stage, prepare }), 'editHtml', stage, edit)
}

/** @internal The description of a built-in transform, from this copy of the package or another. */
export function descriptionOf(transform: object): Description<unknown> | undefined {
  return (transform as { [DESCRIPTION]?: Description<unknown> })[DESCRIPTION]
}

/** @internal A transform's argument as text. Nothing, and the `{}` that documentify puts for nothing, give no text. */
export function argumentAsText(argument: unknown, transform: string): string {
  if (typeof argument === 'string') return argument
  if (argument === undefined || argument === null || argument === false) return ''
  if (argument instanceof Uint8Array) return Buffer.from(argument).toString()
  const text = String(argument)
  if (typeof argument !== 'function' && text !== '[object Object]') return text
  if (typeof argument === 'object' && Object.keys(argument).length === 0) return ''
  throw new PenstockError('BAD_OPTION', `The transform ${transform} takes a string: kit.transform(${transform}, '…').`)
}

function wholePageStream(change: (html: string) => string | Promise<string>): import('node:stream').Transform {
  const chunks: Buffer[] = []
  return new (streams().Transform)({
    transform(chunk: Buffer, _encoding, done): void {
      chunks.push(chunk)
      done()
    },
    flush(done): void {
      new Promise((resolve) => resolve(change(Buffer.concat(chunks).toString()))).then((html) => done(null, html), done)
    },
  })
}
