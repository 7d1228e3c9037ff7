import type { BaseContext, PageContext, TransformEntry } from '../contracts/context.js'
import { PenstockError, toPenstockError } from '../contracts/error.js'
import { lazy } from '../base/package.js'
import { signatureOf } from '../base/signature.js'
import type { Markup } from '../contracts/stages.js'
import type { Step } from './built-in.js'
import { addDefaults } from './defaults.js'
import { packageTransforms } from './package-transforms.js'
import { DEFAULT_TEMPLATE, isDocument, type Slot, slotOf } from './placement.js'
import { byStage, runSteps, stepsOf } from './steps.js'

const streams = lazy<typeof import('node:stream')>('node:stream')

type Assembled = string | Uint8Array | Promise<string | Uint8Array>

/** Turns what a renderer gave into a finished page. */
export interface Assembler {
  /** Differs whenever the template or the transforms do. It is `undefined` if we cannot see into one of them. */
  signature: string | undefined
  /** Places the markup and runs the transforms. It gives a promise only where a stream is involved. */
  assemble(markup: Markup | null | undefined, context: PageContext): Assembled
}

/** Plans, once a build, what happens to each page. Call it after the middlewares. */
export function createAssembler(context: BaseContext): Assembler {
  const listed = packageTransforms(context)
  const added = context._transforms.map(entryOf)
  const stages = byStage(listed, added)
  const late = [...stages.end, ...stages.head, ...stages.inspect, ...stages.base, ...stages.finish]
  const template = context._html?.replace(/^\uFEFF/, '') ?? DEFAULT_TEMPLATE
  const slotIn = lastSlot(context._selector)

  const forDocument = stepsOf([...stages.start, ...stages.main, ...late])
  const forTemplate = stepsOf(stages.start)
  const defaults: Step = (html, page) => addDefaults(html, page.state.title)
  const forFragment = [...stepsOf(stages.main), defaults, ...stepsOf(late)]

  function build(markup: Markup | null | undefined, page: PageContext): Assembled {
    if (typeof markup === 'string') {
      if (template === '' || isDocument(markup)) return runSteps(forDocument, markup, page)
      return runSteps([...forTemplate, (html) => slotIn(html).fill(markup), ...forFragment], template, page)
    }
    if (markup === null || markup === undefined) return build('', page)
    if (typeof markup === 'function') return build(markup(slotIn(template).outerHtml), page)
    if (markup instanceof Uint8Array) {
      const text = Buffer.from(markup.buffer, markup.byteOffset, markup.length).toString()
      return forDocument.length === 0 && isDocument(text) ? markup : build(text, page)
    }
    if (typeof markup.pipe === 'function') return bytesOf(markup).then((bytes) => build(bytes, page))
    // The templates of choo and its kin are String objects.
    if (markup instanceof String) return build(String(markup), page)
    throw new PenstockError(
      'BAD_RENDER',
      'The renderer gave html that is not text. Give a string, a Buffer or a stream.',
    )
  }

  function assemble(markup: Markup | null | undefined, page: PageContext): Assembled {
    try {
      const result = build(markup, page)
      return result instanceof Promise ? result.catch((error: unknown) => rethrow(error, page)) : result
    } catch (error) {
      return rethrow(error, page)
    }
  }

  return { signature: signatureOf([template, context._selector, listed, added]), assemble }
}

/** An item of `context._transforms` in its long form. Throws if it is no transform. */
export function entryOf(item: BaseContext['_transforms'][number]): TransformEntry {
  const entry = typeof item === 'function' ? { fn: item } : item
  if (typeof entry?.fn === 'function') return entry
  throw new PenstockError('BAD_TRANSFORM', 'context._transforms holds something else than a function or { fn, opts }.')
}

/** The template is cut again only if the transforms of the first stage make it differ from page to page. */
function lastSlot(selector: string): (template: string) => Slot {
  let last: { template: string; slot: Slot } | undefined
  return (template) => {
    if (last?.template !== template) last = { template, slot: slotOf(template, selector) }
    return last.slot
  }
}

function bytesOf(stream: NodeJS.ReadableStream): Promise<Buffer> {
  const { PassThrough, pipeline } = streams()
  const chunks: Buffer[] = []
  const sink = new PassThrough().on('data', (chunk: Buffer) => chunks.push(chunk))
  return new Promise((resolve, reject) => {
    sink.on('end', () => resolve(Buffer.concat(chunks)))
    pipeline(stream, sink, (error) => error && reject(toPenstockError(error, 'RENDER_FAILED')))
  })
}

function rethrow(error: unknown, { route }: PageContext): never {
  throw toPenstockError(error, 'TRANSFORM_FAILED', { route })
}
