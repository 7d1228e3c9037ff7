import assert from 'node:assert'
import { createRequire } from 'node:module'
import { inspect } from 'node:util'
import { writeAzure } from 'penstock'
import t from 'tap'
import { project } from '../support/project.js'
import { faultProxy, refusal } from '../support/s3.js'
import { publish } from '../support/writers.js'

// What needs a real store is in test/integration/write-azure.integration.js.
for (const name of Object.keys(process.env)) if (name.startsWith('AZURE_')) delete process.env[name]
const writerAt = (endpoint) =>
  writeAzure('azblob://site', { endpoint: `${endpoint}/account`, sasToken: 'sv=1&sig=hush' })

t.test('addresses and accounts are checked before any request', async (t) => {
  for (const url of [
    'site',
    'azblob://',
    'azblob:///docs',
    'azblob://Site',
    'azblob://site/..',
    'azblob://site/a?sig=hush',
  ]) {
    t.throws(() => writeAzure(url), { code: 'BAD_OPTION', message: /^(?!.*hush).*single quotes/ })
  }
  const failure = (options) => publish(writeAzure('azblob://$web', options), {}).catch((error) => error)
  t.match(await failure(), { code: 'AZURE_CREDENTIALS', message: /AZURE_STORAGE_CONNECTION_STRING/ })
  t.match(await failure({ connectionString: 'AccountKey=hush' }), { code: 'AZURE_CREDENTIALS', message: /^(?!.*hush)/ })
  t.match(await failure({ account: 'My Account', key: 'a2V5' }), { code: 'BAD_OPTION' })
  t.match(await failure({ endpoint: '127.0.0.1:1', sasToken: 'sig=a' }), { code: 'BAD_OPTION' })
})

t.test('no error repeats a signature', async (t) => {
  const proxy = await faultProxy(t)
  for (const [status, name, code] of [
    [403, 'AuthenticationFailed', 'AZURE_CREDENTIALS'],
    [403, 'AuthorizationPermissionMismatch', 'AZURE_DENIED'],
    [400, 'Odd', 'AZURE_FAILED'],
  ]) {
    proxy.fault = () => ({ ...refusal(status, name, 'for ?sig=hush'), headers: { 'content-type': 'application/xml' } })
    const error = await publish(writerAt(proxy.endpoint), {}).catch((error) => error)
    t.equal(error.code, code)
    t.notMatch(inspect(error, { depth: 9, showHidden: true }), /hush/)
  }
})

t.test('a listing is followed to its end, past an empty page', async (t) => {
  const proxy = await faultProxy(t)
  const page = (names, next) => {
    const blobs = names.map(
      (name) => `<Blob><Name>${name}</Name><Properties><Content-Length>1</Content-Length></Properties></Blob>`,
    )
    const body = `<EnumerationResults><Blobs>${blobs.join('')}</Blobs><NextMarker>${next}</NextMarker></EnumerationResults>`
    return { status: 200, headers: { 'content-type': 'application/xml' }, body }
  }
  const pages = { start: page(['.penstock/manifest.json'], 'b'), b: page([], 'c'), c: page(['old.html'], '') }
  const body = JSON.stringify({ version: 1, files: [['old.html', 'x', 1]], pending: [] })
  const manifest = { status: 200, headers: { etag: '"1"', 'content-length': body.length }, body }
  proxy.fault = ({ query }) =>
    query.includes('comp=list') ? pages[new URLSearchParams(query).get('marker') ?? 'start'] : manifest
  const writer = writeAzure('azblob://site', { endpoint: `${proxy.endpoint}/account`, sasToken: 'sig=a', dryRun: true })
  t.strictSame((await publish(writer, {})).removed, ['old.html'])
})

t.test("with no key, the project's @azure/identity signs in", async (t) => {
  // The real package would be found first, and would ask the network for a login.
  assert.throws(() => createRequire(import.meta.url).resolve('@azure/identity'))
  const refuses = `Object.assign(new Error('no login'), { name: 'CredentialUnavailableError' })`
  project(t, {
    'lone/node_modules/@azure/identity/index.js': `exports.DefaultAzureCredential = class { async getToken() { throw ${refuses} } }`,
    'lone/node_modules/@azure/identity/package.json': '{}',
  })
  process.chdir('lone')
  const { endpoint } = await faultProxy(t)
  const writer = writeAzure('azblob://site', { endpoint: `${endpoint.replace('http', 'https')}/account` })
  await t.rejects(publish(writer, {}), { code: 'AZURE_CREDENTIALS', message: /no login.*az login/ })
})

t.test('cancelling ends requests that the store never answers', async (t) => {
  const proxy = await faultProxy(t)
  const controller = new AbortController()
  proxy.fault = () => new Promise(() => controller.abort(new Error('cancelled')))
  await t.rejects(writerAt(proxy.endpoint).open({ root: '.', sources: [], signal: controller.signal }), /cancelled/)
})
