import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { digestOf } from '../base/digest.js'
import type { PenstockError } from '../contracts/error.js'
import { packageFile } from '../base/package.js'
import { isHtmlType } from '../base/route.js'
import type { FileSummary } from '../contracts/writer.js'
import type { EarlyPages } from './early-pages.js'
import { faultsOf } from './faults.js'
import type { HostedFile } from './host.js'
import { sendText } from './listen.js'
import { LIVE_PATH, type LiveMessage, type LiveState } from './live-protocol.js'

/** A site by path. */
export type SiteFiles = ReadonlyMap<string, FileSummary & HostedFile>

const STYLESHEET_LINK = /<link\s(?=[^<>]*\brel=["']?stylesheet\b)[^<>]*>/gi
const NO_FAULTS: Pick<LiveMessage, 'faults' | 'faultCount'> = { faults: [], faultCount: 0 }

/** Keeps open tabs in step with the site: it tells them when to reload, to swap styles, and to show or clear faults. */
export class Live {
  #files: SiteFiles = new Map()
  #content = randomUUID()
  /** The earlier `#content` that still holds for pages which were shown early, by path. */
  #spared = new Map<string, string>()
  #styles = 0
  #failure = NO_FAULTS
  #tabs = new Map<ServerResponse, string>()

  constructor(private readonly early: EarlyPages) {}

  /** Call after a build that succeeded, with its site. */
  built(files: SiteFiles): void {
    const changed = changesBetween(this.#files, files)
    const hasStyles = changed.some(isStylesheet)
    // A hashed stylesheet's new name changes every page. Each tab then learns from its own digest if there is more.
    const isLeftToTabs = (file: FileSummary): boolean => hasStyles && isHtmlType(file.contentType)
    if (changed.some((file) => !isStylesheet(file) && !isLeftToTabs(file) && !file.path.endsWith('.map'))) {
      // A tab that has loaded an early page, and no file that has changed since, need not load it again.
      const isCurrent = !changed.some((file) => this.early.asked.has(file.path))
      const paths = isCurrent ? [...this.early.files.keys()] : []
      this.#spared = new Map(paths.map((path) => [path, this.#contentFor(path)]))
      this.#content = randomUUID()
    }
    this.early.withdraw()
    if (hasStyles) this.#styles += 1
    this.#files = files
    this.#failure = NO_FAULTS
    this.tellAll()
  }

  /** Call after a build that failed. */
  failed(error: PenstockError): void {
    this.#failure = faultsOf(error)
    this.tellAll()
  }

  /** Adds the client to a page that is served for `path`. */
  inject = (html: Buffer, path: string): Buffer => {
    const state = Buffer.from(JSON.stringify(this.#stateOf(path))).toString('base64')
    const script = `<script type="module" src="${LIVE_PATH}live.js" data-penstock="${state}"></script>`
    const end = /<\/body\s*>\s*(<\/html\s*>\s*)?$/i.exec(html.toString('latin1', Math.max(0, html.length - 256)))
    const at = html.length - (end?.[0].length ?? 0)
    return Buffer.concat([html.subarray(0, at), Buffer.from(script), html.subarray(at)])
  }

  /** Answers a request for something under `LIVE_PATH`. */
  answer(request: IncomingMessage, response: ServerResponse): void {
    const url = new URL(request.url as string, 'http://localhost')
    const headers = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' }
    if (url.pathname === `${LIVE_PATH}live.js`) {
      const script = fs.readFileSync(packageFile('lib/serve/browser/main.js'))
      response.writeHead(200, { ...headers, 'content-type': 'text/javascript; charset=utf-8' }).end(script)
    } else if (url.pathname === `${LIVE_PATH}events` && request.method === 'GET') {
      const path = url.searchParams.get('path') ?? 'index.html'
      response.writeHead(200, { ...headers, 'content-type': 'text/event-stream' }).write('retry: 500\n')
      response.on('close', () => this.#tabs.delete(response))
      this.#tabs.set(response, path)
      this.#tell(response, path)
    } else sendText(response, 404, 'Not found.')
  }

  #contentFor(path: string): string {
    return this.#spared.get(path) ?? this.#content
  }

  #stateOf(path: string): LiveState {
    const file =
      this.early.files.get(path) ??
      this.#files.get(path) ??
      this.#files.get(`${path}/index.html`) ??
      this.#files.get('404.html')
    const html = file?.contents.toString() ?? ''
    const shape = digestOf(html.replace(STYLESHEET_LINK, '<link>'))
    return {
      path,
      content: `${this.#contentFor(path)} ${shape}`,
      styles: this.#styles,
      links: html.match(STYLESHEET_LINK) ?? [],
    }
  }

  #tell(tab: ServerResponse, path: string): void {
    const message: LiveMessage = { ...this.#stateOf(path), ...this.#failure }
    tab.write(`data: ${JSON.stringify(message)}\n\n`)
  }

  /** Tells each tab how its page stands. */
  tellAll(): void {
    for (const [tab, path] of this.#tabs) this.#tell(tab, path)
  }
}

function isStylesheet(file: FileSummary): boolean {
  return file.contentType.startsWith('text/css')
}

function changesBetween(before: SiteFiles, after: SiteFiles): FileSummary[] {
  const changed: FileSummary[] = []
  for (const [path, file] of after) if (before.get(path)?.hash !== file.hash) changed.push(file)
  for (const [path, file] of before) if (!after.has(path)) changed.push(file)
  return changed
}
