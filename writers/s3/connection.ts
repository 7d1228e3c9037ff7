import type * as Sdk from '@aws-sdk/client-s3'
import { requirePeer } from '../../lib/base/package.js'
import { Retrier } from '../store/retry.js'
import { createClient, endpointOf } from './client.js'
import { type Attempt, explainS3Error, isPassing, rightRegionOf } from './faults.js'
import type { WriteS3Options } from './options.js'

/** Makes one request with the client that it is given. */
export type Send<Result> = (client: Sdk.S3Client) => Promise<Result>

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
  readonly #retrier: Retrier
  readonly #context: Omit<Attempt, 'action'>
  readonly #firstClient: Sdk.S3Client
  /** Replaces the first client once the store has named the bucket's region. */
  #regionalClient: Sdk.S3Client | undefined

  constructor(bucket: string, options: WriteS3Options, signal: AbortSignal) {
    this.#options = options
    this.#context = { bucket, store: endpointOf(options)?.origin ?? 'Amazon S3', secrets: secretsOf(options) }
    this.#firstClient = createClient(this.sdk, options)
    this.#signal = signal
    this.#retrier = new Retrier(signal, isPassing)
    signal.addEventListener('abort', this.#dropSockets)
  }

  readonly #dropSockets = (): void => {
    this.#firstClient.destroy()
    this.#regionalClient?.destroy()
  }

  /** Runs a request until it succeeds or cannot. One that `tidies` runs even when the build has been cancelled. */
  request<Result>(action: () => string, send: Send<Result>, tidies = false): Promise<Result> {
    const explain = (error: unknown): Error => explainS3Error(error, { ...this.#context, action: action() })
    return this.#retrier.run(() => this.#sendToRegion(send), explain, tidies)
  }

  async #sendToRegion<Result>(send: Send<Result>): Promise<Result> {
    if (this.#regionalClient) return send(this.#regionalClient)
    try {
      return await send(this.#firstClient)
    } catch (error) {
      const region = rightRegionOf(error)
      if (region === undefined) throw error
      this.#regionalClient ??= createClient(this.sdk, { ...this.#options, region })
      return send(this.#regionalClient)
    }
  }

  close(): void {
    this.#signal.removeEventListener('abort', this.#dropSockets)
    this.#dropSockets()
  }
}
