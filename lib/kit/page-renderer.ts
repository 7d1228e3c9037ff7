import { currentRoute } from '../base/current-route.js'
import { isThenable } from '../base/promises.js'
import { contentTypeOf, destinationOf, isHtmlType } from '../base/route.js'
import { signatureOf } from '../base/signature.js'
import { type Answers, isTransparent } from '../cache/trace.js'
import { Views } from '../cache/view.js'
import type { PageContext } from '../contracts/context.js'
import { PenstockError, toPenstockError } from '../contracts/error.js'
import type { Batch, Outcome, Rendering, SharedBuild } from '../contracts/render-pool.js'
import type { Markup, Rendered, Renderer } from '../contracts/stages.js'
import { type Assembler, createAssembler } from '../html/assembler.js'
import { inOrder } from '../parallel/in-order.js'
import { takeSnapshot } from '../parallel/snapshot.js'
import { unlessStalled } from '../parallel/stalls.js'
import type { BuildState } from './build-state.js'
import { eventLoopPauses } from './cancellation.js'
import { capture } from './emitted-file.js'
import { OpenPage } from './open-page.js'
import { overlayState, shallowState } from './page-state.js'
import { sharedKeyOf, signStages } from './stage-signature.js'

type Contents = string | Uint8Array

const STARTS_AS_HTML =
  /^\s*<(?:!doctype html|html|head|body|main|article|section|header|nav|div|h[1-6]|p|[ou]l|table)[\s>]/i

/** Renders pages on this thread, and records what each one reads. Each thread has one for each build. */
export class PageRenderer implements Rendering {
  /** Differs whenever a stage or its options do. */
  readonly signature: string
  /** Whether the renderer and the transforms read nothing that we cannot see. */
  readonly isSigned: boolean
  readonly answers: Answers
  private readonly assembler: Assembler
  private readonly renderer: Renderer
  private readonly isRendererSigned: boolean
  private readonly pause = eventLoopPauses()
  private mustWait = false

  /** `onPage` is told of each route before it is rendered. */
  constructor(
    readonly run: BuildState,
    private readonly onPage?: (route: string) => void,
  ) {
    const { context, inputs, definition, trace } = run
    this.renderer = definition.renderer as Renderer
    this.assembler = createAssembler(context)
    this.isRendererSigned = signatureOf(this.renderer) !== undefined && isTransparent(context.state)
    this.isSigned = this.isRendererSigned && this.assembler.signature !== undefined
    this.signature = signStages(context, this.renderer, this.assembler)
    this.answers = {
      state: context.state,
      fileDigest: (file) => inputs.dependency(file),
      lookup: context.lookup,
      onDigest: trace && ((page, route) => trace.noteDigest(page, route)),
    }
  }

  /** Renders several routes at a time where stages wait. */
  render(routes: Iterable<string> | AsyncIterable<string>): AsyncIterable<Outcome> {
    const limit = (): number => (this.mustWait ? 1 : this.run.concurrency)
    return inOrder(routes, (route) => this.renderPage(route), limit)
  }

  /** Renders routes as one batch. */
  async renderBatch(routes: string[]): Promise<Batch> {
    const start = performance.now()
    const pages: Outcome[] = []
    for await (const page of this.render(routes)) {
      pages.push(page)
      await this.pause()
    }
    return { pages, time: performance.now() - start }
  }

  /** Renders one route. It makes no promise unless a stage does, and gives faults as outcomes. */
  renderPage(route: string): Outcome | Promise<Outcome> {
    try {
      this.run.context.signal.throwIfAborted()
      this.onPage?.(route)
      const page = this.open(route)
      const rendered = this.callRenderer(page.context)
      const isAsync = isThenable(rendered)
      const contents = isAsync ? rendered.then((late) => this.transform(page, late)) : this.transform(page, rendered)
      if (!isThenable(contents)) return page.finish(contents)
      // Such a renderer may change objects deep in the shared state, which this page's streams have yet to read.
      this.mustWait = !isAsync && !this.isRendererSigned
      const finished = Promise.resolve(contents)
        .then((late) => page.finish(late))
        .catch((error: unknown) => failure(route, error))
      return unlessStalled(finished, () => stalled(route))
    } catch (error) {
      return failure(route, error)
    }
  }

  /** What another thread or machine needs to render pages of this build. */
  share(): SharedBuild {
    const { context, concurrency, results } = this.run
    return {
      state: takeSnapshot(context.state),
      settings: context.settings,
      buildId: context._buildId,
      concurrency,
      results: results.location,
      key: sharedKeyOf(this.run, this.signature),
    }
  }

  private callRenderer(context: PageContext): ReturnType<Renderer> {
    const current = currentRoute(this.run.context)
    current.route = context.route
    try {
      return this.renderer(context.route, context.state, context)
    } finally {
      current.route = undefined
    }
  }

  private open(route: string): OpenPage {
    const page = new OpenPage(route, this.run, this.answers, this.isSigned)
    const { context, recording } = page
    if (this.isRendererSigned) {
      const views = new Views(recording)
      views.context = context
      context.state = views.of(this.answers.state, 'state') as PageContext['state']
    } else {
      recording.untracked ??= 'its renderer is not marked cacheable'
      context.state = shallowState(context.state, context)
    }
    return page
  }

  private transform({ context, recording }: OpenPage, rendered: Rendered | undefined): Contents | Promise<Contents> {
    const { html, state } = partsOf(rendered)
    const isHtml = context.route.endsWith('/') || isHtmlType(contentTypeOf(destinationOf(context.route)))
    if (!isHtml) {
      noticeStrayHtml(html, context)
      return rawContents(html)
    }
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

/** A route such as /tags/node.js names a script, although its author meant a page. */
function noticeStrayHtml(markup: Markup | null | undefined, context: PageContext): void {
  const isText = typeof markup === 'string' || markup instanceof String
  if (!isText || !STARTS_AS_HTML.test(String(markup))) return
  const { route } = context
  const type = contentTypeOf(route).replace(/;.*/, '')
  if (type === 'application/xhtml+xml') return
  const message = `The route "${route}" names a file of the type ${type}, so its HTML is written as it is. For a page, use "${route}/".`
  context.notice({ code: 'HTML_IN_OTHER_FILE', message })
}

function rawContents(markup: Markup | null | undefined): Contents | Promise<Contents> {
  if (typeof markup === 'string' || markup instanceof Uint8Array) return markup
  if (typeof markup === 'function') return markup('')
  if (markup === null || markup === undefined) return ''
  return 'pipe' in markup ? capture(markup) : String(markup)
}

function stalled(route: string): Outcome {
  const cure =
    'Look in the renderer and the transforms for a promise that is not settled or a stream that is not ended.'
  return failure(route, new PenstockError('STALLED', `This page never finished. ${cure}`, { route }))
}

function failure(route: string, error: unknown): Outcome {
  return { route, error: toPenstockError(error, 'RENDER_FAILED', { route }) }
}
