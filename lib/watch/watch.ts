import path from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { openFileTest } from '../base/file-id.js'
import { type PenstockError, toPenstockError } from '../contracts/error.js'
import type { Editable, OutputOptions, Report } from '../contracts/report.js'
import type { Writer } from '../contracts/writer.js'
import { holdAnswers } from '../fetch/held.js'
import { Watcher } from './watcher.js'

/** The options of `kit.watch`. Those of `kit.output` apply to each build, and `signal` ends the watch. */
export interface WatchOptions extends OutputOptions {
  /** Called after each build that succeeds. */
  onBuild?: ((report: Report) => void) | undefined
  /** Called after each build that fails. The watch goes on. The default prints the message. */
  onError?: ((error: PenstockError) => void) | undefined
  /** @internal Called before each build, which waits for it, with the paths that changed since the last began. */
  beforeBuild?: ((paths: string[]) => Promise<void>) | undefined
  /** @internal Called after each build, however it ends. */
  afterBuild?: (() => void) | undefined
}

/** A running watch. It keeps the process alive until it is closed. */
export interface Watching {
  /** Stops watching, cancels a build that is under way, and resolves when that has ended. */
  close(): Promise<void>
}

/** What a watch needs of a kit. */
export interface Buildable {
  output(writer: Writer, options: OutputOptions): Promise<Report>
}

/** @internal Gives the kit for the next build, and names the files that it was made from. */
export type LoadKit = (onSource: (path: string) => void) => Buildable | Promise<Buildable>

/**
 * @internal Builds, and builds again whenever an input changes, one build at a time. Resolves when the first build has
 * ended, in success or failure.
 */
export async function watch(load: LoadKit, writer: Writer, options: WatchOptions = {}): Promise<Watching> {
  const {
    onBuild,
    onError = (error) => console.error(error.message),
    signal,
    beforeBuild,
    afterBuild,
    ...settings
  } = options
  signal?.throwIfAborted()
  const stop = new AbortController()
  const sessions = new WeakMap<Buildable, object>()
  const isOutput = writtenBy(writer, options)
  const changed = new Set<string>()
  const watcher = new Watcher({ onChange, onError, ignore: isOutput })
  const onSource = (source: string): void => watcher.add(source)
  let running: Promise<void> | undefined
  let isWanted = false
  let last: { kit: Buildable; build: Editable } | undefined

  function onChange(paths: string[]): void {
    for (const entry of paths) changed.add(entry)
    void request()
  }

  /** Updates the last build's site if that will do, and otherwise builds it whole. */
  async function make(kit: Buildable, paths: string[]): Promise<Report> {
    const earlier = last?.kit === kit && !paths.some((entry) => watcher.isLinkedTo(entry)) ? last.build : undefined
    last = undefined
    const updated = await earlier?.update(paths)
    if (updated) return updated
    if (!sessions.has(kit)) sessions.set(kit, {})
    const onEditable = (editable: Editable, buildTime: number): void => {
      last = { kit, build: editable }
      settings.onEditable?.(editable, buildTime)
    }
    return kit.output(writer, { ...settings, signal: stop.signal, session: sessions.get(kit), onSource, onEditable })
  }

  async function build(): Promise<void> {
    const paths = [...changed]
    changed.clear()
    let report: Report
    try {
      if (beforeBuild) await beforeBuild(paths)
      report = await make(await load(onSource), paths)
    } catch (error) {
      last = undefined
      // A build that met a save half done is followed by another, so its failure is not news. Two turns of the event
      // loop are sure to include one look at the system's events.
      await nextTurn().then(nextTurn)
      if (!stop.signal.aborted && !isWanted && !watcher.pending) onError(toPenstockError(error, 'BUILD_FAILED'))
      return
    }
    settings.full = false
    if (!stop.signal.aborted) onBuild?.(report)
  }

  function request(): Promise<void> {
    isWanted = running !== undefined
    return (running ??= build().finally(() => {
      running = undefined
      afterBuild?.()
      if (isWanted && !stop.signal.aborted) void request()
    }))
  }

  async function close(): Promise<void> {
    signal?.removeEventListener('abort', close)
    stop.abort()
    watcher.close()
    await running
  }

  holdAnswers(stop.signal)
  signal?.addEventListener('abort', close)
  await request()
  return { close }
}

/** What builds write, their log included, must not start the next one, also where the project's folder is itself a source. */
function writtenBy(writer: Writer, { cache }: OutputOptions): (entry: string) => boolean {
  const written = new Set([writer.directory, cache].flatMap((folder) => (folder ? path.resolve(folder) : [])))
  const logTests = [1, 2].flatMap((descriptor) => openFileTest(descriptor) ?? [])
  return (entry) => written.has(entry) || logTests.some((isLog) => isLog(entry))
}
