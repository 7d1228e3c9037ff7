import { unescape } from 'node:querystring'
import { PenstockError } from '../contracts/error.js'
import type { Duration, FetchOptions } from './types.js'

/** A checked request. Times are in milliseconds. */
export interface CheckedRequest {
  url: URL
  method: string
  headers: Headers
  body: string | undefined
  lifetime: number | undefined
  timeout: number
  retries: number
  /** Text that is equal for equal requests. It holds their credentials. */
  key: string
}

const OPTIONS = ['method', 'headers', 'body', 'lifetime', 'timeout', 'retries']
const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }
const LONGEST_TIMER = 2 ** 31 - 1

/** No message repeats an address or a header, since either may hold a token. */
function refuse(problem: string): PenstockError {
  return new PenstockError('BAD_OPTION', `cachedFetch() ${problem}`)
}

function millisecondsOf(name: string, value: Duration): number {
  const [, amount, unit = 's'] = /^(\d+(?:\.\d+)?) ?(ms|[smhd])?$/.exec(String(value)) ?? []
  if (amount === undefined)
    throw refuse(`cannot read the ${name} "${value}". Give seconds, or write 30s, 10m, 2h or 7d.`)
  return Math.ceil(Number(amount) * (UNITS[unit] as number))
}

function headersOf(given: FetchOptions['headers'] = {}): Headers {
  const headers = new Headers()
  for (const [name, value] of Symbol.iterator in given ? given : Object.entries(given)) {
    if (value === undefined || /^(?:\w+ )?undefined$/.test(value)) {
      throw refuse(`got "undefined" in the header ${name}. Set its variable in .env or in the environment.`)
    }
    try {
      headers.append(name, value)
    } catch {
      throw refuse(`cannot send the header ${name}. Take line breaks and letters beyond ASCII out of it.`)
    }
  }
  return headers
}

/** Checks what `cachedFetch` was given. */
export function checkRequest(address: string | URL, options: FetchOptions): CheckedRequest {
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name))
  if (unknown) throw refuse(`has no option "${unknown}". It has ${OPTIONS.join(', ')}.`)
  const url = URL.canParse(String(address)) ? new URL(address) : undefined
  if (url === undefined || !/^https?:$/.test(url.protocol)) {
    throw refuse(
      'needs an address that starts with https:// or http://. If it comes from a variable, set that in .env.',
    )
  }
  const { body, retries = 2 } = options
  const method = (options.method ?? 'GET').toUpperCase()
  if (body !== undefined && typeof body !== 'string') throw refuse('takes text as the body. Use JSON.stringify.')
  if (body !== undefined && method === 'GET') throw refuse('cannot send a body with GET. Add method: "POST".')
  if (!Number.isInteger(retries) || retries < 0) throw refuse('takes a whole number from 0 as retries.')
  const headers = headersOf(options.headers)
  if (url.username || url.password) {
    headers.set('authorization', `Basic ${Buffer.from(unescape(`${url.username}:${url.password}`)).toString('base64')}`)
    url.username = ''
    url.password = ''
  }
  const lifetime = options.lifetime === undefined ? undefined : millisecondsOf('lifetime', options.lifetime)
  const timeout = Math.min(millisecondsOf('timeout', options.timeout ?? 30), LONGEST_TIMER)
  const key = JSON.stringify([method, url.href, [...headers], body])
  return { url, method, headers, body, lifetime, timeout, retries, key }
}
