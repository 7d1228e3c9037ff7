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
import { breather, cancellable } from './cancellation.js'
import { Contents } from './contents.js'
import { outputOf } from './emitted-file.js'
import { Outbox } from './outbox.js'
import { Pages } from './pages.js'
import { inReadingOrder, reportOf } from './report.js'
import { countOf, type Run } from './run.js'
import { Workforce } from './workforce.js'

/** Runs a build to its end. Nothing is committed unless every stage has succeeded. */
export async function build(run: Run, writer: Writer, options: OutputOptions): Promise<Report> {
  const start = performance.now()
  if (typeof writer?.write !== 'function') {
    throw new PenstockError('BAD_WRITER', 'A writer needs a write method. Give one such as writeFiles("public").')
  }
  const { context, controller } = run
  const concurrency = countOf('concurrency', options.concurrency, 16)
  const outbox = new Outbox(writer, concurrency, controller)
  const workforce = new Workforce(run, options, concurrency)

  async function make(): Promise<{ contents: Contents; pages: Pages }> {
    await run.runMiddlewares()
    const contents = new Contents(run)
    const routes = await contents.listRoutes()
    const pages = new Pages(run, outbox, options, concurrency)
    addCopiedSources(run)
    context.signal.throwIfAborted()
    if (run.faults.size === 0)
      await outbox.open({ root: process.cwd(), sources: [...run.sources], signal: context.signal })
    await pages.write(routes, workforce)
    void workforce.close()
    for (const step of run.afterPages) await step(contents.routes)
    contents.finish()
    await writeOtherFiles(run, contents, outbox)
    if (run.faults.size > 0) throw joinErrors([...run.faults.values()])
    await check(run, {
      has: (file) => contents.registry.holderOf(file) !== undefined,
      notes: (name) => pages.notes(name),
    })
    await outbox.drain()
    return { contents, pages }
  }

  try {
    const { contents, pages } = await cancellable(make, controller, options.signal)
    const changes = await outbox.commit()
    const warnings = [...inReadingOrder(run.warnings.values()), ...afterthoughts(pages, workforce)]
    const time = performance.now() - start
    return reportOf(context, changes, { pages: contents.routes.length, rendered: pages.rendered, warnings, time })
  } catch (thrown) {
    const last = toPenstockError(context.signal.aborted ? context.signal.reason : thrown, 'BUILD_FAILED')
    if (run.faults.size > 0) run.fault(last)
    const error = run.faults.size > 0 && last.code !== 'ABORTED' ? joinErrors([...run.faults.values()]) : last
    controller.abort(error)
    await outbox.abort(error)
    throw error
  } finally {
    context._buildId = null
    await workforce.close()
  }
}

/** Declares each copied file as a source, unless a folder that holds it is one. */
function addCopiedSources(run: Run): void {
  const isCovered = (entry: string): boolean =>
    run.sources.has(entry) || (path.dirname(entry) !== entry && isCovered(path.dirname(entry)))
  for (const { source } of run.context._files) if (source && !isCovered(path.resolve(source))) run.addSource(source)
}

async function writeOtherFiles(run: Run, contents: Contents, outbox: Outbox): Promise<void> {
  const breathe = breather()
  for (const [file, place] of contents.files) {
    run.context.signal.throwIfAborted()
    const output = await outputOf(file, place, run.inputs, (summary) => outbox.keep(summary)).catch(
      (error: unknown) => {
        if (!isPenstockError(error) || error.file === undefined) throw error
        run.fault(error)
      },
    )
    await (output && run.faults.size === 0 ? outbox.send(output) : undefined)
    await breathe()
  }
}

async function check(run: Run, site: FinishedSite): Promise<void> {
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
function afterthoughts(pages: Pages, { refusal }: Workforce): Diagnostic[] {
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
