import { once } from 'node:events'
import type { IncomingMessage, Server, ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { codeOf, messageOf, PenstockError } from '../contracts/error.js'
import { bareHost, hostTest, isLoopback, originsOf } from './addresses.js'

/** Answers one request. If it throws, the answer is a 500. */
export type Handler = (request: IncomingMessage, response: ServerResponse) => void | Promise<void>

/** A running server. */
export interface Listening {
  port: number
  /** Such as `http://127.0.0.1:3000`, with no slash at the end. */
  origin: string
  /** Those at which other machines reach it. */
  networkOrigins: string[]
  /** Stops the server and drops its connections. */
  close(): Promise<void>
}

/** Where to listen, beyond the port. */
export interface ListenOptions {
  /** The default is 127.0.0.1. */
  host?: string | undefined
  /** More names that a request's `Host` may have. */
  allowedHosts?: readonly string[] | undefined
  /** Take the next free port if this one is in use. */
  orNext?: boolean | undefined
}

const MOST_PORTS = 100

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

/** Starts a server. A request with a foreign `Host` is refused before `handler` sees it. Port 0 is any free port. */
export async function listen(handler: Handler, port: number, options: ListenOptions = {}): Promise<Listening> {
  const { createServer } = await import('node:http')
  const host = bareHost(options.host ?? '127.0.0.1')
  // Node would take an empty host for every address.
  if (host.trim() === '') throw new PenstockError('BAD_OPTION', 'The host is empty. Give an address, or leave it out.')
  const isOwnHost = hostTest(host, options.allowedHosts)
  const refusal =
    options.host === undefined
      ? 'This server answers only to localhost and 127.0.0.1.'
      : 'This server does not answer to that name. Use its address, or add the name with --allow-host.'
  const server = createServer(async (request, response) => {
    try {
      if (isOwnHost(request.headers.host)) await handler(request, response)
      else sendText(response, 403, refusal)
    } catch (error) {
      if (response.headersSent) response.destroy()
      else sendText(response, 500, messageOf(error))
    }
  })
  await bind(server, host, port, options.orNext ? port + MOST_PORTS : port)
  const bound = server.address() as AddressInfo
  const origins = originsOf(host, bound.port)
  return {
    port: bound.port,
    origin: origins[0],
    networkOrigins: isLoopback(bound.address) ? [] : origins.filter((origin) => !origin.includes('//127.0.0.1:')),
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve())
        server.closeAllConnections()
      }),
  }
}

async function bind(server: Server, host: string, port: number, lastPort: number): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening')
  } catch (cause) {
    const code = codeOf(cause) ?? ''
    if (code === 'EADDRINUSE' && port < lastPort) return bind(server, host, port + 1, lastPort)
    if (code === 'EADDRINUSE') {
      const reason = `Port ${port} is already in use. Stop the program that has it, or choose another with --port.`
      throw new PenstockError('PORT_IN_USE', reason, { cause })
    }
    const reason = ['EADDRNOTAVAIL', 'ENOTFOUND', 'EAI_AGAIN'].includes(code)
      ? `"${host}" is not an address of this machine. Give --host one that is, or 0.0.0.0 for all.`
      : `Can't listen on port ${port} (${messageOf(cause)}). Choose another with --port.`
    throw new PenstockError('LISTEN_FAILED', reason, { cause })
  }
}
