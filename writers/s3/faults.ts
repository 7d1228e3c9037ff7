import { codeOf, isPenstockError, messageOf, PenstockError } from '../../lib/contracts/error.js'
import { isPassingFault } from '../store/retry.js'

const PASSING_NAME = /^(SlowDown|Throttl|RequestTimeout|TimeoutError|InternalError|ServiceUnavailable|OperationAborted)/
const BAD_CREDENTIALS = /^(InvalidAccessKeyId|SignatureDoesNotMatch|(Invalid|Expired)Token|TokenRefreshRequired)$/
const WRONG_REGION = /^(PermanentRedirect|AuthorizationHeaderMalformed|IllegalLocationConstraintException)$/
const REDIRECTS = new Set([301, 302, 307, 308])
/** Finds the region in `bucket.s3.eu-west-1.amazonaws.com`, and in the older `bucket.s3-eu-west-1.amazonaws.com`. */
const REGION_IN_HOST = /\bs3[.-](?:dualstack\.)?([a-z]{2,4}(?:-[a-z]+)+-\d+)\.amazonaws\.com/
const KEYS = 'AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE'

interface SdkError {
  name?: string
  /** In the body of an `AuthorizationHeaderMalformed`. */
  Region?: string
  /** In the body of a redirect. */
  Endpoint?: string
  $response?: { headers?: Record<string, string> }
  $metadata?: { httpStatusCode?: number; clockSkewCorrected?: boolean }
}

/** The HTTP status of a request that the store refused. */
export function statusOf(error: unknown): number | undefined {
  return (error as SdkError).$metadata?.httpStatusCode
}

/** Whether the same request may succeed if it is sent again. */
export function isPassing(error: unknown): boolean {
  const { name = '', $metadata } = error as SdkError
  return Boolean($metadata?.clockSkewCorrected) || PASSING_NAME.test(name) || isPassingFault(error, statusOf(error))
}

/** The answer to a HEAD has no body, so there only the status tells. */
function isMisdirected(error: unknown): boolean {
  return WRONG_REGION.test((error as SdkError).name ?? '') || REDIRECTS.has(statusOf(error) ?? 0)
}

/** The bucket's region, if a request was refused for being sent to another. */
export function rightRegionOf(error: unknown): string | undefined {
  if (!isMisdirected(error)) return undefined
  const { Region, Endpoint, $response } = error as SdkError
  const headers = $response?.headers ?? {}
  return headers['x-amz-bucket-region'] ?? Region ?? REGION_IN_HOST.exec(Endpoint ?? headers.location ?? '')?.[1]
}

/** Why the SDK has no credentials to sign with. */
function lackOfCredentials(said: string, bucket: string): string {
  const profile = process.env.AWS_PROFILE
  const flag = profile ? ` --profile ${profile}` : ''
  if (/aws sso login|SSO session/i.test(said)) return `The AWS profile needs a new login. Run: aws sso login${flag}`
  if (!/from any providers/i.test(said)) return `The AWS credentials could not be loaded: ${said}`
  if (profile) return `The AWS profile "${profile}" gives no credentials. Check it with: aws configure list${flag}`
  return `No credentials were found for the bucket "${bucket}". Set ${KEYS}.`
}

/** What was being done when a request failed. */
export interface Attempt {
  /** Such as `upload s3://bucket/index.html`. */
  action: string
  bucket: string
  /** The store's origin. */
  store: string
  /** Texts that must not be repeated. */
  secrets: readonly string[]
}

/** Says in plain words why a request failed. The SDK's error is not passed on, since it can quote the signed request. */
export function explainS3Error(error: unknown, { action, bucket, store, secrets }: Attempt): PenstockError {
  if (isPenstockError(error)) return error
  const { name = 'Error' } = error as SdkError
  const status = statusOf(error)
  const said = secrets.reduce((text, secret) => text.replaceAll(secret, '…'), String(messageOf(error)))
  // Some stores send a code with no message, which the SDK calls UnknownError.
  const detail = [codeOf(error) ?? name, status && `HTTP ${status}`, !said.startsWith('Unknown') && said]
    .filter(Boolean)
    .join(', ')
  const cause = Object.assign(new Error(detail), { name, code: codeOf(error) ?? name, status })
  const fault = (code: string, reason: string): PenstockError => new PenstockError(code, reason, { cause })

  if (/^(Credentials|Token)ProviderError$/.test(name)) return fault('S3_CREDENTIALS', lackOfCredentials(said, bucket))
  if (BAD_CREDENTIALS.test(name) || status === 401) {
    return fault('S3_CREDENTIALS', `${store} refused the credentials (${name}). Check ${KEYS}.`)
  }
  if (name === 'NoSuchBucket') {
    return fault('S3_NO_BUCKET', `The bucket "${bucket}" does not exist at ${store}. Create it, or correct the name.`)
  }
  if (isMisdirected(error)) {
    return fault(
      'S3_FAILED',
      `The bucket "${bucket}" is in another region or at another address (${detail}). Set AWS_REGION, or AWS_ENDPOINT_URL for a store other than AWS.`,
    )
  }
  if (name === 'AccessDenied' || (status === 403 && name !== 'RequestTimeTooSkewed' && name !== 'QuotaExceeded')) {
    const cure = 'The credentials must be allowed to list the bucket, and to get, put and delete its objects.'
    return fault('S3_DENIED', `Cannot ${action}: access is denied (${name}). ${cure}`)
  }
  if (status === undefined && isPassing(error)) {
    const cure = 'Check the network and AWS_ENDPOINT_URL, and build again.'
    return fault('S3_UNREACHABLE', `Cannot ${action}: ${store} does not answer (${detail}). ${cure}`)
  }
  return fault('S3_FAILED', `Cannot ${action} (${detail}).${isPassing(error) ? ' Build again to finish.' : ''}`)
}
