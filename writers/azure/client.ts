import type * as Sdk from '@azure/storage-blob'
import { requirePeer } from '../../lib/base/package.js'
import { PenstockError } from '../../lib/contracts/error.js'
import type { WriteAzureOptions } from './options.js'

type Account = Pick<WriteAzureOptions, 'connectionString' | 'account' | 'key' | 'sasToken' | 'credential' | 'endpoint'>
type Credential = Extract<Sdk.BlobServiceClient['credential'], { getToken: unknown }>

/** The SDK's retries end before a body is read, so we make our own. */
const ONE_TRY = { retryOptions: { maxTries: 1 } }

/** The options and the environment are never mixed, so that one account's key cannot go to another's address. */
function accountOf({ connectionString, account, key, sasToken, credential, endpoint }: Account): Account {
  const given = { connectionString, account, key, sasToken, credential, endpoint }
  if (Object.values(given).some(Boolean)) return given
  return {
    connectionString: process.env.AZURE_STORAGE_CONNECTION_STRING?.trim(),
    account: process.env.AZURE_STORAGE_ACCOUNT?.trim(),
    key: process.env.AZURE_STORAGE_KEY?.trim(),
    sasToken: process.env.AZURE_STORAGE_SAS_TOKEN?.trim(),
    endpoint: process.env.AZURE_STORAGE_SERVICE_ENDPOINT?.trim(),
  }
}

/** Makes a client that sends each request once. */
export function createClient(container: string, options: WriteAzureOptions): Sdk.ContainerClient {
  const sdk = requirePeer<typeof Sdk>('@azure/storage-blob', 'Writing to Azure')
  const account = accountOf(options)
  const service = account.connectionString
    ? fromConnectionString(sdk, account.connectionString)
    : fromParts(sdk, account)
  return service.getContainerClient(container)
}

function fromConnectionString(sdk: typeof Sdk, text: string): Sdk.BlobServiceClient {
  try {
    return sdk.BlobServiceClient.fromConnectionString(text, ONE_TRY)
  } catch {
    // The SDK's error is not passed on, since it can quote the string.
    const reason =
      'The connection string, or AZURE_STORAGE_CONNECTION_STRING, cannot be read. Copy it whole from the account\'s "Access keys".'
    throw new PenstockError('AZURE_CREDENTIALS', reason)
  }
}

function fromParts(sdk: typeof Sdk, { account, key, sasToken, credential, endpoint }: Account): Sdk.BlobServiceClient {
  if (!account && (key || !endpoint)) {
    const cure =
      'Set AZURE_STORAGE_CONNECTION_STRING, or AZURE_STORAGE_ACCOUNT with AZURE_STORAGE_KEY or AZURE_STORAGE_SAS_TOKEN.'
    throw new PenstockError('AZURE_CREDENTIALS', `No Azure storage account is named. ${cure}`)
  }
  if (account && !/^[a-z\d]{3,24}$/.test(account)) {
    const reason = 'The account, or AZURE_STORAGE_ACCOUNT, must be a name of 3 to 24 small letters and digits.'
    throw new PenstockError('BAD_OPTION', reason)
  }
  const url = endpoint || `https://${account}.blob.core.windows.net`
  if (!/^https?:\/\/[^?]+$/i.test(url) || !URL.canParse(url)) {
    const reason =
      'The endpoint, or AZURE_STORAGE_SERVICE_ENDPOINT, must be a URL that starts with https:// or http://, with no query.'
    throw new PenstockError('BAD_OPTION', reason)
  }
  if (account && key) return new sdk.BlobServiceClient(url, new sdk.StorageSharedKeyCredential(account, key), ONE_TRY)
  if (sasToken) return new sdk.BlobServiceClient(`${url}?${sasToken.replace(/^\?/, '')}`, undefined, ONE_TRY)
  return new sdk.BlobServiceClient(url, (credential as Credential | undefined) ?? defaultCredential(), ONE_TRY)
}

function defaultCredential(): Credential {
  const purpose = 'Signing in to Azure with neither AZURE_STORAGE_KEY nor AZURE_STORAGE_SAS_TOKEN'
  const identity = requirePeer<{ DefaultAzureCredential: new () => Credential }>('@azure/identity', purpose)
  return new identity.DefaultAzureCredential()
}
