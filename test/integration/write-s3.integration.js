import fs from 'node:fs'
import path from 'node:path'
import { Readable } from 'node:stream'
import { writeS3 } from 'penstock'
import t from 'tap'
import { bucket, changesIn, faultProxy, refusal } from '../support/s3.js'
import { failRender, outputFile, publish } from '../support/writers.js'

t.setTimeout(600_000)

const MANIFEST = '.penstock/manifest.json'
const SITE = { 'a/index.html': 'a', 'index.html': 'home', 'style.css': 'css' }
const pages = (count, text = String) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`p/${n}.html`, text(n)]))

async function setUp(t) {
  const store = await bucket(t)
  const proxy = await faultProxy(t)
  function deploy(site, { prefix = '', ...options } = {}, drive = {}) {
    proxy.log.length = 0
    return publish(writeS3(`${store.url}/${prefix}`, { endpoint: proxy.endpoint, ...options }), site, drive)
  }
  return { store, proxy, deploy }
}

const test = (title, body) => t.test(title, async (t) => body(t, await setUp(t)))

test('headers follow the type and the globs, and a changed header is an upload', async (t, { store, deploy }) => {
  const site = [
    outputFile('index.html', ''),
    outputFile('app.1a2b.js', '', { immutable: true }),
    outputFile('i/a.png', ''),
  ]
  const headers = async () =>
    (await Promise.all(site.map(({ path }) => store.send('HeadObject', { Key: path })))).map(
      ({ ContentType, CacheControl }) => `${ContentType} | ${CacheControl}`,
    )
  await deploy(site)
  const { written } = await deploy(
    site,
    { cacheControl: { '/i/**': 'max-age=60', '**/*.png': 'no-store' } },
    { offer: true },
  )
  t.strictSame(written, ['i/a.png'])
  t.strictSame(await headers(), [
    'text/html; charset=utf-8 | public, max-age=0, must-revalidate',
    'text/javascript; charset=utf-8 | public, max-age=31536000, immutable',
    'image/png | max-age=60',
  ])
})

test('an unchanged site costs two reads, and objects that someone touched are put right', async (t, {
  store,
  proxy,
  deploy,
}) => {
  await deploy(SITE)
  await deploy(SITE)
  t.strictSame(
    proxy.log.map(({ method }) => method),
    ['GET', 'GET'],
  )
  await store.send('DeleteObject', { Key: 'style.css' })
  await store.put('index.html', 'HOME')
  t.strictSame((await deploy(SITE, {}, { offer: true })).written, ['index.html', 'style.css'])
  t.strictSame(await store.read(), SITE)
})

test('the order is assets, pages, deletions, manifest', async (t, { proxy, deploy }) => {
  await deploy(SITE)
  const files = ['index.html', 'new.html', 'style.css'].map((path) => outputFile(path, 'next'))
  await deploy([...files, outputFile('font.1a2b.woff2', '', { immutable: true, source: 'font.woff2' })])
  const order = [MANIFEST, 'font.1a2b.woff2', 'style.css', 'new.html', 'index.html', 'delete', MANIFEST]
  t.strictSame(changesIn(proxy.log), order)
})

test('no page goes up when an asset could not', async (t, { store, proxy, deploy }) => {
  await deploy(SITE)
  proxy.fault = ({ key }) => key === 'new.css' && refusal(403, 'AccessDenied')
  await t.rejects(deploy({ 'index.html': 'next', 'new.css': '' }), {
    code: 'S3_DENIED',
    message: /upload s3:.*new\.css/,
  })
  const changed = { ...outputFile('a.png', 'hashed', { source: 'a.png' }), bytes: async () => Buffer.from('edited') }
  await t.rejects(deploy([outputFile('index.html', 'next'), changed]), { code: 'SOURCE_CHANGED' })
  t.strictSame(await store.read(), SITE)
})

test('only our own keys under the prefix are deleted', async (t, { store, deploy }) => {
  const others = { 'site-2/index.html': 'x', 'site/CNAME': 'x', 'top.html': 'x' }
  for (const entry of Object.entries(others)) await store.put(...entry)
  await deploy({ 'inner.html': 'x' }, { prefix: 'site/a' })
  await deploy(SITE, { prefix: 'site' })
  await store.put(`site/${MANIFEST}`, '{"version":1,"files":[["CNA')
  t.equal(
    (await deploy({}, { prefix: 'site/', allowMassDelete: true })).removed.length,
    3,
    'even with a damaged manifest',
  )
  t.strictSame(await store.read(), { ...others, 'site/a/inner.html': 'x' })
})

