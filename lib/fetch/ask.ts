import { setTimeout as sleep } from 'node:timers/promises'
import { codeOf, messageOf, PenstockError } from '../contracts/error.js'
import type { Answer } from './held.js'
import type { CheckedRequest } from './request.js'

/** Why a try gave no answer. */
interface Failure {
  problem: string
  cure: string
  mayPass: boolean
  /** How long the server asked us to wait, in milliseconds. */
  wait?: number
}

const FIRST_WAIT = 250
const LONGEST_WAIT = 60_000
const NOT_KEPT = new Set(['set-cookie', 'content-encoding', 'content-length', 'transfer-encoding', 'connection'])

/** The headers that ask a server whether an answer still holds. */
export function conditionsOf(answer: Answer | undefined): [string, string][] {
  const names: Record<string, string> = { etag: 'if-none-match', 'last-modified': 'if-modified-since' }
  return (answer?.headers ?? []).flatMap(([name, value]) =>
    Object.hasOwn(names, name) ? [[names[name] as string, value]] : [],
  )
}

/** Asks the server, which may confirm `known`. It throws unless it gets a whole answer with a status of 2xx. */
export async function ask(request: CheckedRequest, known: Answer | undefined): Promise<Answer> {
  for (let tries = 1; ; tries++) {
    const outcome = await tryOnce(request, known).catch((error: unknown) => lostConnection(error, request))
    if ('body' in outcome) return outcome
    const wait = outcome.wait || Math.min(FIRST_WAIT * 2 ** (tries - 1), LONGEST_WAIT)
    if (!outcome.mayPass || tries > request.retries || wait > LONGEST_WAIT) {
      const { origin, pathname } = request.url
      const count = tries > 1 ? ` (${tries} tries)` : ''
      throw new PenstockError('FETCH_FAILED', `${origin}${pathname} ${outcome.problem}${count}. ${outcome.cure}`)
    }
    await sleep(wait)
  }
}

async function tryOnce(request: CheckedRequest, known: Answer | undefined): Promise<Answer | Failure> {
  const { url, method, body = null, timeout } = request
  const conditions = method === 'GET' ? conditionsOf(known) : []
  const headers = [...request.headers, ...conditions]
  const response = await fetch(url, { method, headers, body, signal: AbortSignal.timeout(timeout) })
  const { status } = response
  if (status === 304 && known) return { ...known, time: Date.now() }
  if (response.ok) {
    const kept = [...response.headers].filter(([name]) => !NOT_KEPT.has(name))
    return { status, headers: kept, body: Buffer.from(await response.arrayBuffer()), time: Date.now() }
  }
  await response.body?.cancel()
  const problem = `answered with status ${status}`
  if (status === 401 || status === 403) return { problem, cure: 'Check the credentials.', mayPass: false }
  if (status < 500 && status !== 408 && status !== 429) return { problem, cure: 'Check the request.', mayPass: false }
  return { problem, cure: 'Build again when the server is well.', mayPass: true, wait: retryAfter(response) }
}

function retryAfter(response: Response): number {
  const value = response.headers.get('retry-after') ?? ''
  const wait = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now()
  return wait > 0 ? wait : 0
}

function lostConnection(error: unknown, { timeout }: CheckedRequest): Failure {
  if (error instanceof Error && error.name === 'TimeoutError') {
    return { problem: `did not answer in ${timeout / 1000} s`, cure: 'Try later, or raise "timeout".', mayPass: true }
  }
  const cause = (error as Error).cause ?? error
  const problem = `could not be fetched: ${codeOf(cause) ?? messageOf(cause)}`
  return { problem, cure: 'Check the address and the network.', mayPass: true }
}
