import { ContainerSASPermissions } from '@azure/storage-blob'
import { writeAzure } from 'penstock'
import t from 'tap'
import { ACCOUNT, connectionStringOf, container, startAzurite } from '../support/azure.js'
import { project, run } from '../support/project.js'
import { refusal } from '../support/s3.js'
import { remoteFaults, storeContract } from '../support/store-contract.js'
import { outputFile, publish } from '../support/writers.js'

t.setTimeout(600_000)

const origin = await startAzurite(t)
const SITE = { 'a/index.html': 'a', 'index.html': 'home', 'style.css': 'css' }

async function make(t, name) {
  const store = await container(t, origin, name)
  const connectionString = store.env.AZURE_STORAGE_CONNECTION_STRING
  const writer = ({ prefix = '', ...options } = {}) =>
    writeAzure(`${store.url}/${prefix}`, { connectionString, ...options })
  return { ...store, writer, refusal: refusal(409, 'BlobArchived') }
}

const test = (title, body) => t.test(title, async (t) => body(t, await make(t)))

storeContract(t, 'writeAzure', make)
remoteFaults(t, 'writeAzure', make)

test('odd names are stored, found and deleted, and only under the prefix', async (t, { writer, put, read }) => {
  const names = [
    'a b',
    'a+b',
    'a%20b',
    '100%',
    'q?x=1#y',
    `<&>"'`,
    'Ελλάδα/日本語 😀',
    'e\u0301',
    '007',
    '&amp;',
    'true',
  ]
  const site = names.map((name) => outputFile(name, name))
  await put('my site+é-2/index.html', 'x')
  for (const prefix of ['', 'my site+é/']) {
    await publish(writer({ prefix }), site)
    const stored = await read()
    for (const name of names) t.equal(stored[prefix + name], name)
    t.equal((await publish(writer({ prefix }), site)).unchanged, names.length)
    await publish(writer({ prefix, allowMassDelete: true }), [])
    t.strictSame(await read(), { 'my site+é-2/index.html': 'x' })
  }
  for (const name of ['a'.repeat(1025), 'etc./index.html', 'a\nb']) {
    await t.rejects(publish(writer(), { [name]: '' }), { code: 'BAD_PATH' })
  }
})

test('an unchanged site costs two reads, and a blob that someone overwrote is put right', async (t, store) => {
  await publish(store.writer(), SITE)
  store.proxy.log.length = 0
  await publish(store.writer(), SITE)
  t.equal(store.proxy.log.length, 2)
  await store.put('index.html', 'by hand')
  t.strictSame((await publish(store.writer(), SITE)).written, ['index.html'])
})

test('a shared access signature is enough, and one that only reads is explained', async (t, { url, client, read }) => {
  const signed = async (permissions) => {
    const expiresOn = new Date(Date.now() + 3_600_000)
    const address = await client.generateSasUrl({ permissions: ContainerSASPermissions.parse(permissions), expiresOn })
    return writeAzure(url, { endpoint: `${origin}/${ACCOUNT.account}`, sasToken: new URL(address).search })
  }
  await t.rejects(publish(await signed('rl'), SITE), { code: 'AZURE_DENIED', message: /upload azblob:/ })
  await publish(await signed('rwdl'), { ...SITE, 'old.html': '' })
  await publish(await signed('rwdl'), SITE)
  t.strictSame(await read(), SITE)
})

test('a wrong key and a missing container are named', async (t, { url }) => {
  const wrong = connectionStringOf(origin, { ...ACCOUNT, key: btoa('wrong') })
  await t.rejects(publish(writeAzure(url, { connectionString: wrong }), SITE), { code: /^AZURE_(CREDENTIALS|DENIED)$/ })
  await t.rejects(publish(writeAzure('azblob://absent', { connectionString: connectionStringOf(origin) }), SITE), {
    code: 'AZURE_NO_CONTAINER',
    message: /"absent" does not exist/,
  })
})

t.test('--out azblob://$web, with a key and --cache-control', async (t) => {
  const { client, read } = await make(t, '$web')
  project(t, { 'content/index.md': 'home', 'static/i/a.png': 'png' })
  const env = {
    AZURE_STORAGE_CONNECTION_STRING: '',
    AZURE_STORAGE_ACCOUNT: ACCOUNT.account,
    AZURE_STORAGE_KEY: ACCOUNT.key,
    AZURE_STORAGE_SERVICE_ENDPOINT: `${origin}/${ACCOUNT.account}`,
  }
  const flags = ['--out', 'azblob://$web', '--cache-control', 'i/**: public, max-age=60']
  t.match(await run(['build', ...flags], { env }), { status: 0, stderr: 'to azblob://$web in' })
  t.match((await read())['index.html'], 'home')
  const headersOf = async (name) => {
    const { contentType, cacheControl } = await client.getBlobClient(name).getProperties()
    return `${contentType} | ${cacheControl}`
  }
  t.equal(await headersOf('i/a.png'), 'image/png | public, max-age=60')
  t.equal(await headersOf('index.html'), 'text/html; charset=utf-8 | public, max-age=0, must-revalidate')
})
