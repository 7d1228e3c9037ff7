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
import { LastBuild } from './last-build.js'
import { PageWriter } from './page-writer.js'
import { RenderThreads } from './render-threads.js'
import { inReadingOrder, noticesOf, reportOf } from './report.js'
import { SiteListing } from './site-listing.js'
import { WriteQueue } from './write-queue.js'

/** A build that has ended, and the files whose text has been edited since. */
interface Update {
  listing: SiteListing
  pages: PageWriter
  files: ReadonlySet<string>
}

/**
 * Runs a build to its end. Nothing is committed unless every stage has succeeded. An `update` starts after the
 * middlewares, with the state that they left.
 */
export async function build(run: BuildState, writer: Writer, options: OutputOptions, update?: Update): Promise<Report> {
  const writes = new WriteQueue(writer, run)
  const listing = new SiteListing(run)
  const jobs = countOf('jobs', options.jobs, undefined)
  const { origin } = run.definition
  const threads = origin && !options.openPool && !update ? new RenderThreads(origin, jobs) : undefined
  run.onUnreadPages = (files) => threads?.expect(files, run)
  let pages: PageWriter | undefined

  async function make(): Promise<PageWriter> {
    if (!update) await run.runMiddlewares()
    const routes = await listing.listRoutes()
    pages = new PageWriter(run, listing, writes, options, threads, update?.pages)
    await writes.open()
    await pages.write(routes)
    if (update)
      run.trace?.steps.expect({ files: update.files, notes: listing.notesChangedFrom(update.listing, pages.rendered) })
    await listing.runAfterPages()
    await writes.sendFiles(listing)
    await check(run, listing)
    await writes.drain()
    return pages
  }

  try {
    const made = await cancellable(make, run.controller, options.signal)
    const changes = await writes.commit()
    // What is learned from here on says nothing against the site, so it fails no build, not even a strict one.
    const lateWarnings = update ? [] : [...made.warnings, ...saveCache(run, made)]
    const report = reportOf(run, listing, changes, made.rendered.length, lateWarnings)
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
function lastBuild(run: BuildState, writer: Writer, options: OutputOptions, ended: Omit<Update, 'files'>): LastBuild {
  run.inputs.rewind()
  return new LastBuild(run, ended.listing, ended.pages, (files) => build(run, writer, options, { ...ended, files }))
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
