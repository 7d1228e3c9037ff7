import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import penstock, { content, serve, templates } from 'penstock'
import { project, writeTree } from '../support/project.js'
import { request } from '../support/request.js'
import { until } from '../support/until.js'

const post = (body, title = 'A') => `---\ntitle: ${title}\n---\n${body}`
const FILES = {
  'content/a.md': post('first'),
  'content/raw.html': post('first'),
  'content/list.md': '---\nlayout: list\n---',
  'templates/default.njk': '<!doctype html><body>{{ title }}: {{ content }}</body>',
  'templates/list.njk': '<!doctype html><body>{{ pages["/a/"].excerpt }}</body>',
}

/** Serves a site whose first build is slow, and whose later builds each wait for `finish`. */
async function slowServer(t, options = {}) {
  project(t, FILES)
  const waiting = []
  let builds = 0
  const hold = () => (builds++ === 0 ? sleep(150) : new Promise((resolve) => waiting.push(resolve)))
  const kit = penstock().use(hold).use(content('content')).render(templates('templates'))
  const server = await serve(kit, { port: 0, ...options })
  t.teardown(server.close)
  return {
    get: (path) => request(server.url, path),
    text: async (path) => (await request(server.url, path)).body,
    started: () => until(() => waiting.length > 0),
    finish: () => waiting.shift()(),
  }
}

t.test('an edited page is served before the build that follows, which brings the rest up to date', async (t) => {
  const { get, text, started, finish } = await slowServer(t)
  writeTree('.', { 'content/a.md': post('second'), 'content/new.txt': 'new' })
  await started()
  t.match(await text('/a/'), 'A: <p>second')
  t.match(await text('/list/'), 'first')
  const added = get('/new.txt')
  await text('/list/')
  finish()
  t.match(await added, { status: 200, body: 'new' }, 'a file that is not there yet is waited for')
  t.match(await text('/list/'), 'second')
  t.match(await text('/a/'), 'A: <p>second')
})

t.test('so is an HTML page', async (t) => {
  const { text, started, finish } = await slowServer(t)
  writeTree('.', { 'content/raw.html': post('second') })
  await started()
  t.match(await text('/raw/'), 'A: second')
  finish()
})

t.test('a page whose front matter changed waits for the build', async (t) => {
  const { get, text, started, finish } = await slowServer(t)
  writeTree('.', { 'content/a.md': '---\ntitle: A\ndraft: true\n---\nsecret' })
  await started()
  t.match(await text('/a/'), 'first')
  finish()
  await until(async () => (await get('/a/')).status === 404)
})

t.test('an early page goes if the build fails', async (t) => {
  const errors = []
  const { text, started, finish } = await slowServer(t, { onError: (error) => errors.push(error) })
  writeTree('.', { 'content/a.md': post('second'), 'content/bad.md': '---\ntitle: [\n---' })
  await started()
  t.match(await text('/a/'), 'second')
  finish()
  await until(() => errors.length > 0)
  t.match(await text('/a/'), 'first')
})
