import { spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { BlobServiceClient } from '@azure/storage-blob'
import { faultProxy } from './s3.js'

export const ACCOUNT = { account: 'penstock', key: btoa('a dummy key, for tests') }

/** Starts Azurite, in memory and on loopback, and resolves with its origin. */
export function startAzurite(t) {
  const flags = ['--disableTelemetry', '--skipApiVersionCheck', '--inMemoryPersistence', '--silent']
  const env = { ...process.env, NODE_OPTIONS: '', AZURITE_ACCOUNTS: `${ACCOUNT.account}:${ACCOUNT.key}` }
  const child = spawn('azurite-blob', ['--blobHost', '127.0.0.1', '--blobPort', '0', ...flags], { env })
  t.teardown(() => child.kill('SIGKILL'))
  return new Promise((resolve, reject) => {
    let said = ''
    const hear = (chunk) => {
      said += chunk
      const [, origin] = /listens on (http:\/\/127\.0\.0\.1:\d+)\s/.exec(said) ?? []
      if (origin) resolve(origin)
    }
    child.stdout.on('data', hear)
    child.stderr.on('data', hear)
    child.on('error', () => reject(new Error('These tests need azurite-blob on the PATH. .ci/run installs it.')))
    child.on('exit', () => reject(new Error(`Azurite did not start: ${said}`)))
  })
}

/** The connection string of the tests' account at an origin. */
export function connectionStringOf(origin, { account, key } = ACCOUNT) {
  return `DefaultEndpointsProtocol=http;AccountName=${account};AccountKey=${key};BlobEndpoint=${origin}/${account};`
}

/** Makes an empty container behind a proxy, with ways to look into it and change it that don't go through Penstock. */
export async function container(t, origin, name = `test-${randomUUID()}`) {
  const client = BlobServiceClient.fromConnectionString(connectionStringOf(origin)).getContainerClient(name)
  const proxy = await faultProxy(t, origin, 2)
  await client.create()

  async function keys() {
    const all = []
    for await (const blob of client.listBlobsFlat()) all.push(blob.name)
    return all.sort()
  }
  async function read(encoding = 'utf8') {
    const site = (await keys()).filter((key) => !key.includes('.penstock/'))
    const bodies = await Promise.all(site.map((key) => client.getBlobClient(key).downloadToBuffer()))
    return Object.fromEntries(site.map((key, at) => [key, encoding ? bodies[at].toString(encoding) : bodies[at]]))
  }
  return {
    url: `azblob://${name}`,
    env: { AZURE_STORAGE_CONNECTION_STRING: connectionStringOf(proxy.endpoint) },
    client,
    proxy,
    keys,
    read,
    put: (key, text) => client.getBlockBlobClient(key).uploadData(Buffer.from(text)),
    remove: (key) => client.deleteBlob(key),
  }
}
