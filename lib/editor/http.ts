import type { IncomingMessage, ServerResponse } from 'node:http'
import { codeOf, isPenstockError, messageOf } from '../contracts/error.js'
import { Refusal } from './refusal.js'

/** An answer to a request. */
export interface Reply {
  status?: number
  type: string
  body: string | Uint8Array
  headers?: Record<string, string>
}

const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "sandbox; default-src 'none'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'x-dns-prefetch-control': 'off',
}

const NO_PERMISSION = 'The editor is not allowed to change that file or folder. Nothing was changed.'
const SYSTEM_FAULTS = new Map([
  ['EACCES', NO_PERMISSION],
  ['EPERM', NO_PERMISSION],
  ['EROFS', NO_PERMISSION],
  ['ENOSPC', 'The disk is full. Nothing was changed. Make some room and try again.'],
  ['ENAMETOOLONG', 'That name is too long for a file. Choose a shorter one.'],
])

/** A reply that holds a value. */
export function json(value: unknown, status = 200): Reply {
  return { status, type: 'application/json; charset=utf-8', body: JSON.stringify(value) }
}

/** A reply that says what went wrong, whatever was thrown. */
export function failure(error: unknown): Reply {
  if (error instanceof Refusal) return json(error.failure, error.status)
  if (isPenstockError(error)) return json({ code: error.code, message: error.message }, 422)
  if (error instanceof URIError) return json({ code: 'BAD_REQUEST', message: 'The address is malformed.' }, 400)
  const code = codeOf(error) ?? 'FAULT'
  return json({ code, message: SYSTEM_FAULTS.get(code) ?? 'Something went wrong.', detail: messageOf(error) }, 500)
}

/** Sends a reply. Unless its headers say otherwise, a browser may neither store it, run it nor frame it. */
export function send(response: ServerResponse, { status = 200, type, body, headers }: Reply): void {
  response.writeHead(status, {
    ...HEADERS,
    'content-type': type,
    'content-length': Buffer.byteLength(body),
    ...headers,
  })
  response.end(body)
}

/** Reads a request's body. Past `limit` the rest is dropped as it comes, and the request refused. */
export async function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length
    if (size <= limit) chunks.push(chunk)
  }
  if (size > limit) throw new Refusal(413, 'TOO_LARGE', `That is too large. The limit is ${limit / 2 ** 20} MB.`)
  return Buffer.concat(chunks)
}
