import { availableParallelism } from 'node:os'
import type { MessagePort } from 'node:worker_threads'
import { lazy, packageFile } from '../base/package.js'
import type { fileJobs } from './file-jobs.js'
import { ThreadPool } from './thread-pool.js'

const threads = lazy<typeof import('node:worker_threads')>('node:worker_threads')

/** With fewer files than this, a build is over before the thread is of use. */
export const MANY_FILES = 500

type Jobs = typeof fileJobs

/** The thread's answer to a job. */
export type Answer = { result: unknown } | { fault: { message: string; code: string | undefined } }

/** A job that has been queued. */
export interface Ticket<Result> {
  isDone(): boolean
  /** Waits for the result, or throws the job's fault. */
  result(): Result
}

/** What the thread is started with. `counter` is 1 once it is ready, and goes up with each answer. */
export interface FileThreadData {
  port: MessagePort
  counter: Int32Array
}

/**
 * A thread for file calls, which are about half the work of a build of short pages. Asking and collecting are both
 * synchronous, so the loops that use it stay plain. It runs none of the user's code and keeps no process alive.
 */
export class FileThread {
  private static running: FileThread | undefined
  private readonly port: MessagePort
  private readonly counter = new Int32Array(new SharedArrayBuffer(4))
  private readonly unanswered: { answer?: Answer }[] = []
  private asked = 0

  /** The process's one file thread, which this starts. There is none where it would only take a core from the pages. */
  static get(): FileThread | undefined {
    if (availableParallelism() <= (ThreadPool.open > 0 ? 2 : 1)) return undefined
    if (process.permission?.has('worker') !== false) this.running ??= new FileThread()
    return this.running
  }

  private constructor() {
    const { MessageChannel, Worker } = threads()
    const { port1, port2 } = new MessageChannel()
    const workerData: FileThreadData = { port: port2, counter: this.counter }
    const options = { workerData, transferList: [port2], env: {}, execArgv: [], trackUnmanagedFds: false }
    this.port = port1
    // One that cannot start is never ready, and so is never waited for.
    new Worker(packageFile('lib/parallel/file.thread.cjs'), options).on('error', () => undefined).unref()
  }

  /** Whether it has started. Don't wait for a job before that: it may never start. */
  get isReady(): boolean {
    return Atomics.load(this.counter, 0) > 0
  }

  /** How many jobs it has yet to finish. */
  get backlog(): number {
    return this.asked + 1 - Atomics.load(this.counter, 0)
  }

  /** Queues a job. */
  ask<Name extends keyof Jobs>(name: Name, input: Parameters<Jobs[Name]>[0]): Ticket<ReturnType<Jobs[Name]>> {
    const slot: { answer?: Answer } = {}
    const number = ++this.asked
    this.port.postMessage([name, input])
    this.unanswered.push(slot)
    return {
      isDone: () => Atomics.load(this.counter, 0) > number,
      result: () => {
        while (slot.answer === undefined) this.receive()
        if ('result' in slot.answer) return slot.answer.result as ReturnType<Jobs[Name]>
        throw Object.assign(new Error(slot.answer.fault.message), { code: slot.answer.fault.code })
      },
    }
  }

  private receive(): void {
    const count = Atomics.load(this.counter, 0)
    const received = threads().receiveMessageOnPort(this.port)
    if (received) (this.unanswered.shift() as { answer?: Answer }).answer = received.message as Answer
    else Atomics.wait(this.counter, 0, count)
  }
}
