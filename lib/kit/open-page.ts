import { digestOf } from '../base/digest.js'
import { projectPath } from '../base/paths.js'
import { outputPathOf } from '../base/route.js'
import { UNKNOWN } from '../cache/inputs.js'
import { type Answers, Ask, Recording } from '../cache/trace.js'
import type { EmittedFile, PageContext } from '../contracts/context.js'
import type { PageEffects, PageFile, RenderedPage } from '../contracts/render-pool.js'
import type { Hashed } from '../parallel/stager.js'
import type { BuildState } from './build-state.js'
import { tooLate } from './hooks.js'
import { encodeNotes } from './notes.js'

/** The name of a file's contents in `RenderedPage.fileContents`. */
export function contentsKeyOf({ hash, destination }: PageFile): string {
  return `${hash} ${destination}`
}

/** A page that is being rendered: its context, what it reads, and what it leaves for the build. */
export class OpenPage {
  readonly context: PageContext
  readonly recording: Recording
  private effects: PageEffects | undefined
  private notes: Record<string, unknown[]> | undefined
  private fileContents: RenderedPage['fileContents']
  private isFinished = false

  /** Plugins for stakit may list the context's keys. For all else, inheriting is several times quicker than copying. */
  constructor(
    route: string,
    private readonly run: BuildState,
    answers: Answers,
    mayInherit: boolean,
  ) {
    const recording = new Recording(route, answers)
    // V8 puts a function that is assigned straight to a property among long-lived objects, where it would keep all of
    // the page alive. Those in an object literal go with the page.
    const own: Partial<PageContext> = {
      route,
      warn: (warning) => this.add('warnings', warning),
      notice: (notice) => this.add('notices', notice),
      note: (name, value) => this.note(name, value),
      emit: (file) => this.emit(file),
      cache: (key, make) => run.results.get(key, make, (name) => this.add('results', name)) as Buffer,
      lookup: (name, question) => recording.ask(Ask.lookup, name, question) as string | undefined,
      untracked: (reason) => this.untracked(reason),
      depend: (file) => this.depend(file),
    }
    const context = Object.assign(mayInherit ? Object.create(run.context) : { ...run.context }, own) as PageContext
    this.recording = recording
    this.context = context
  }

  /** Closes the page. */
  finish(contents: string | Uint8Array): RenderedPage {
    const { recording, effects, notes, fileContents } = this
    const { shape, check } = recording.finish()
    const { hash, body } = this.hashed(contents)
    this.isFinished = true
    return {
      route: recording.route,
      contents: body,
      hash,
      shape,
      check,
      untracked: recording.untracked,
      effects: effects ? JSON.stringify(effects) : '',
      notes: notes ? encodeNotes(notes) : '',
      fileContents,
    }
  }

  private hashed(contents: string | Uint8Array): Hashed {
    return this.run.stager?.stage(contents) ?? { hash: digestOf(contents), body: contents }
  }

  private add<Kind extends keyof PageEffects>(kind: Kind, effect: NonNullable<PageEffects[Kind]>[number]): void {
    this.effects ??= {}
    this.effects[kind] ??= []
    const list: unknown[] = this.effects[kind]
    list.push(effect)
  }

  private untracked(reason: string): void {
    this.recording.untracked ??= reason
  }

  private depend(file: string): void {
    const name = this.run.nameOfSource(file)
    if (this.recording.ask(Ask.file, 0, name) === UNKNOWN) this.untracked(`${name} cannot be read whole`)
  }

  private note(name: string, value: unknown): void {
    if (this.isFinished) throw tooLate('page.note', 'the renderer or a transform, before that has ended')
    this.notes ??= Object.create(null) as Record<string, unknown[]>
    this.notes[name] ??= []
    this.notes[name].push(value)
  }

  private emit(file: EmittedFile): void {
    if (this.isFinished) throw tooLate('page.emit', 'the renderer or a transform, or use context.afterPages(…)')
    const { destination, contents, source, contentType, immutable } = file
    const isMade = typeof contents === 'string' || contents instanceof Uint8Array
    const isCopy = contents === undefined && typeof source === 'string'
    if (typeof destination !== 'string' || file.stream || file.fallback || !(isMade || isCopy)) {
      this.untracked('it emits a file that is neither a copy nor text or bytes')
      return this.run.context.emit(file)
    }
    outputPathOf(destination)
    if (!isMade)
      return this.add('files', { destination, contentType, immutable, source: projectPath(source as string) })
    const { hash, body } = this.hashed(contents)
    this.fileContents ??= {}
    this.fileContents[contentsKeyOf({ destination, hash })] = body
    this.add('files', { destination, contentType, immutable, hash })
  }
}
