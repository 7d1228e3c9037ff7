import type { IncomingMessage, ServerResponse } from 'node:http'
import { type PenstockError, toPenstockError } from '../contracts/error.js'
import { escapeHtml } from '../base/escape.js'
import { type LoadKit, watch, type Watching } from '../watch/watch.js'
import { EarlyPages } from './early-pages.js'
import { host, type HostedFile } from './host.js'
import { listen } from './listen.js'
import { LIVE_PATH } from './live-protocol.js'
import { Live } from './live.js'
import { siteWriter } from './site-writer.js'
import type { ServeOptions, Serving } from './types.js'

/** `serve`, for a kit that may have to be loaded again. */
export async function startDevServer(load: LoadKit, options: ServeOptions = {}): Promise<Serving> {
  const { port = 3000, onBuild, onError = (error) => console.error(error.message), signal } = options
  const writer = siteWriter()
  const early = new EarlyPages(writer, () => live.tellAll())
  const live: Live = new Live(early)
  let site: { base: string } | undefined
  let failure: PenstockError | undefined
  let watching: Promise<Watching> | undefined

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    await watching
    if (request.url?.startsWith(LIVE_PATH)) return live.answer(request, response)
    if (site === undefined) return sendFailure(response, failure, live)
    return host({ find, base: site.base, editPage: live.inject }, request, response)
  }

  /** A file that is made on request may fail only now. */
  async function find(path: string): Promise<HostedFile | undefined> {
    const page = early.files.get(path)
    if (page) return page
    // An early page may show a picture that only the build will add.
    if (!writer.files.has(path)) await early.built
    else if (early.files.size > 0) early.asked.add(path)
    try {
      return await writer.find(path)
    } catch (error) {
      fail(toPenstockError(error, 'FILE_FAILED', { route: `/${path}` }))
      throw error
    }
  }

  function fail(error: PenstockError): void {
    early.withdraw()
    failure = error
    live.failed(error)
    onError(error)
  }

  async function close(): Promise<void> {
    signal?.removeEventListener('abort', close)
    await Promise.all([server.close(), watching?.then((started) => started.close())])
  }

  // The port comes first, so that one in use is reported before a long build and not after it.
  const server = await listen(answer, port, {
    host: options.host,
    allowedHosts: options.allowedHosts,
    orNext: options.port === undefined,
  })
  try {
    watching = watch(load, writer, {
      ...options,
      onBuild(report) {
        site = { base: report.base }
        live.built(writer.files)
        onBuild?.(report)
      },
      onError: fail,
      onEditable: (last, buildTime) => early.offer(last, buildTime),
      beforeBuild: (paths) => early.show(paths),
      afterBuild: () => early.withdraw(),
    })
    await watching
  } catch (error) {
    await server.close()
    throw error
  }
  if (signal?.aborted) await close()
  else signal?.addEventListener('abort', close)
  return {
    get url() {
      return server.origin + (site?.base ?? '/')
    },
    get networkUrls() {
      return server.networkOrigins.map((origin) => origin + (site?.base ?? '/'))
    },
    close,
  }
}

/** Stands in for every page until a build has succeeded. */
function sendFailure(response: ServerResponse, failure: PenstockError | undefined, live: Live): void {
  const page =
    '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="color-scheme" content="light dark">' +
    `<title>The build failed</title><body><pre>${escapeHtml(failure?.message ?? 'Building…')}</pre></body></html>`
  response.writeHead(503, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' })
  response.end(live.inject(Buffer.from(page), 'index.html'))
}
