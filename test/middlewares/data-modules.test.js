import { once } from 'node:events'
import http from 'node:http'
import t from 'tap'
import { cachedFetch, serve, site } from 'penstock'
import { project, readTree, writeTree } from '../support/project.js'
import { request } from '../support/request.js'
import { built, filesOf, rejection } from '../support/site.js'
import { until } from '../support/until.js'

const SITE = { 'content/index.md': 'one', 'templates/default.njk': '{{ data | dump | safe }}{{ content }}' }

/** A CMS on loopback. `answer` gets the response and the number of the request, from 1. */
async function cms(t, answer) {
  const seen = []
  const server = http.createServer((incoming, response) => answer(response, seen.push(incoming.headers), incoming))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => server.close().closeAllConnections())
  return { url: `http://127.0.0.1:${server.address().port}/posts`, seen }
}

t.test('default exports are data, with .env, and other scripts are not run', async (t) => {
  project(t, {
    ...SITE,
    '.env': Buffer.from(
      '\uFEFFstray\r\nexport TIDE_A="x #\\ny" # c\r\nTIDE_B=1\r\nTIDE_C=a#b # c\r\nPATH=no',
      'utf16le',
    ),
    '.env.local': 'TIDE_B=2',
    'data/env.ts':
      'const { env } = process\nexport default async () => [env.TIDE_A, env.TIDE_B, env.TIDE_C, env.PATH === "no"]',
    'data/sea/depth.cjs': 'module.exports = require("../parts.cjs").depth',
    'data/parts.cjs': 'exports.depth = 4',
    'data/script.js': 'throw new Error("ran")',
    'data/z.js': 'throw new Error("ran")\nexport default 1',
    'data/z.json': '7',
  })
  const { files, report } = await built(site())
  t.match(files['index.html'], JSON.stringify({ env: ['x #\ny', '2', 'a#b', false], sea: { depth: 4 }, z: 7 }))
  t.same(report.notices.map(({ file }) => file).sort(), ['data/script.js', 'data/z.js'])
})

t.test('a module that fails, or gives no plain data, fails the build', async (t) => {
  project(t, SITE)
  for (const [source, expected] of [
    ['\nexport default () => { throw new Error("Aground") }', { line: 2, message: /Aground/ }],
    ['export default () => {}', { message: /gives nothing/ }],
    ['export default { a: [new Map()] }', { message: /"a.0" is of the class Map/ }],
  ]) {
    writeTree('.', { 'data/a.ts': source })
    t.match(await rejection(filesOf(site())), { file: 'data/a.ts', ...expected })
  }
})

t.test('an answer is kept for its lifetime, then revalidated, and no credential is stored', async (t) => {
  project(t)
  const { url, seen } = await cms(t, (response, _, { headers, url: path }) => {
    if (headers['if-none-match'] === '"1"') response.writeHead(304).end()
    else response.writeHead(200, { etag: '"1"', link: path, 'set-cookie': 'SECRET' }).end(headers.authorization)
  })
  const get = async (authorization, lifetime) =>
    (await cachedFetch(`${url}?key=SECRET`, { headers: { authorization }, lifetime })).text()
  t.same([await get('SECRET', '1h'), await get('SECRET', '1h'), seen.length], ['SECRET', 'SECRET', 1])
  t.same([await get('SECRET'), seen[1]['if-none-match']], ['SECRET', '"1"'])
  t.equal(await get('other', '1h'), 'other')
  const stored = readTree('.penstock/cache/fetched-1', 'latin1')
  t.equal(Object.keys(stored).length, 2)
  t.notMatch(JSON.stringify(stored), 'SECRET')
  for (const name of Object.keys(stored)) writeTree('.penstock/cache/fetched-1', { [name]: 'damaged' })
  t.same([await get('SECRET', '1h'), seen.length], ['SECRET', 4])
})

t.test('faults that may pass are tried again, and others reject without the query', async (t) => {
  project(t)
  const { url, seen } = await cms(t, (response, number) => {
    if (number === 1) response.writeHead(503).end()
    else if (number === 2) response.writeHead(200, { 'content-length': 9 }).write('[', () => response.destroy())
    else if (number === 3) response.end('[1]')
    else if (number === 4) response.writeHead(401).end('[]')
  })
  t.same(await (await cachedFetch(url)).json(), [1])
  t.equal(
    (await rejection(cachedFetch(`${url}?key=SECRET`))).message,
    `${url} answered with status 401. Check the credentials.`,
  )
  t.equal(seen.length, 4)
  await t.rejects(cachedFetch(url, { timeout: '50ms', retries: 0 }), /did not answer in 0.05 s/)
  await t.rejects(cachedFetch(url, { lifetime: 'soon' }), /cannot read the lifetime/)
  await t.rejects(cachedFetch(url, { headers: { authorization: `Bearer ${undefined}` } }), /Set its variable/)
})

t.test('a save under serve fetches nothing, and a failed fetch publishes nothing', async (t) => {
  const { url, seen } = await cms(t, (response, number) => response.writeHead(number > 2 ? 404 : 200).end('["Oars"]'))
  project(t, { ...SITE, 'data/posts.js': `export default async ({ fetch }) => (await fetch('${url}')).json()` })
  const server = await serve(site(), { port: 0 })
  t.teardown(server.close)
  writeTree('.', { 'content/index.md': 'two' })
  await until(async () => /Oars.*two/.test((await request(server.url, '/')).body))
  t.equal(seen.length, 1)
  await server.close()
  await site().output()
  t.match(await rejection(site().output()), { code: 'FETCH_FAILED', file: 'data/posts.js' })
  t.match(readTree('public')['index.html'], 'Oars')
})
