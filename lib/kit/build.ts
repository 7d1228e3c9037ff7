import {
  type Diagnostic,
  formatDiagnostic,
  joinErrors,
  messageOf,
  PenstockError,
  toPenstockError,
} from '../contracts/error.js'
import type { OutputOptions, Report } from '../contracts/report.js'
import type { Writer } from '../contracts/writer.js'
import { type BuildState, countOf } from './build-state.js'
import { cancellable } from './cancellation.js'
import { type Edit, LastBuild } from './last-build.js'
import { PageWriter } from './page-writer.js'
import { RenderThreads } from './render-threads.js'
import { inReadingOrder, noticesOf, reportOf } from './report.js'
import { SiteListing } from './site-listing.js'
import { WriteQueue } from './write-queue.js'

/** What a build that has ended leaves for an update. */
interface Ended {
  listing: SiteListing
  pages: PageWriter
}

/**
 * Runs a build to its end. Nothing is committed unless every stage has succeeded. An `update` starts after the
 * middlewares, with the state that they left.
 */
export async function build(
  run: BuildState,
  writer: Writer,
  options: OutputOptions,
  update?: Ended & Edit,
): Promise<Report> {
  const writes = new WriteQueue(writer, run)
  const listing = update?.listing ?? new SiteListing(run)
  const jobs = countOf('jobs', options.jobs, undefined)
  const { origin } = run.definition
  const threads = origin && !options.openPool ? new RenderThreads(origin, jobs) : undefined
  run.onUnreadPages = (files) => threads?.expect(files, run)
  let pages: PageWriter | undefined

  async function makeAllPages(): Promise<PageWriter> {
    await run.runMiddlewares()
    const routes = await listing.listRoutes()
    pages = new PageWriter(run, listing, writes, options, threads)
    await writes.open()
    await pages.write(routes)
    return pages
  }

  async function makeEditedPages({ pages: earlier, trace, files, reasons }: Ended & Edit): Promise<PageWriter> {
    pages = new PageWriter(run, listing, writes, options, undefined, earlier)
    await writes.open()
    const notes = await pages.rewrite(reasons, trace.pages)
    trace.steps.expect({ files, notes })
    return pages
  }

  async function make(): Promise<PageWriter> {
    const made = await (update ? makeEditedPages(update) : makeAllPages())
    await listing.runAfterPages()
    await writes.sendFiles(listing)
    await check(run, listing)
    await writes.drain()
    return made
  }

  try {
    const made = await cancellable(make, run.controller, options.signal)
    const changes = await writes.commit()
    // What is learned from here on says nothing against the site, so it fails no build, not even a strict one.
    const lateWarnings = update ? [] : [...made.warnings, ...saveCache(run, made)]
    const report = reportOf(run, listing, changes, made.rendered, lateWarnings)
    options.onEditable?.(lastBuild(run, writer, options, { listing, pages: made }), report.time)
    return report
  } catch (thrown) {
    const error = run.fail(thrown)
    // The writer removes its stage, in which threads may still be putting files.
    await threads?.close()
    await writes.abort(error)
    throw error
  } finally {
    run.context._buildId = null
    await pages?.close()
  }
}

/** A function of its own, so that what it gives holds on to no build before this one. */
function lastBuild(run: BuildState, writer: Writer, options: OutputOptions, ended: Ended): LastBuild {
  run.inputs.rewind()
  return new LastBuild(run, ended.listing, ended.pages, (edit) => build(run, writer, options, { ...ended, ...edit }))
}

async function check(run: BuildState, listing: SiteListing): Promise<void> {
  if (run.faults.size > 0) throw joinErrors([...run.faults.values()])
  try {
    for (const step of run.hooks.beforeCommit) await listing.runStep(step, step)
  } catch (error) {
    throw toPenstockError(error, 'CHECK_FAILED')
  }
  run.hooks.phase = 'commit'
  if (!run.context.settings.strict || run.warnings.size === 0) return
  const warnings = inReadingOrder(run.warnings.values())
  const error = joinErrors(warnings.map((one) => new PenstockError(one.code, one.message, one)))
  // A notice may give the reason for a warning, as when a link leads to a file that was left out.
  for (const notice of noticesOf(run)) error.message += `\nnotice: ${formatDiagnostic(notice)}`
  error.message += '\nThe build is strict, so these warnings stop it. Nothing was changed.'
  throw error
}

function saveCache(run: BuildState, pages: PageWriter): Diagnostic[] {
  try {
    pages.cache.save()
    run.results.dropUnused()
    return []
  } catch (error) {
    return [{ code: 'CACHE_NOT_SAVED', message: `The cache could not be saved: ${messageOf(error)}` }]
  }
}
