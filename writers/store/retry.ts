import { setTimeout } from 'node:timers/promises'
import { codeOf } from '../../lib/contracts/error.js'

const ATTEMPTS = 8
/** For a store that has never answered, whose address is likely wrong, and for tidying up after a failure. */
const FEW_ATTEMPTS = 3
const PASSING_STATUS = new Set([408, 429, 500, 502, 503, 504])
const NETWORK = /^(ECONN|EPIPE|ETIMEDOUT|E(HOST|NET)(UNREACH|DOWN)|EAI_AGAIN|ENOTFOUND|ERR_STREAM_PREMATURE_CLOSE)/

/** Whether a request failed in a way that passes by itself in any service. */
export function isPassingFault(error: unknown, status: number | undefined): boolean {
  return PASSING_STATUS.has(status ?? 0) || NETWORK.test(codeOf(error) ?? '')
}

function isUnreachable(error: unknown): boolean {
  return /^(ECONNREFUSED|ENOTFOUND|TimeoutError)$/.test(codeOf(error) ?? (error as Error).name ?? '')
}

/** Sends one build's requests, and sends them again when that may help. */
export class Retrier {
  readonly #signal: AbortSignal
  readonly #isPassing: (error: unknown) => boolean
  #hasAnswered = false

  constructor(signal: AbortSignal, isPassing: (error: unknown) => boolean) {
    this.#signal = signal
    this.#isPassing = isPassing
  }

  /** Runs a request until it succeeds or cannot. One that `tidies` runs even when the build has been cancelled. */
  async run<Result>(send: () => Promise<Result>, explain: (error: unknown) => Error, tidies = false): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      if (!tidies) this.#signal.throwIfAborted()
      try {
        const result = await send()
        this.#hasAnswered = true
        return result
      } catch (error) {
        if (!tidies) this.#signal.throwIfAborted()
        const attempts = tidies || (!this.#hasAnswered && isUnreachable(error)) ? FEW_ATTEMPTS : ATTEMPTS
        if (!this.#isPassing(error) || attempt >= attempts) throw explain(error)
        await setTimeout(Math.min(50 * 2 ** attempt, 4000) * (0.5 + Math.random() / 2))
      }
    }
  }
}
