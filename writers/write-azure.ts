import { checkOptions, type OptionNames, pickOptions } from '../lib/base/options.js'
import type { Writer } from '../lib/contracts/writer.js'
import { parseAddress, type WriteAzureOptions } from './azure/options.js'
import { checkValues, STORE_OPTIONS } from './store/options.js'
import { writeStore } from './write-store.js'

export type { WriteAzureOptions }

const AZURE_OPTIONS: OptionNames<WriteAzureOptions> = {
  ...STORE_OPTIONS,
  connectionString: true,
  account: true,
  key: true,
  sasToken: true,
  credential: 'unchecked',
  endpoint: true,
}

/**
 * Puts the site in Azure Blob Storage, at an address such as `azblob://$web` or `azblob://container/prefix`, in the
 * way of `writeStore`. Needs `@azure/storage-blob`.
 */
export function writeAzure(url: string, options: WriteAzureOptions = {}): Writer {
  const address = parseAddress(url)
  checkValues('writeAzure', options)
  return writeStore(
    async (session) => {
      checkOptions(session, 'writeAzure()', options, AZURE_OPTIONS)
      const { Container } = await import('./azure/container.js')
      return new Container(address, options, session.signal)
    },
    pickOptions(options, STORE_OPTIONS),
  )
}
