import { getFips, hash } from 'node:crypto'
import type * as Sdk from '@aws-sdk/client-s3'
import { PenstockError } from '../../lib/contracts/error.js'
import type { WriteS3Options } from './options.js'

const CONNECT_TIMEOUT = 10_000
const SILENCE_TIMEOUT = 30_000
const WITH_BODY = new Set(['PutObjectCommand', 'UploadPartCommand', 'DeleteObjectsCommand'])

interface Request {
  headers: Record<string, string>
  body?: string | Uint8Array
}

/** The address of the store, unless that is AWS. */
export function endpointOf(options: WriteS3Options): URL | undefined {
  const endpoint = options.endpoint || process.env.AWS_ENDPOINT_URL_S3 || process.env.AWS_ENDPOINT_URL
  if (!endpoint) return undefined
  if (/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint)) return new URL(endpoint)
  const reason = 'The endpoint, or AWS_ENDPOINT_URL, must be a URL that starts with https:// or http://.'
  throw new PenstockError('BAD_OPTION', reason)
}

/** Makes a client that sends each request once, in a form that every S3-compatible store takes. */
export function createClient(sdk: typeof Sdk, options: WriteS3Options): Sdk.S3Client {
  const agent = { maxSockets: options.concurrency }
  const fallback = process.env.AWS_DEFAULT_REGION || 'us-east-1'
  let profileRegion: Promise<string> | undefined
  // With no region in the profile any will do: AWS names the right one, and most other stores have none.
  const findRegion = (): Promise<string> =>
    (profileRegion ??= new sdk.S3Client({}).config.region().catch(() => fallback))
  const client = new sdk.S3Client({
    endpoint: options.endpoint || undefined,
    credentials: options.credentials && { ...options.credentials },
    region: options.region || process.env.AWS_REGION || findRegion,
    forcePathStyle: options.forcePathStyle ?? endpointOf(options) !== undefined,
    // Many stores reject the SDK's checksum trailers or keep them as part of the file. Each body is signed instead.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    expectContinueHeader: false,
    cacheMiddleware: true,
    // The SDK's retries share a quota that a throttled deploy soon spends, and they end before a body is read.
    maxAttempts: 1,
    requestHandler: {
      connectionTimeout: CONNECT_TIMEOUT,
      socketTimeout: SILENCE_TIMEOUT,
      httpAgent: agent,
      httpsAgent: agent,
    },
  })
  client.middlewareStack.add(
    (next, { commandName = '' }) =>
      (call) => {
        const { Bucket = '' } = call.input as { Bucket?: string }
        if (WITH_BODY.has(commandName) && takesMd5(Bucket)) useMd5(call.request as Request)
        return next(call)
      },
    // After the SDK has added its checksum, and before the request is signed.
    { step: 'build', priority: 'low' },
  )
  return client
}

/** Amazon's directory buckets refuse MD5, and so does Node in FIPS mode. */
function takesMd5(bucket: string): boolean {
  return !bucket.endsWith('--x-s3') && getFips() === 0
}

/** Object Lock needs a checksum on each upload, and every store knows MD5. Some refuse the SDK's CRC32. */
function useMd5({ headers, body }: Request): void {
  for (const name of Object.keys(headers)) if (/^x-amz-(sdk-)?checksum-/i.test(name)) delete headers[name]
  headers['content-md5'] = hash('md5', body ?? '', 'base64')
}
