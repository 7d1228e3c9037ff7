import type { Batch, SharedBuild } from '../contracts/render-pool.js'
import type { Origin } from '../contracts/report.js'

/** What a thread or a process is asked: to load a kit, then to join a build, then to render batches. */
export type Question = { origin: Origin } | { build: SharedBuild } | { routes: string[] }

/** Each question gets one answer, in order. */
export type Answer = { batch: Batch | undefined } | { fault: string }

/** One end of the connection to a thread or a process. While it is referenced, it keeps its own side running. */
export interface Channel<Sent> {
  send(message: Sent): void
  ref(): void
  unref(): void
}

/** Asks a thread or a process to render. Its owner passes on what that answers, and tells when it has ended. */
export class RemoteRenderer {
  private readonly unanswered: { resolve(batch: Batch | undefined): void; reject(error: Error): void }[] = []
  private failure: Error | undefined

  constructor(private readonly channel: Channel<Question>) {}

  /** How many questions it has yet to answer. */
  get backlog(): number {
    return this.unanswered.length
  }

  /** Resolves with a batch if the question was for one. */
  async ask(question: Question): Promise<Batch | undefined> {
    if (this.failure) throw this.failure
    this.channel.send(question)
    this.channel.ref()
    return new Promise((resolve, reject) => this.unanswered.push({ resolve, reject }))
  }

  receive(answer: Answer): void {
    if (this.failure) return
    if ('fault' in answer) return this.fail(new Error(answer.fault))
    this.unanswered.shift()?.resolve(answer.batch)
    // An idle helper must not hide that this thread has nothing left to wait for.
    if (this.backlog === 0) this.channel.unref()
  }

  /** Rejects every question, now and later. */
  fail(error: Error): void {
    if (this.failure) return
    this.failure = error
    for (const { reject } of this.unanswered.splice(0)) reject(this.failure)
    this.channel.unref()
  }
}
