import { once } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { codeOf, messageOf, PenstockError } from '../contracts/error.js'

/** Answers one request. If it throws, the answer is a 500. */
export type Handler = (request: IncomingMessage, response: ServerResponse) => void | Promise<void>

/** A server on loopback. */
export interface Listening {
  port: number
  /** Such as `http://127.0.0.1:3000`, with no slash at the end. */
  origin: string
  /** Stops the server and drops its connections. */
  close(): Promise<void>
}

const OWN_HOST = /^((?:[a-z\d-]+\.)*localhost\.?|127\.0\.0\.1|\[::1\])(:\d+)?$/i

/** Whether a `Host` header names this machine. Any other name may be a web page's own, pointed here to read from us. */
function isOwnHost(host: string | undefined): boolean {
  return host !== undefined && OWN_HOST.test(host)
}

/** Ends a response with a status and a line of plain text. */
export function sendText(response: ServerResponse, status: number, text: string, headers: object = {}): void {
  const body = `${text}\n`
  response.writeHead(status, {
    'content-type': 'text/plain; charset=utf-8',
    'content-length': Buffer.byteLength(body),
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
    ...headers,
  })
  response.end(body)
}

/** Serves on loopback. A request with a foreign `Host` is refused before `handler` sees it. Port 0 is any free port. */
export async function listen(handler: Handler, port: number): Promise<Listening> {
  const { createServer } = await import('node:http')
  const server = createServer(async (request, response) => {
    try {
      if (isOwnHost(request.headers.host)) await handler(request, response)
      else sendText(response, 403, 'This server answers only to localhost and 127.0.0.1.')
    } catch (error) {
      if (response.headersSent) response.destroy()
      else sendText(response, 500, messageOf(error))
    }
  })
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening')
  } catch (cause) {
    if (codeOf(cause) === 'EADDRINUSE') {
      const reason = `Port ${port} is already in use. Stop the program that has it, or choose another with --port.`
      throw new PenstockError('PORT_IN_USE', reason, { cause })
    }
    const reason = `Can't listen on port ${port} (${messageOf(cause)}). Choose another with --port.`
    throw new PenstockError('LISTEN_FAILED', reason, { cause })
  }
  const bound = (server.address() as AddressInfo).port
  return {
    port: bound,
    origin: `http://127.0.0.1:${bound}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve())
        server.closeAllConnections()
      }),
  }
}
