import type { IncomingMessage, ServerResponse } from 'node:http'
import { isHtmlType, urlOf } from '../base/route.js'
import { sendText } from './listen.js'

/** A file to serve. */
export interface HostedFile {
  readonly contentType: string
  /** A digest of the contents, for the `ETag`. */
  readonly hash: string
  readonly contents: Buffer
}

/** What a host serves. */
export interface HostedSite {
  /** The file at a path such as `a/index.html`. The path never has an empty, `.` or `..` part. */
  find(path: string): HostedFile | undefined | Promise<HostedFile | undefined>
  /** The base path as in a URL, with a slash at each end. The default is `/`. */
  base?: string | undefined
  /** Changes each HTML page on its way out. `path` is the one that was asked for, also on the 404 page. */
  editPage?: ((html: Buffer, path: string) => Buffer) | undefined
}

const NOT_FOUND: HostedFile = {
  contentType: 'text/html; charset=utf-8',
  hash: '',
  contents: Buffer.from(
    '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="color-scheme" content="light dark">' +
      '<title>Not found</title><h1>Not found</h1><p>The site has nothing at this address.</p></html>',
  ),
}

/** Answers a request as a static host does: index files, the trailing slash, the 404 page, ranges and HEAD. */
export async function host(site: HostedSite, request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    return sendText(response, 405, 'A static site answers only GET and HEAD.', { allow: 'GET, HEAD' })
  }
  const [, encoded = '', query = ''] = /^([^?]*)(.*)$/s.exec(request.url ?? '') ?? []
  const pathname = decodePath(encoded)
  if (pathname === undefined) return sendText(response, 400, 'The address is not a valid path.')
  const base = decodePath(site.base ?? '/') ?? '/'
  const redirect = (status: number, to: string): void => {
    const location = urlOf(to) + query
    sendText(response, status, `See ${location}`, { location })
  }
  if (`${pathname}/` === base) return redirect(301, base)
  if (pathname === '/' && base !== '/') return redirect(302, base)

  const inside = pathname.startsWith(base) ? pathname.slice(base.length) : undefined
  const path = inside === '' || inside?.endsWith('/') ? `${inside}index.html` : inside
  if (path !== undefined && !/(^|\/)\.{0,2}(\/|$)|\\/.test(path)) {
    const file = await site.find(path)
    if (file !== undefined) return send(request, response, 200, edited(site, file, path))
    if (path === inside && (await site.find(`${path}/index.html`))) return redirect(301, `${pathname}/`)
  }
  send(request, response, 404, edited(site, (await site.find('404.html')) ?? NOT_FOUND, path ?? '404.html'))
}

function decodePath(encoded: string): string | undefined {
  if (!encoded.startsWith('/') || encoded.includes('%00')) return undefined
  try {
    return decodeURIComponent(encoded)
  } catch {
    return undefined
  }
}

function edited(site: HostedSite, file: HostedFile, path: string): HostedFile {
  if (site.editPage === undefined || !isHtmlType(file.contentType)) return file
  return { contentType: file.contentType, hash: '', contents: site.editPage(file.contents, path) }
}

function send(request: IncomingMessage, response: ServerResponse, status: number, file: HostedFile): void {
  const { contents } = file
  const etag = status === 200 && file.hash !== '' ? `"${file.hash}"` : undefined
  response.setHeader('cache-control', 'no-cache')
  if (etag !== undefined) {
    response.setHeader('etag', etag)
    if (request.headers['if-none-match']?.includes(etag)) return void response.writeHead(304).end()
  }
  const wantsRange = status === 200 && (request.headers['if-range'] ?? etag) === etag
  const range = wantsRange ? rangeOf(request.headers.range, contents.length) : undefined
  if (range !== undefined && range.start >= range.end) {
    return sendText(response, 416, 'The range is outside the file.', { 'content-range': `bytes */${contents.length}` })
  }
  const body = range === undefined ? contents : contents.subarray(range.start, range.end)
  response.writeHead(range === undefined ? status : 206, {
    'content-type': file.contentType,
    'content-length': body.length,
    'accept-ranges': 'bytes',
    ...(range && { 'content-range': `bytes ${range.start}-${range.end - 1}/${contents.length}` }),
  })
  response.end(request.method === 'HEAD' ? undefined : body)
}

/** One range of bytes, without its `end`. HTTP lets a server answer any other form with the whole file. */
function rangeOf(header: string | undefined, size: number): { start: number; end: number } | undefined {
  const [, first = '', last = ''] = /^bytes=(\d*)-(\d*)$/i.exec(header?.trim() ?? '') ?? []
  if (first === '') return last === '' ? undefined : { start: Math.max(0, size - Number(last)), end: size }
  if (last !== '' && Number(last) < Number(first)) return undefined
  return { start: Number(first), end: last === '' ? size : Math.min(size, Number(last) + 1) }
}
