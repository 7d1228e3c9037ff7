import { setTimeout } from 'node:timers/promises'
import type * as Sdk from '@aws-sdk/client-s3'
import { requirePeer } from '../../lib/base/package.js'
import { createClient, endpointOf } from './client.js'
import { type Attempt, explainS3Error, isPassing, isUnreachable, rightRegionOf } from './faults.js'
import type { WriteS3Options } from './options.js'

const ATTEMPTS = 8
/** For a store that has never answered, whose address is likely wrong, and for tidying up after a failure. */
const FEW_ATTEMPTS = 3

function secretsOf({ credentials }: WriteS3Options): string[] {
  const { AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, AWS_SESSION_TOKEN } = process.env
  const all = [AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, AWS_SESSION_TOKEN, ...Object.values(credentials ?? {})]
  return all.filter((secret): secret is string => typeof secret === 'string' && secret.length >= 8)
}

/** The way to a store. It sends requests again when that may help, and explains those that fail. */
export class Connection {
  readonly sdk: typeof Sdk = requirePeer<typeof Sdk>('@aws-sdk/client-s3', 'Writing to object storage')
  readonly #options: WriteS3Options
  readonly #signal: AbortSignal
  readonly #context: Omit<Attempt, 'action'>
  readonly #firstClient: Sdk.S3Client
  /** Replaces the first client once the store has named the bucket's region. */
  #regionalClient: Sdk.S3Client | undefined
  #hasAnswered = false

  constructor(bucket: string, options: WriteS3Options, signal: AbortSignal) {
    this.#options = options
    this.#context = { bucket, store: endpointOf(options)?.origin ?? 'Amazon S3', secrets: secretsOf(options) }
    this.#firstClient = createClient(this.sdk, options)
    this.#signal = signal
    signal.addEventListener('abort', this.#dropSockets)
  }

  readonly #dropSockets = (): void => {
    this.#firstClient.destroy()
    this.#regionalClient?.destroy()
  }

  /** Runs a request until it succeeds or cannot. One that `tidies` runs even when the build has been cancelled. */
  async request<Result>(
    action: () => string,
    send: (client: Sdk.S3Client) => Promise<Result>,
    tidies = false,
  ): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      if (!tidies) this.#signal.throwIfAborted()
      const client = this.#regionalClient ?? this.#firstClient
      try {
        const result = await send(client)
        this.#hasAnswered = true
        return result
      } catch (error) {
        if (!tidies) this.#signal.throwIfAborted()
        const region = client === this.#firstClient ? rightRegionOf(error) : undefined
        if (region !== undefined) {
          this.#regionalClient ??= createClient(this.sdk, { ...this.#options, region })
          continue
        }
        const attempts = tidies || (!this.#hasAnswered && isUnreachable(error)) ? FEW_ATTEMPTS : ATTEMPTS
        if (!isPassing(error) || attempt >= attempts)
          throw explainS3Error(error, { ...this.#context, action: action() })
        await setTimeout(Math.min(50 * 2 ** attempt, 4000) * (0.5 + Math.random() / 2))
      }
    }
  }

  close(): void {
    this.#signal.removeEventListener('abort', this.#dropSockets)
    this.#dropSockets()
  }
}
