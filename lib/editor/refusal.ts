import type { Failure } from './protocol.js'

/** A request that the editor will not carry out, with its HTTP status and words for the writer. */
export class Refusal extends Error {
  readonly status: number
  readonly failure: Failure

  constructor(status: number, code: string, message: string, more: Partial<Failure> = {}) {
    super(message)
    this.status = status
    this.failure = { ...more, code, message }
  }
}
