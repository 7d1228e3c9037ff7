import { hash } from 'node:crypto'
import path from 'node:path'
import { writeS3 } from 'penstock'
import t from 'tap'
import { project, run } from '../support/project.js'
import { mockS3 } from '../support/s3-mock.js'
import { refusal } from '../support/s3.js'
import { outputFile, publish } from '../support/writers.js'

for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) delete process.env[name]
process.env.AWS_EC2_METADATA_DISABLED = 'true'
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true'

const MANIFEST = '.penstock/manifest.json'
const SITE = { 'a b.html': '', 'b+c.html': '', 'c.html': '', 'd.html': '' }
const LARGER = { ...SITE, 'y.html': '', 'z.html': '' }
const KEYS = [MANIFEST, ...Object.keys(SITE)]
const credentials = { accessKeyId: 'dummy', secretAccessKey: 'dummy' }
const isListing = ({ method, key }) => method === 'GET' && key === ''

function test(title, body) {
  t.test(title, async (t) => {
    const mock = await mockS3(t)
    const deploy = (site, options) =>
      publish(writeS3('s3://site', { endpoint: mock.endpoint, credentials, region: 'us-east-1', ...options }), site)
    await body(t, { mock, deploy, keys: () => [...mock.objects.keys()].sort() })
  })
}

for (const [habit, settings] of Object.entries({
  'gives no token': { token: false },
  'ignores its own token': { ignores: ['continuation-token'] },
  'knows only the first version of the protocol': { token: false, ignores: ['start-after'] },
})) {
  test(`a listing is read to its end from a store that ${habit}`, async (t, { mock, deploy, keys }) => {
    await deploy(LARGER)
    mock.quirk = (request) => isListing(request) && mock.listing(request, { size: 2, ...settings })
    t.strictSame(await deploy(SITE), { written: [], removed: ['y.html', 'z.html'], unchanged: 4 })
    t.strictSame(keys(), KEYS)
  })
}

test('a listing that cannot be finished stops the deploy', async (t, { mock, deploy }) => {
  await deploy(LARGER)
  for (const size of [0, 2]) {
    mock.quirk = (request) => mock.listing(request, { size, token: false, ignores: ['start-after', 'marker'] })
    await t.rejects(deploy(SITE), { code: 'S3_FAILED', message: /no way to reach them/ })
  }
  mock.quirk = undefined
  t.strictSame((await deploy(SITE)).removed, ['y.html', 'z.html'])
})

test('every body goes with its MD5, and with no other checksum', async (t, { mock, deploy }) => {
  await deploy(LARGER)
  await deploy([outputFile('film.mp4', Buffer.alloc(9 * 2 ** 20), { source: 'film.mp4' })], { allowMassDelete: true })
  const requests = mock.log.filter(({ method, query }) => method === 'PUT' || query.startsWith('delete'))
  t.equal(requests.filter(({ query }) => /partNumber|^delete/.test(query)).length, 3)
  for (const { headers, body } of requests) {
    t.equal(headers['content-md5'], hash('md5', body, 'base64'))
    t.notMatch(JSON.stringify(headers), /checksum|crc32/i)
  }
})

for (const answer of [refusal(501, 'NotImplemented'), refusal(400, 'InvalidArgument'), { status: 405 }]) {
  test(`a store that answers a batch with ${answer.status} gets single deletions`, async (t, {
    mock,
    deploy,
    keys,
  }) => {
    await deploy(LARGER)
    mock.quirk = ({ method }) => method === 'POST' && answer
    await deploy(SITE)
    t.strictSame(keys(), KEYS)
  })
}

test('a deletion that is refused both ways fails the deploy', async (t, { mock, deploy }) => {
  await deploy(LARGER)
  mock.quirk = ({ method }) => /POST|DELETE/.test(method) && refusal(403, 'AccessDenied')
  await t.rejects(deploy(SITE), { code: 'S3_DENIED', message: /delete s3:\/\/site\/[yz]\.html/ })
})