test('a manifest of version 1 is read, and a newer one is refused', async (t, { store, deploy }) => {
  await store.put('index.html', 'home')
  await store.put('old/é.html', 'old')
  await store.put(MANIFEST, fs.readFileSync(path.join(import.meta.dirname, '../writers/fixtures/s3-v1.manifest')))
  t.strictSame(await deploy({ 'index.html': 'home' }), { written: [], removed: ['old/é.html'], unchanged: 1 })
  await store.put(MANIFEST, '{"version":2}')
  await t.rejects(deploy(SITE), { code: 'S3_MANIFEST', message: /Upgrade/ })
})

test('a mass deletion needs a flag, and a dry run shows it', async (t, { proxy, deploy }) => {
  await deploy(pages(20))
  const next = { 'index.html': '' }
  await t.rejects(deploy(next), { code: 'MASS_DELETE', message: /20 of the 20 .*--allow-mass-delete/ })
  t.strictSame(changesIn(proxy.log), [])
  const plan = await deploy(next, { dryRun: true })
  t.strictSame(changesIn(proxy.log), [])
  t.strictSame(await deploy(next, { allowMassDelete: true }), plan)
  await t.rejects(deploy({}), { code: 'MASS_DELETE' }, 'as does emptying even a small site')
  const chunks = (hash) => Array.from({ length: 20 }, (_, n) => outputFile(`${n}.${hash}.js`, '', { immutable: true }))
  await deploy(chunks('a'))
  t.equal((await deploy(chunks('b'))).removed.length, 20, 'but not new versions of hashed assets')
})

test('listings are paged, and deletions go 1,000 at a time', async (t, { store, proxy, deploy }) => {
  await deploy(pages(1010))
  t.equal((await deploy(pages(1010))).unchanged, 1010)
  await deploy(pages(1), { allowMassDelete: true })
  const batches = proxy.log
    .filter(({ method }) => method === 'POST')
    .map(({ body }) => `${body}`.split('<Key>').length - 1)
  t.strictSame(batches, [1000, 9])
  t.strictSame(await store.keys(), [MANIFEST, 'p/0.html'])
})

test('odd keys are stored, found and deleted', async (t, { store, deploy }) => {
  const names = [
    'a b',
    'a+b',
    'a%20b',
    '100%',
    'q?x=1#y',
    `<&>"'`,
    'Ελλάδα/日本語 😀',
    'e\u0301',
    'tab\tline\r\n',
    ' edge ',
    '__proto__',
    '007',
    '&amp;',
  ]
  const site = names.map((name) => outputFile(name, name))
  for (const prefix of ['', 'my site+é/']) {
    await deploy(site, { prefix })
    for (const name of names) t.equal(`${await store.get(prefix + name)}`, name)
    t.equal((await deploy(site, { prefix })).unchanged, names.length)
    await deploy([], { prefix, allowMassDelete: true })
    t.strictSame(await store.read(), {})
  }
  for (const name of ['é'.repeat(600), MANIFEST]) await t.rejects(deploy({ [name]: '' }), { code: 'BAD_PATH' })
})

test('a key that fails in a batch is tried again or named', async (t, { store, proxy, deploy }) => {
  const failing = (code) => ({
    status: 200,
    body: `<DeleteResult><Error><Key>style.css</Key><Code>${code}</Code></Error></DeleteResult>`,
  })
  const { 'style.css': _, ...next } = SITE
  await deploy(SITE)
  proxy.fault = ({ method }) => method === 'POST' && failing('AccessDenied')
  await t.rejects(deploy(next), { code: 'S3_DENIED', message: /delete s3:.*style\.css/ })
  const answers = [failing('InternalError')]
  proxy.fault = ({ method }) => method === 'POST' && answers.pop()
  t.strictSame((await deploy(next)).removed, ['style.css'])
  t.strictSame(await store.read(), next)
})

