import { once } from 'node:events'
import net from 'node:net'
import { inspect } from 'node:util'
import { writeS3 } from 'penstock'
import t from 'tap'
import { parseAddress } from '#internal/writers/s3/options'
import { faultProxy, refusal } from '../support/s3.js'
import { publish } from '../support/writers.js'

// What needs a real store is in test/integration/write-s3.integration.js.
process.env.AWS_EC2_METADATA_DISABLED = 'true'
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true'
const credentials = { accessKeyId: 'KEYKEYKEY', secretAccessKey: 'secretsecret', sessionToken: 'tokentoken' }
const writerAt = (endpoint) => writeS3('s3://site', { endpoint, credentials, region: 'us-east-1' })

t.test('addresses and options are checked before any request', async (t) => {
  t.strictSame(parseAddress('s3://b.c'), { bucket: 'b.c', prefix: '' })
  t.strictSame(parseAddress('S3://b//my site/v%201/'), { bucket: 'b', prefix: 'my site/v%201/' })
  for (const url of ['bucket', 's3://', 's3:///x', 's3://b/../x', 's3://key:hush@b', undefined]) {
    t.throws(() => writeS3(url), { code: 'BAD_OPTION', message: /^(?!.*hush)/ })
  }
  for (const options of [{ concurrency: 0 }, { cacheControl: 'no-store' }, { cacheControl: { '**': 'a\r\nb: c' } }]) {
    t.throws(() => writeS3('s3://b', options), { code: 'BAD_OPTION' })
  }
  await t.rejects(publish(writerAt('127.0.0.1:1'), {}), { code: 'BAD_OPTION', message: /http/ })
})

t.test('no error repeats a secret, whatever the store says', async (t) => {
  const proxy = await faultProxy(t)
  const echo = Object.values(credentials).join(' ')
  for (const [status, name, code] of [
    [403, 'SignatureDoesNotMatch', 'S3_CREDENTIALS'],
    [400, 'ExpiredToken', 'S3_CREDENTIALS'],
    [403, 'AccessDenied', 'S3_DENIED'],
    [400, 'Odd', 'S3_FAILED'],
  ]) {
    proxy.fault = () =>
      refusal(status, name, `${echo}</Message><CanonicalRequest>${echo}</CanonicalRequest><Message>${echo}`)
    const error = await publish(writerAt(proxy.endpoint), {}).catch((error) => error)
    t.equal(error.code, code)
    t.notMatch(inspect(error, { depth: 9, showHidden: true }), /KEYKEYKEY|secretsecret|tokentoken/)
  }
})

t.test('a store that is not there is named', async (t) => {
  const server = net.createServer()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const endpoint = `http://127.0.0.1:${server.address().port}`
  await once(server.close(), 'close')
  await t.rejects(publish(writerAt(endpoint), {}), { code: 'S3_UNREACHABLE', message: new RegExp(endpoint) })
})

t.test('cancelling ends requests that the store never answers', async (t) => {
  const proxy = await faultProxy(t)
  const controller = new AbortController()
  proxy.fault = () => new Promise(() => controller.abort(new Error('cancelled')))
  await t.rejects(writerAt(proxy.endpoint).open({ root: '.', sources: [], signal: controller.signal }), /cancelled/)
})
