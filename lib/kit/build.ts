import path from 'node:path'
import type { FinishedSite } from '../contracts/context.js'
import {
  type Diagnostic,
  isPenstockError,
  joinErrors,
  messageOf,
  PenstockError,
  toPenstockError,
} from '../contracts/error.js'
import type { OutputOptions, Report } from '../contracts/report.js'
import type { Writer } from '../contracts/writer.js'
import { eventLoopPauses, cancellable } from './cancellation.js'
import { SiteListing } from './site-listing.js'
import { outputOf } from './emitted-file.js'
import { WriteQueue } from './write-queue.js'
import { PageWriter } from './page-writer.js'
import { inReadingOrder, reportOf } from './report.js'
import { countOf, type BuildState } from './build-state.js'
import { Workforce } from './workforce.js'

/** Runs a build to its end. Nothing is committed unless every stage has succeeded. */
export async function build(run: BuildState, writer: Writer, options: OutputOptions): Promise<Report> {
  const start = performance.now()
  if (typeof writer?.write !== 'function') {
    throw new PenstockError('BAD_WRITER', 'A writer needs a write method. Give one such as writeFiles("public").')
  }
  const { context, controller } = run
  const concurrency = countOf('concurrency', options.concurrency, 16)
  const writes = new WriteQueue(writer, concurrency, controller)
  const workforce = new Workforce(run, options, concurrency)

  async function make(): Promise<{ contents: SiteListing; pages: PageWriter }> {
    await run.runMiddlewares()
    const contents = new SiteListing(run)
    const routes = await contents.listRoutes()
    const pages = new PageWriter(run, writes, options, concurrency)
    addCopiedSources(run)
    context.signal.throwIfAborted()
    if (run.faults.size === 0)
      await writes.open({ root: process.cwd(), sources: [...run.sources], signal: context.signal })
    await pages.write(routes, workforce)
    void workforce.close()
    for (const step of run.afterPages) await step(contents.routes)
    contents.finish()
    await writeOtherFiles(run, contents, writes)
    if (run.faults.size > 0) throw joinErrors([...run.faults.values()])
    await check(run, {
      has: (file) => contents.registry.holderOf(file) !== undefined,
      notes: (name) => pages.notes(name),
    })
    await writes.drain()
    return { contents, pages }
  }

  try {
    const { contents, pages } = await cancellable(make, controller, options.signal)
    const changes = await writes.commit()
    const warnings = [...inReadingOrder(run.warnings.values()), ...afterthoughts(pages, workforce)]
    const time = performance.now() - start
    return reportOf(context, changes, { pages: contents.routes.length, rendered: pages.rendered, warnings, time })
  } catch (thrown) {
    const last = toPenstockError(context.signal.aborted ? context.signal.reason : thrown, 'BUILD_FAILED')
    if (run.faults.size > 0) run.fault(last)
    const error = run.faults.size > 0 && last.code !== 'ABORTED' ? joinErrors([...run.faults.values()]) : last
    controller.abort(error)
    await writes.abort(error)
    throw error
  } finally {
    context._buildId = null
    await workforce.close()
  }
}

/** Declares each copied file as a source, unless a folder that holds it is one. */
function addCopiedSources(run: BuildState): void {
  const isCovered = (entry: string): boolean =>
    run.sources.has(entry) || (path.dirname(entry) !== entry && isCovered(path.dirname(entry)))
  for (const { source } of run.context._files) if (source && !isCovered(path.resolve(source))) run.addSource(source)
}

async function writeOtherFiles(run: BuildState, contents: SiteListing, writes: WriteQueue): Promise<void> {
  const breathe = eventLoopPauses()
  for (const [file, place] of contents.files) {
    run.context.signal.throwIfAborted()
    const output = await outputOf(file, place, run.inputs, (summary) => writes.keep(summary)).catch(
      (error: unknown) => {
        if (!isPenstockError(error) || error.file === undefined) throw error
        run.fault(error)
      },
    )
    await (output && run.faults.size === 0 ? writes.send(output) : undefined)
    await breathe()
  }
}

async function check(run: BuildState, site: FinishedSite): Promise<void> {
  try {
    for (const step of run.beforeCommit) await step(site)
  } catch (error) {
    throw toPenstockError(error, 'CHECK_FAILED')
  }
  if (!run.context.settings.strict || run.warnings.size === 0) return
  const error = joinErrors(
    inReadingOrder(run.warnings.values()).map((one) => new PenstockError(one.code, one.message, one)),
  )
  error.message += '\nThe build is strict, so these warnings stop it. Nothing was changed.'
  throw error
}

/** Keeps the cache. What is learned here says nothing against the site, so it fails no build, not even a strict one. */
function afterthoughts(pages: PageWriter, { refusal }: Workforce): Diagnostic[] {
  const warnings = refusal
    ? [{ code: 'ONE_THREAD', message: `The pages were rendered on one thread, since another failed: ${refusal}` }]
    : []
  try {
    pages.cache.save()
  } catch (error) {
    warnings.push({ code: 'CACHE_NOT_SAVED', message: `The cache could not be saved: ${messageOf(error)}` })
  }
  return warnings
}
