import { codeOf, isPenstockError, messageOf, PenstockError } from '../../lib/contracts/error.js'
import { isPassingFault } from '../store/retry.js'

interface SdkError {
  name?: string
  statusCode?: number
  /** From the header `x-ms-error-code`, which an answer with no body has too. */
  details?: { errorCode?: string }
}

function nameOf(error: unknown): string {
  const { details, name = 'Error' } = error as SdkError
  return details?.errorCode ?? codeOf(error) ?? name
}

/** Whether the same request may succeed if it is sent again. An answer that is cut short cannot be parsed. */
export function isPassing(error: unknown): boolean {
  const isCutShort = /^(PARSE_ERROR|REQUEST_SEND_ERROR|AbortError)$/.test(nameOf(error))
  const status = (error as SdkError).statusCode
  return isPassingFault(error, status) || (isCutShort && (status ?? 200) < 300)
}

/** Rethrows all but "no such blob". */
export function unlessMissing(error: unknown): undefined {
  if ((error as SdkError).statusCode !== 404 || nameOf(error) === 'ContainerNotFound') throw error
}

/** What was being done when a request failed. */
export interface Attempt {
  /** Such as `upload azblob://container/index.html`. */
  action: string
  container: string
  /** The account's origin. */
  store: string
}

/** Says in plain words why a request failed. The SDK's error is not passed on, since it holds the signed request. */
export function explainAzureError(error: unknown, { action, container, store }: Attempt): PenstockError {
  if (isPenstockError(error)) return error
  const name = nameOf(error)
  const status = (error as SdkError).statusCode
  const [said] = messageOf(error)
    .replace(/\bsig=[^\s&"']+/gi, 'sig=…')
    .split('\n')
  const detail = [name, status && `HTTP ${status}`, said].filter(Boolean).join(', ')
  const cause = Object.assign(new Error(detail), { name, code: name, status })
  const fault = (code: string, reason: string): PenstockError => new PenstockError(code, reason, { cause })

  if (/^(CredentialUnavailable|(Aggregate)?Authentication(Required)?)Error$/.test(name)) {
    return fault(
      'AZURE_CREDENTIALS',
      `Nobody is signed in to Azure (${detail}). Run az login, or set AZURE_STORAGE_KEY.`,
    )
  }
  if (name === 'AuthenticationFailed' || status === 401) {
    const cure = 'Check the connection string or the key, or whether the signature has expired.'
    return fault('AZURE_CREDENTIALS', `${store} refused the credentials (${name}). ${cure}`)
  }
  if (name === 'ContainerNotFound') {
    const cure = container === '$web' ? "Turn on the account's static website." : 'Create it, or correct the name.'
    return fault('AZURE_NO_CONTAINER', `The container "${container}" does not exist at ${store}. ${cure}`)
  }
  if (status === 403) {
    const cure =
      "The credentials must be right, and be allowed to list, read, write and delete blobs. The account's firewall must let this machine in."
    return fault('AZURE_DENIED', `Cannot ${action}: access is denied (${name}). ${cure}`)
  }
  if (status === undefined && isPassing(error)) {
    const cure = "Check the network and the account's name, and build again."
    return fault('AZURE_UNREACHABLE', `Cannot ${action}: ${store} does not answer (${detail}). ${cure}`)
  }
  return fault('AZURE_FAILED', `Cannot ${action} (${detail}).${isPassing(error) ? ' Build again to finish.' : ''}`)
}
