import { PenstockError } from '../../lib/contracts/error.js'
import { type Address, splitAddress } from '../store/options.js'
import type { WriteStoreOptions } from '../store/store.js'

/** The options of `writeAzure`. Any of its own that is given sets the environment's variables aside. */
export interface WriteAzureOptions extends WriteStoreOptions {
  /** Names the account, and its key or signature. The default is `AZURE_STORAGE_CONNECTION_STRING`. */
  connectionString?: string | undefined
  /** The storage account's name. The default is `AZURE_STORAGE_ACCOUNT`. */
  account?: string | undefined
  /** The account's key. The default is `AZURE_STORAGE_KEY`. */
  key?: string | undefined
  /** A shared access signature. The default is `AZURE_STORAGE_SAS_TOKEN`. */
  sasToken?: string | undefined
  /** A credential from `@azure/identity`. With no key and no signature, the default is its `DefaultAzureCredential`. */
  credential?: { getToken(...values: never[]): Promise<unknown> } | undefined
  /** The default is `AZURE_STORAGE_SERVICE_ENDPOINT`, and else `https://<account>.blob.core.windows.net`. */
  endpoint?: string | undefined
}

/** Reads `azblob://container/prefix`. */
export function parseAddress(url: string): Address {
  const address = splitAddress(url, 'azblob', /^(?:\$web|[a-z\d][a-z\d-]{1,61}[a-z\d])$/)
  // A query would be a signature or settings, as other tools take them, and must not become part of the keys.
  if (address && !/[?\\]/.test(address.prefix)) return address
  const reason = `Write the address as azblob://container or azblob://container/prefix, with no credentials and no "." or ".." in it. A container's name is 3 to 63 small letters, digits and hyphens. In a shell, put 'azblob://$web' in single quotes.`
  throw new PenstockError('BAD_OPTION', reason)
}
