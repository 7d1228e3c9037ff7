import { ask, conditionsOf } from './ask.js'
import { type Answer, heldAnswers } from './held.js'
import { type CheckedRequest, checkRequest } from './request.js'
import { readAnswer, writeAnswer } from './store.js'
import type { FetchOptions } from './types.js'

const asking = new Map<string, Promise<Answer>>()

/** Does the work of `cachedFetch`. */
export async function respond(address: string | URL, options: FetchOptions): Promise<Response> {
  const request = checkRequest(address, options)
  const answer = await answerTo(request)
  heldAnswers()?.set(request.key, answer)
  const { status, headers, body } = answer
  return new Response(body.length === 0 ? null : new Uint8Array(body), { status, headers })
}

function answerTo(request: CheckedRequest): Answer | Promise<Answer> {
  const { key, lifetime } = request
  const held = heldAnswers()?.get(key)
  if (held && lifetime === undefined) return held
  const known = held ?? readAnswer(key)
  const age = Date.now() - (known?.time ?? 0)
  if (known && age >= 0 && age < (lifetime ?? 0)) return known
  const answer = asking.get(key) ?? renew(request, known).finally(() => asking.delete(key))
  asking.set(key, answer)
  return answer
}

async function renew(request: CheckedRequest, known: Answer | undefined): Promise<Answer> {
  const answer = await ask(request, known)
  if (known || request.lifetime || conditionsOf(answer).length > 0) writeAnswer(request.key, answer)
  return answer
}
