import { UNKNOWN } from '../cache/inputs.js'
import { Ask, isTransparent, Recording, type Answers } from '../cache/trace.js'
import { Views } from '../cache/view.js'
import type { PageContext } from '../contracts/context.js'
import { digestOf } from '../base/digest.js'
import { type Diagnostic, PenstockError, toPenstockError } from '../contracts/error.js'
import type { Batch, Outcome } from '../contracts/render-pool.js'
import { projectPath } from '../base/paths.js'
import { contentTypeOf, destinationOf, isHtmlType } from '../base/route.js'
import { signatureOf } from '../base/signature.js'
import { isThenable } from '../base/promises.js'
import { type Markup, type Rendered, type Renderer } from '../contracts/stages.js'
import { type Assembler, createAssembler } from '../html/assembler.js'
import { inOrder } from '../parallel/in-order.js'
import { eventLoopPauses } from './cancellation.js'
import { capture } from './emitted-file.js'
import { overlayState, shallowState } from './page-state.js'
import type { BuildState } from './build-state.js'
import { signStages } from './stage-signature.js'

type Contents = string | Uint8Array

/** A page on its way through the renderer and the transforms. */
interface OpenPage {
  context: PageContext
  recording: Recording
  warnings: Diagnostic[]
  notes: Record<string, unknown[]> | undefined
}

/** Turns routes into finished pages, and records what each one reads. Each thread has one for each build. */
export class PageRenderer {
  /** Differs whenever a stage or its options do. */
  readonly signature: string
  /** Whether the renderer and the transforms read nothing that we cannot see. */
  readonly isSigned: boolean
  readonly answers: Answers
  private readonly assembler: Assembler
  private readonly renderer: Renderer
  private readonly isRendererSigned: boolean
  private readonly names = new Map<string, string>()
  private readonly breathe = eventLoopPauses()
  private mustWait = false

  constructor(
    private readonly run: BuildState,
    private readonly concurrency: number,
  ) {
    const { context, inputs, definition } = run
    this.renderer = definition.renderer as Renderer
    this.assembler = createAssembler(context)
    this.isRendererSigned = signatureOf(this.renderer) !== undefined && isTransparent(context.state)
    this.isSigned = this.isRendererSigned && this.assembler.signature !== undefined
    this.signature = signStages(context, this.renderer, this.assembler)
    this.answers = { state: context.state, fileDigest: (file) => inputs.dependency(file), lookup: context.lookup }
  }

  /** Renders routes, several at a time where stages wait, and gives the outcomes in order. */
  all(routes: Iterable<string> | AsyncIterable<string>): AsyncIterable<Outcome> {
    return inOrder(
      routes,
      (route) => this.render(route),
      () => (this.mustWait ? 1 : this.concurrency),
    )
  }

  /** Renders routes as one batch. */
  async batch(routes: string[]): Promise<Batch> {
    const start = performance.now()
    const pages: Outcome[] = []
    for await (const page of this.all(routes)) {
      pages.push(page)
      await this.breathe()
    }
    return { pages, time: performance.now() - start }
  }

  /** Renders one route. It makes no promise unless a stage does, and gives faults as outcomes. */
  render(route: string): Outcome | Promise<Outcome> {
    try {
      this.run.context.signal.throwIfAborted()
      const sheet = this.start(route)
      const rendered = this.renderer(route, sheet.context.state, sheet.context)
      const isAsync = isThenable(rendered)
      const page = isAsync ? rendered.then((late) => this.transform(sheet, late)) : this.transform(sheet, rendered)
      if (!isThenable(page)) return finish(sheet, page)
      // Such a renderer may change objects deep in the shared state, which this page's streams have yet to read.
      this.mustWait = !isAsync && !this.isRendererSigned
      return Promise.resolve(page)
        .then((contents) => finish(sheet, contents))
        .catch((error: unknown) => failure(route, error))
    } catch (error) {
      return failure(route, error)
    }
  }

  private start(route: string): OpenPage {
    const recording = new Recording(route, this.answers)
    // Plugins for stakit may list the context's keys. For all else, inheriting is several times quicker than copying.
    const context = (this.isSigned ? Object.create(this.run.context) : { ...this.run.context }) as PageContext & {
      route: string
    }
    context.route = route
    context.warn = (warning) => void sheet.warnings.push(warning)
    context.note = (name, value) => void ((sheet.notes ??= {})[name] ??= []).push(value)
    context.lookup = (name, question) => recording.ask(Ask.lookup, name, question) as string | undefined
    context.untracked = (reason) => void (recording.untracked ??= reason)
    context.depend = (file) => {
      const name = this.names.get(file) ?? this.addSource(file)
      if (recording.ask(Ask.file, 0, name) === UNKNOWN) context.untracked(`${name} cannot be read whole`)
    }
    const sheet: OpenPage = { context, recording, warnings: [], notes: undefined }
    if (this.isRendererSigned) {
      const views = new Views(recording)
      views.context = context
      context.state = views.of(this.answers.state, 'state') as PageContext['state']
    } else {
      recording.untracked = 'its renderer is not marked cacheable'
      context.state = shallowState(context.state, context)
    }
    return sheet
  }

  private addSource(file: string): string {
    this.run.addSource(file)
    const name = projectPath(file)
    this.names.set(file, name)
    return name
  }

  private transform({ context, recording }: OpenPage, rendered: Rendered | undefined): Contents | Promise<Contents> {
    const { html, state } = partsOf(rendered)
    const isHtml = isHtmlType(contentTypeOf(destinationOf(context.route)))
    if (!isHtml) return rawContents(html)
    const shared = this.run.context.state
    if (this.isRendererSigned && !this.isSigned) {
      recording.untracked ??= 'a transform is not marked cacheable'
      context.state = shallowState(shared, context)
    }
    if (state && state !== context.state) overlayState(context.state, state, shared)
    return this.assembler.assemble(html, context)
  }
}

function partsOf(rendered: Rendered | undefined): Exclude<Rendered, string> {
  if (typeof rendered === 'string') return { html: rendered }
  if (typeof rendered === 'object' && rendered !== null) {
    const isMarkup = rendered instanceof Uint8Array || rendered instanceof String || 'pipe' in rendered
    return isMarkup ? { html: rendered as Markup } : rendered
  }
  throw new PenstockError('BAD_RENDER', `The renderer gave ${String(rendered)}. Return a string or { html, state }.`)
}

function rawContents(markup: Markup | null | undefined): Contents | Promise<Contents> {
  if (typeof markup === 'string' || markup instanceof Uint8Array) return markup
  if (typeof markup === 'function') return markup('')
  if (markup === null || markup === undefined) return ''
  return 'pipe' in markup ? capture(markup) : String(markup)
}

function finish({ context, recording, warnings, notes }: OpenPage, contents: Contents): Outcome {
  const { shape, check } = recording.finish()
  return {
    route: context.route,
    contents,
    hash: digestOf(contents),
    shape,
    check,
    untracked: recording.untracked,
    warnings: warnings.length > 0 ? JSON.stringify(warnings) : '',
    notes: notes ? JSON.stringify(notes) : '',
  }
}

function failure(route: string, error: unknown): Outcome {
  return { route, error: toPenstockError(error, 'RENDER_FAILED', { route }) }
}
