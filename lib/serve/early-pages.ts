import { setTimeout as sleep } from 'node:timers/promises'
import type { Editable } from '../contracts/report.js'
import type { HostedFile } from './host.js'

/** A build that takes fewer milliseconds than this is soon enough. */
const SLOW_BUILD = 50
/** The milliseconds that a browser gets to load an early page, before the build keeps the server busy. */
const TIME_TO_LOAD = 150
const MOST_FILES = 8

/** Pages whose text was edited, which are served ahead of the build that brings the rest of the site up to date. */
export class EarlyPages {
  /** By path. It is empty except during that build. */
  readonly files = new Map<string, HostedFile>()
  /** The other paths that were asked for meanwhile. */
  readonly asked = new Set<string>()
  /** Resolves when that build has ended. */
  built: Promise<void> = Promise.resolve()
  private end = (): void => undefined
  private last: Editable | undefined

  /** `site` holds the last build's files. `onShow` is called when there are early pages. */
  constructor(
    private readonly site: { readonly files: ReadonlyMap<string, HostedFile> },
    private readonly onShow: () => void,
  ) {}

  /** Call it after a build that succeeded. */
  offer(last: Editable, buildTime: number): void {
    this.last = buildTime < SLOW_BUILD ? undefined : last
  }

  /** Call it before a build, with the paths that changed. */
  async show(paths: readonly string[]): Promise<void> {
    const { last } = this
    this.last = undefined
    const rendered = last && paths.length <= MOST_FILES ? await last.renderEdited(paths) : []
    const pages = rendered.filter(({ path, hash }) => this.site.files.get(path)?.hash !== hash)
    if (pages.length === 0) return
    for (const page of pages) {
      this.files.set(page.path, { contentType: page.contentType, hash: page.hash, contents: await page.bytes() })
    }
    this.built = new Promise((resolve) => (this.end = resolve))
    this.onShow()
    await sleep(TIME_TO_LOAD)
  }

  /** Call it after any build. */
  withdraw(): void {
    this.files.clear()
    this.asked.clear()
    this.end()
  }
}
