import type { Writer } from '../lib/contracts/writer.js'
import { parseAddress, type WriteAzureOptions } from './azure/options.js'
import { checkOptions } from './store/options.js'
import { writeStore } from './write-store.js'

export type { WriteAzureOptions }

/**
 * Puts the site in Azure Blob Storage, at an address such as `azblob://$web` or `azblob://container/prefix`, in the
 * way of `writeStore`. Needs `@azure/storage-blob`.
 */
export function writeAzure(url: string, options: WriteAzureOptions = {}): Writer {
  const address = parseAddress(url)
  checkOptions('writeAzure', options)
  return writeStore(async ({ signal }) => {
    const { Container } = await import('./azure/container.js')
    return new Container(address, options, signal)
  }, options)
}
