import { hash } from 'node:crypto'
import { setTimeout } from 'node:timers/promises'
import type * as Sdk from '@aws-sdk/client-s3'
import { PenstockError } from '../../lib/contracts/error.js'
import { requirePeer } from '../../lib/contracts/package.js'
import { explainS3Error, isPassing } from './faults.js'
import type { WriteS3Options } from './options.js'

const ATTEMPTS = 8
/** For a store that has never answered, whose address is likely wrong, and for tidying up after a failure. */
const FEW_ATTEMPTS = 3
const CONNECT_TIMEOUT = 10_000
const SILENCE_TIMEOUT = 30_000

/** A client of a store. It sends requests again when that may help, and explains those that fail. */
export class Connection {
  readonly sdk: typeof Sdk = requirePeer<typeof Sdk>('@aws-sdk/client-s3', 'Writing to object storage')
  readonly #client: Sdk.S3Client
  readonly #signal: AbortSignal
  readonly #context: { bucket: string; store: string; secrets: string[] }
  readonly #dropSockets = (): void => this.#client.destroy()
  #hasAnswered = false

  constructor(bucket: string, options: WriteS3Options & { concurrency: number }, signal: AbortSignal) {
    const { env } = process
    const endpoint = options.endpoint || env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL || undefined
    if (endpoint !== undefined && !(/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint))) {
      throw new PenstockError('BAD_OPTION', 'The endpoint, or AWS_ENDPOINT_URL, must be a URL that starts with https:// or http://.')
    }
    const { credentials } = options
    const secrets = [env.AWS_ACCESS_KEY_ID, env.AWS_SECRET_ACCESS_KEY, env.AWS_SESSION_TOKEN, ...Object.values(credentials ?? {})]
    this.#context = {
      bucket,
      store: endpoint === undefined ? 'Amazon S3' : new URL(endpoint).origin,
      secrets: secrets.filter((secret): secret is string => typeof secret === 'string' && secret.length >= 8),
    }
    const agent = { maxSockets: options.concurrency }
    let region: Promise<string> | undefined
    this.#client = new this.sdk.S3Client({
      endpoint: options.endpoint || undefined,
      credentials: credentials && { ...credentials },
      region: options.region || env.AWS_REGION || (() => (region ??= this.#findRegion())),
      forcePathStyle: options.forcePathStyle ?? endpoint !== undefined,
      followRegionRedirects: endpoint === undefined,
      // Many stores reject the SDK's checksum trailers or keep them as part of the file. Each body is signed instead.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      expectContinueHeader: false,
      // The SDK's retries share a quota that a throttled deploy soon spends, and they end before a body is read.
      maxAttempts: 1,
      requestHandler: { connectionTimeout: CONNECT_TIMEOUT, socketTimeout: SILENCE_TIMEOUT, httpAgent: agent, httpsAgent: agent },
    })
    this.#signal = signal
    signal.addEventListener('abort', this.#dropSockets)
  }

  /** The profile's region. Without one any will do: AWS redirects, and most other stores have none. */
  async #findRegion(): Promise<string> {
    const fallback = process.env.AWS_DEFAULT_REGION || 'us-east-1'
    return new this.sdk.S3Client({}).config.region().catch(() => fallback)
  }

  /** Runs a request until it succeeds or cannot. One that `tidies` runs even when the build has been cancelled. */
  async request<Result>(action: string | (() => string), send: (client: Sdk.S3Client) => Promise<Result>, tidies = false): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      if (!tidies) this.#signal.throwIfAborted()
      try {
        const result = await send(this.#client)
        this.#hasAnswered = true
        return result
      } catch (error) {
        if (!tidies) this.#signal.throwIfAborted()
        const isUnheardOf = !this.#hasAnswered && /^(ECONNREFUSED|ENOTFOUND|TimeoutError)$/.test(nameOf(error))
        if (!isPassing(error) || attempt >= (tidies || isUnheardOf ? FEW_ATTEMPTS : ATTEMPTS)) {
          throw explainS3Error(error, { ...this.#context, action: typeof action === 'string' ? action : action() })
        }
        await setTimeout(Math.min(50 * 2 ** attempt, 4000) * (0.5 + Math.random() / 2))
      }
    }
  }

  /** A command that deletes many keys. Stores that predate the SDK's CRC32 insist on its body's MD5. */
  deleteCommand(input: Sdk.DeleteObjectsCommandInput): Sdk.DeleteObjectsCommand {
    const command = new this.sdk.DeleteObjectsCommand(input)
    command.middlewareStack.add(
      (next) => (call) => {
        const request = call.request as { headers: Record<string, string>; body: string }
        request.headers['content-md5'] = hash('md5', request.body, 'base64')
        return next(call)
      },
      { step: 'build' },
    )
    return command
  }

  close(): void {
    this.#signal.removeEventListener('abort', this.#dropSockets)
    this.#client.destroy()
  }
}

function nameOf(error: unknown): string {
  const { code, name } = error as NodeJS.ErrnoException
  return code ?? name
}