function largeFile(contents) {
  const bytes = Buffer.alloc(41 * 1024 * 1024, contents)
  const chunks = function* () {
    for (let start = 0; start < bytes.length; start += 1_000_003) yield bytes.subarray(start, start + 1_000_003)
  }
  const file = outputFile('film.mp4', bytes, { source: 'film.mp4' })
  return { bytes, file: { ...file, bytes: undefined, stream: Readable.from(chunks()) } }
}

test('a large file goes up in parts, and one that fails leaves none', async (t, { store, proxy, deploy }) => {
  const { bytes, file } = largeFile('0123456')
  const drops = ['drop-answer']
  proxy.fault = ({ method, query }) => method === 'POST' && query.includes('uploadId') && drops.pop()
  await deploy([file])
  t.equal(proxy.log.filter(({ query }) => query.includes('partNumber')).length, 6)
  t.ok(bytes.equals(await store.get('film.mp4')))
  proxy.fault = ({ query }) => query.includes('partNumber=3') && refusal(400, 'BadDigest')
  await t.rejects(deploy([largeFile('other').file]), { code: 'S3_FAILED', message: /film\.mp4.*BadDigest/ })
  t.equal((await store.send('ListMultipartUploads')).Uploads, undefined)
  t.ok(bytes.equals(await store.get('film.mp4')))

  for (const Key of ['film.mp4', 'foreign.mp4']) await store.send('CreateMultipartUpload', { Key })
  await deploy(SITE)
  const { Uploads } = await store.send('ListMultipartUploads')
  t.strictSame(
    Uploads.map(({ Key }) => Key),
    ['foreign.mp4'],
    'the next deploy ends what a killed one began',
  )
})

test('pages that are too many for memory wait in the bucket, out of sight', async (t, { store, proxy, deploy }) => {
  const site = pages(12, (n) => `${n}é`.repeat(1_200_000))
  await t.rejects(deploy(site, {}, { beforeCommit: failRender }), /render failed/)
  t.match(changesIn(proxy.log).join(), /^\.penstock\/stage\/[\w-]+,delete$/)
  t.strictSame(await store.keys(), [])
  await store.put('.penstock/stage/left-by-a-killed-deploy', '')
  await deploy(site)
  t.strictSame(await store.keys(), [MANIFEST, ...Object.keys(site).sort()])
  for (const [key, text] of Object.entries(await store.read())) t.ok(text === site[key], key)
})

test('a bucket with Object Lock takes a deploy, and a deletion', async (t) => {
  const store = await bucket(t, { ObjectLockEnabledForBucket: true })
  const Rule = { DefaultRetention: { Mode: 'GOVERNANCE', Days: 1 } }
  await store.send('PutObjectLockConfiguration', { ObjectLockConfiguration: { ObjectLockEnabled: 'Enabled', Rule } })
  await publish(writeS3(store.url), { ...SITE, 'old.html': '' })
  await publish(writeS3(store.url), SITE)
  t.strictSame(await store.read(), SITE)
})

test('wrong credentials and a missing bucket fail at once', async (t, { proxy, deploy }) => {
  const secretAccessKey = 'not-the-secret'
  for (const accessKeyId of ['nobody', process.env.AWS_ACCESS_KEY_ID]) {
    await t.rejects(deploy(SITE, { credentials: { accessKeyId, secretAccessKey } }), { code: 'S3_CREDENTIALS' })
    t.equal(proxy.log.length, 2)
  }
  await t.rejects(publish(writeS3('s3://no-such-bucket'), SITE), {
    code: 'S3_NO_BUCKET',
    message: /"no-such-bucket" does not exist/,
  })
})

test('the region that the store names is used from then on', async (t, { store, proxy, deploy }) => {
  const isAstray = ({ headers }) => headers.authorization.includes('/eu-west-3/')
  const moved = { ...refusal(301, 'PermanentRedirect'), headers: { 'x-amz-bucket-region': 'us-east-1' } }
  proxy.fault = (request) => isAstray(request) && moved
  await deploy(SITE, { region: 'eu-west-3' })
  t.strictSame(await store.read(), SITE)
  t.strictSame(changesIn(proxy.log.filter(isAstray)), [])
})
