import { codeOf, isPenstockError, messageOf, PenstockError } from '../../lib/contracts/error.js'

const PASSING_STATUS = new Set([408, 429, 500, 502, 503, 504])
const PASSING_NAME = /^(SlowDown|Throttl|RequestTimeout|TimeoutError|InternalError|ServiceUnavailable|OperationAborted)/
const NETWORK = /^(ECONN|EPIPE|ETIMEDOUT|E(HOST|NET)(UNREACH|DOWN)|EAI_AGAIN|ENOTFOUND|ERR_STREAM_PREMATURE_CLOSE)/
const BAD_CREDENTIALS = /^(InvalidAccessKeyId|SignatureDoesNotMatch|(Invalid|Expired)Token|TokenRefreshRequired)$/
const WRONG_REGION = /^(PermanentRedirect|AuthorizationHeaderMalformed|IllegalLocationConstraintException)$/

interface SdkError {
  name?: string
  /** In the body of an `AuthorizationHeaderMalformed`. */
  Region?: string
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
  if ($metadata?.clockSkewCorrected || PASSING_STATUS.has(statusOf(error) ?? 0)) return true
  return PASSING_NAME.test(name) || NETWORK.test(codeOf(error) ?? '')
}

/** Whether nothing at all answers at the store's address. */
export function isUnreachable(error: unknown): boolean {
  return /^(ECONNREFUSED|ENOTFOUND|TimeoutError)$/.test(codeOf(error) ?? (error as SdkError).name ?? '')
}

/** The bucket's region, if a request was refused for being sent to another. */
export function rightRegionOf(error: unknown): string | undefined {
  const { name = '', Region, $response } = error as SdkError
  return WRONG_REGION.test(name) ? ($response?.headers?.['x-amz-bucket-region'] ?? Region) : undefined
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
  const keys = 'AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE'

  if (name === 'CredentialsProviderError') {
    return fault('S3_CREDENTIALS', `No credentials were found for the bucket "${bucket}". Set ${keys}.`)
  }
  if (BAD_CREDENTIALS.test(name) || status === 401) {
    return fault('S3_CREDENTIALS', `${store} refused the credentials (${name}). Check ${keys}.`)
  }
  if (name === 'NoSuchBucket') {
    return fault('S3_NO_BUCKET', `The bucket "${bucket}" does not exist at ${store}. Create it, or correct the name.`)
  }
  if (WRONG_REGION.test(name)) {
    return fault('S3_FAILED', `The bucket "${bucket}" is in another region (${detail}). Set AWS_REGION.`)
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