test('a 403 for the manifest counts only if the listing has one', async (t, { mock, deploy, keys }) => {
  const denied = refusal(403, 'AccessDenied')
  mock.quirk = ({ method, key }) => /GET|HEAD/.test(method) && key !== '' && !mock.objects.has(key) && denied
  await deploy(SITE)
  t.strictSame(keys(), KEYS)
  mock.quirk = ({ key }) => key === MANIFEST && denied
  await t.rejects(deploy(LARGER), { code: 'S3_DENIED', message: /read s3:.*manifest/ })
})

test('a 307 leads to the region that it names in any way', async (t, { mock, deploy, keys }) => {
  const moved = refusal(307, 'TemporaryRedirect')
  for (const answer of [
    { ...moved, headers: { 'x-amz-bucket-region': 'eu-west-3' } },
    { status: 307, headers: { 'x-amz-bucket-region': 'eu-west-3' } },
    { ...moved, body: moved.body.replace('</Error>', '<Endpoint>site.s3-eu-west-3.amazonaws.com</Endpoint>$&') },
  ]) {
    mock.objects.clear()
    mock.quirk = ({ headers }) => !headers.authorization.includes('/eu-west-3/') && answer
    await deploy(SITE)
    t.strictSame(keys(), KEYS)
  }
  mock.quirk = () => moved
  await t.rejects(deploy(SITE), { code: 'S3_FAILED', message: /Set AWS_REGION/ })
})

test('the manifest is stored as release 1.0.0 stores it', async (t, { mock, deploy }) => {
  await deploy({ 'index.html': 'home' })
  t.match(
    `${mock.objects.get(MANIFEST).body}`,
    /^{"version":1,"files":\[\["index\.html","[\w-]{22}",4\]\],"pending":\[\]}$/,
  )
})

test('an SSO profile that needs a login is told to log in', async (t, { mock, deploy }) => {
  const start = `sso_start_url = ${mock.endpoint}/start\nsso_region = us-east-1\n`
  const role = 'sso_account_id = 123456789012\nsso_role_name = Deploy\n'
  const home = project(t, {
    config: `[profile old]\n${start}${role}[profile new]\nsso_session = s\n${role}[sso-session s]\n${start}`,
  })
  const before = { ...process.env }
  t.teardown(() => {
    for (const name of Object.keys(process.env)) if (!(name in before)) delete process.env[name]
    Object.assign(process.env, before)
  })
  Object.assign(process.env, {
    HOME: home,
    AWS_CONFIG_FILE: path.join(home, 'config'),
    AWS_ENDPOINT_URL: mock.endpoint,
  })
  for (const [profile, message] of Object.entries({
    old: /Run: aws sso login --profile old$/,
    new: /Run: aws sso login --profile new$/,
    typo: /profile "typo" gives no credentials/,
  })) {
    process.env.AWS_PROFILE = profile
    await t.rejects(deploy(SITE, { credentials: undefined }), { code: 'S3_CREDENTIALS', message })
  }
})

test('--cache-control sets headers by glob, and the first match wins', async (t, { mock }) => {
  project(t, { 'content/index.md': 'home', 'static/i/a.png': '' })
  const env = {
    AWS_ENDPOINT_URL: mock.endpoint,
    AWS_REGION: 'us-east-1',
    AWS_ACCESS_KEY_ID: 'dummy',
    AWS_SECRET_ACCESS_KEY: 'dummy',
  }
  const rules = ['i/**: public, max-age=86400', 'max-age=60'].flatMap((rule) => ['--cache-control', rule])
  t.match(await run(['build', '--out', 's3://site', ...rules], { env }), { status: 0 })
  const headers = ['i/a.png', 'index.html'].map((key) => mock.objects.get(key).headers['cache-control'])
  t.strictSame(headers, ['public, max-age=86400', 'max-age=60'])
})
