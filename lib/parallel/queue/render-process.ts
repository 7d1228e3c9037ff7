import { type ChildProcess, fork } from 'node:child_process'
import { packageFile } from '../../base/package.js'
import type { Batch, SharedBuild } from '../../contracts/render-pool.js'
import type { Origin } from '../../contracts/report.js'
import { type Answer, RemoteRenderer } from '../remote-renderer.js'

/** How often the process shows that its thread is free, in milliseconds. */
export const HEARTBEAT_TIME = 250

/** What the process sends: an answer, the route that it has begun, or only a sign of life. */
export type Report = Answer | { began: string | undefined }

/**
 * The process in which a worker renders one build. The worker's own thread stays free to renew its locks, however long a
 * page computes, and a page that crashes or loops takes only this process with it.
 */
export class RenderProcess {
  /** Resolves once it has joined the build, or rejects with the reason why this checkout cannot. */
  readonly ready: Promise<unknown>
  hasEnded = false
  private readonly child: ChildProcess
  private readonly renderer: RemoteRenderer
  private readonly watchdog: NodeJS.Timeout
  private lastRoute: string | undefined
  private isStuck = false

  /** `limit` is how long the project's code may compute without a pause, in milliseconds. */
  constructor(
    origin: Origin,
    build: SharedBuild,
    private readonly limit: number,
  ) {
    // A config sees the arguments of the worker, as it sees those of a build.
    this.child = fork(packageFile('lib/kit/process.entry.js'), process.argv.slice(2), { serialization: 'advanced' })
    this.renderer = new RemoteRenderer({
      send: (question) => this.child.send(question, () => undefined),
      ref: () => this.child.ref(),
      unref: () => this.child.unref(),
    })
    this.watchdog = setTimeout(() => {
      this.isStuck = true
      this.end(`The project's code has computed for ${limit / 1000} s without a pause.`)
    }, limit)
    this.child.on('message', (report: Report) => this.receive(report))
    this.child.on('error', (error) => this.end(error.message))
    this.child.on('exit', (status, signal) => this.end(`its process ended with ${signal ?? `status ${status}`}`))
    this.ready = Promise.all([this.renderer.ask({ origin }), this.renderer.ask({ build })])
  }

  /** Rejects if the process dies. A page that is stuck is an outcome, since another worker would fare no better. */
  async render(routes: string[]): Promise<Batch> {
    await this.ready
    try {
      return (await this.renderer.ask({ routes })) as Batch
    } catch (error) {
      if (!this.isStuck) throw error
      const route = this.lastRoute ?? (routes[0] as string)
      const cure = 'Look for an endless loop in this page or one just before it, or raise --queue-timeout.'
      const message = `Rendering has computed for ${this.limit / 1000} s without a pause. ${cure}`
      return { pages: [{ route, error: { code: 'STALLED', message, route } }], time: this.limit }
    }
  }

  end(reason = 'The build has ended.'): void {
    this.hasEnded = true
    clearTimeout(this.watchdog)
    this.renderer.fail(new Error(reason))
    this.child.kill('SIGKILL')
  }

  private receive(report: Report): void {
    if (this.hasEnded) return
    this.watchdog.refresh()
    if ('began' in report) this.lastRoute = report.began ?? this.lastRoute
    else this.renderer.receive(report)
  }
}
