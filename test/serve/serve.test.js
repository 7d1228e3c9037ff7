import fs from 'node:fs'
import t from 'tap'
import penstock, { baseUrl, content, serve, templates } from 'penstock'
import { command, project, readTree, run, startNode, writeTree } from '../support/project.js'
import { request } from '../support/request.js'
import { until } from '../support/until.js'

const FILES = {
  'content/index.md': '[a](/a/)',
  'content/a.md': 'één',
  'templates/default.njk': '<!doctype html><html><head></head><body>{{ content }}</body></html>\n',
}
const blog = () => penstock().use(content('content')).render(templates('templates'))

async function startCommand(t, ...args) {
  const started = startNode([command, 'serve', '--port', '0', ...args])
  t.teardown(() => started.child.kill() && started.done)
  const [url] = await until(() => /http:\S+/.exec(started.output.stdout))
  const text = async (path) => (await request(url, path)).body
  return { ...started, url, text }
}

t.test('serves a kit under its base path, with the client in each page', async (t) => {
  project(t, { ...FILES, 'secret.txt': 'secret' })
  const server = await serve(blog().use(baseUrl('https://example.org/docs/')), { port: 0 })
  t.teardown(server.close)
  t.match(server.url, /^http:\/\/127\.0\.0\.1:\d+\/docs\/$/)
  t.match((await request(server.url, '/docs/')).body, 'href="/docs/a/"')
  t.match((await request(server.url, '/docs/a/')).body, /één<\/p>\s*<script [^>]*live\.js[^>]*><\/script><\/body>/)
  t.match(await request(server.url, '/__penstock/live.js'), { status: 200, body: /EventSource/ })
  for (const path of ['/secret.txt', '/docs/secret.txt', '/docs/content/a.md', '/__penstock/../secret.txt']) {
    t.equal((await request(server.url, path)).status, 404, path)
  }
  t.equal((await request(server.url, '/__penstock/events', { headers: { host: 'example.org' } })).status, 403)
  await server.close()
  await t.rejects(request(server.url, '/docs/'), { code: 'ECONNREFUSED' })
  await t.rejects(serve({}), { code: 'BAD_OPTION' })
})

t.test('until a build succeeds, every page says why as text', async (t) => {
  project(t, { 'state.txt': 'broken' })
  const kit = penstock()
    .use((context) => {
      context.depend('state.txt')
      if (fs.readFileSync('state.txt', 'utf8') !== 'mended') throw new Error('<b>No</b>')
    })
    .routes(() => ['/'])
    .render(() => 'fine')
  const server = await serve(kit, { port: 0, onError() {} })
  t.teardown(server.close)
  t.match(await request(server.url, '/'), { status: 503, body: /&lt;b&gt;No/ })
  writeTree('.', { 'state.txt': 'mended' })
  await until(async () => (await request(server.url, '/')).status === 200)
})

t.test('the command follows a config as it comes, changes, breaks and goes', async (t) => {
  const root = project(t, { 'content/index.md': 'default site' })
  const { text, output, child, done } = await startCommand(t)
  const shows = (word) => until(async () => (await text('/')).includes(word))
  t.match(await text('/'), 'default site')
  writeTree(root, {
    'penstock.config.ts': `import penstock, { cacheable } from 'penstock'
      import { word } from './lib/word.js'
      export default penstock().routes(() => ['/']).render(cacheable(() => word))`,
  })
  await until(() => /penstock\.config\.ts:2 .*word\.js/.test(output.stderr))
  t.match(await text('/'), 'default site', 'the last good site stays')
  writeTree(root, { 'lib/word.ts': 'export const word: string = "first"' })
  await shows('first')
  writeTree(root, { 'lib/word.ts': 'export const word: string = "other"' })
  await shows('other')
  writeTree(root, { 'penstock.config.ts': null, lib: null })
  await shows('default site')
  child.kill('SIGINT')
  t.has(await done, { status: 0 })
  t.same(Object.keys(readTree(root)), ['content/index.md'], 'nothing was written')
})

t.test('a switch of thousands of files ends in the new site', async (t) => {
  const pages = (folder, word) =>
    Object.fromEntries(Array.from({ length: 1500 }, (_, n) => [`content/${folder}${n % 30}/${n}.md`, `${word} ${n}`]))
  const root = project(t, { ...FILES, ...pages('old', 'before') })
  const { text, url } = await startCommand(t)
  writeTree(root, Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`content/old${n}`, null])))
  writeTree(root, pages('new', 'after'))
  await until(async () => (await text('/new29/1499/')).includes('after 1499'))
  t.equal((await request(url, '/old0/0/')).status, 404)
  writeTree(root, { 'content/new7/7.md': 'edited' })
  await until(async () => (await text('/new7/7/')).includes('edited'))
})

t.test('the command takes --url and --drafts, and refuses a port in use', async (t) => {
  project(t, { 'site/content/a.md': '---\ndraft: true\n---\nsoon' })
  const { url, text } = await startCommand(t, 'site', '--drafts', '--url', 'https://example.org/x/')
  t.match(await text('/x/a/'), 'soon')
  t.match(await run(['serve', 'site', '--port', new URL(url).port]), {
    status: 1,
    stderr: /^Port \d+ is already in use.*\n$/,
  })
  t.match(await run(['serve', '--port', 'eighty']), { status: 2, stderr: /--port takes a whole number/ })
})
