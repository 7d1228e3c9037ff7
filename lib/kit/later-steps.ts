import type { BaseContext, EmittedFile, FinishedSite } from '../contracts/context.js'

/** What differs from the build before. */
interface Edits {
  files: ReadonlySet<string>
  /** The names of the notes that differ on some page. */
  notes: ReadonlySet<string>
}

/** What a step read and did when it last ran. */
interface Trace {
  bodies: Set<string>
  notes: Set<string>
  paths: Map<string, boolean>
  isRepeated: boolean
  emitted: EmittedFile[]
  result?: unknown
}

/**
 * Runs, one at a time, what follows the pages: the steps of `afterPages` and `beforeCommit`, and the functions that make
 * files. In an update, one that read nothing which has changed is not run again, and its files are added as they were.
 */
export class LaterSteps {
  private edits: Edits | undefined
  private readonly traces = new WeakMap<object, Trace>()
  private current: Trace | undefined

  /** Call it before the steps of each update. */
  expect(edits: Edits): void {
    this.edits = edits
  }

  /** Notes that the running step read a page's file, and says whether one is running. */
  noteBody(file: string): boolean {
    this.current?.bodies.add(file)
    return this.current !== undefined
  }

  /** Has the running step run in every update, since it does something that is not kept, such as warn. */
  repeat(): void {
    if (this.current) this.current.isRepeated = true
  }

  /** Gives what `work` gives for the site. `name` stands for it from one update to the next. */
  async run<Result>(
    name: object,
    work: (site: FinishedSite) => Result,
    site: FinishedSite,
    { _files: files }: BaseContext,
  ): Promise<Awaited<Result>> {
    const last = this.traces.get(name)
    if (last && this.holds(last, site)) {
      for (const file of last.emitted) files.push(file)
      return last.result as Awaited<Result>
    }
    const trace: Trace = { bodies: new Set(), notes: new Set(), paths: new Map(), isRepeated: false, emitted: [] }
    const start = files.length
    this.current = trace
    try {
      const result = await work(traced(site, trace))
      this.traces.set(name, { ...trace, result, emitted: files.slice(start) })
      return result
    } finally {
      this.current = undefined
    }
  }

  private holds({ bodies, notes, paths, isRepeated }: Trace, site: FinishedSite): boolean {
    const { edits } = this
    if (edits === undefined || isRepeated) return false
    for (const file of edits.files) if (bodies.has(file)) return false
    for (const name of edits.notes) if (notes.has(name)) return false
    for (const [path, was] of paths) if (site.has(path) !== was) return false
    return true
  }
}

function traced(site: FinishedSite, trace: Trace): FinishedSite {
  return {
    has(path) {
      const has = site.has(path)
      trace.paths.set(path, has)
      return has
    },
    notes(name) {
      trace.notes.add(name)
      return site.notes(name)
    },
  }
}
