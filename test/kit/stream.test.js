import { once } from 'node:events'
import fs from 'node:fs'
import { Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { setTimeout } from 'node:timers/promises'
import penstock, { site, writeMemory } from 'penstock'
import t from 'tap'
import { project } from '../support/project.js'

const ROUTES = Array.from({ length: 1000 }, (_, n) => `/${n}`)

function counting(render = (route) => route) {
  const seen = { rendered: 0, signal: undefined }
  const kit = penstock()
    .use((context) => {
      seen.signal = context.signal
    })
    .routes(() => ROUTES)
    .render((route) => {
      seen.rendered++
      return render(route)
    })
  return { kit, seen }
}

t.test('it gives every file of the site, which can be read after the end, and leaves nothing on disk', async (t) => {
  project(t, { 'content/index.md': '# Home', 'content/a.md': 'é', 'static/a.bin': 'bytes' })
  const memory = writeMemory()
  await site().output(memory)
  const stream = site().stream()
  const [[report], files] = await Promise.all([once(stream, 'report'), stream.toArray()])
  t.strictSame(files.map(({ path }) => path).sort(), [...memory.files.keys()].sort())
  for (const file of files) t.strictSame(await file.bytes(), memory.files.get(file.path).contents, file.path)
  t.equal(report.pages, files.filter(({ route }) => route !== null).length)
  t.strictSame(fs.readdirSync('.'), ['content', 'static'])
})

t.test('pages come in route order, and only as fast as they are read', async (t) => {
  const { kit, seen } = counting((route) => (route.endsWith('01') ? setTimeout(2, route) : route))
  const stream = kit.stream()
  await setTimeout(10)
  t.equal(seen.signal, undefined, 'nothing starts before the first read')
  const routes = []
  let lead = 0
  function write({ route }, _, done) {
    routes.push(route)
    lead = Math.max(lead, seen.rendered - routes.length)
    if (routes.length === 1) setTimeout(100).then(() => done())
    else setImmediate(done)
  }
  await pipeline(stream, new Writable({ objectMode: true, write }))
  t.strictSame(routes, ROUTES)
  t.ok(lead < 100, `the build was at most ${lead} pages ahead`)
})

t.test("a failed build is the stream's error, also after the last file", async (t) => {
  const { kit } = counting((route) => (route === '/500' ? Promise.reject(new Error('broken')) : route))
  await t.rejects(kit.stream().toArray(), { name: 'PenstockError', route: '/500', message: /broken/ })
  project(t, { 'content/index.md': '[gone](/gone/)' })
  await t.rejects(site().stream({ strict: true }).toArray(), { message: /strict/ })
  await t.rejects(site().stream({ concurrency: 0 }).toArray(), { code: 'BAD_OPTION' })
})

t.test('destroying it cancels the build, with no error of its own', async (t) => {
  const { kit, seen } = counting()
  const stream = kit.stream()
  await once(stream, 'readable')
  await setTimeout(20)
  await once(stream.destroy(), 'close')
  t.ok(seen.signal.aborted)
  t.ok(seen.rendered < 100)
})

t.test('a sink that fails, and a signal, cancel it too', async (t) => {
  const { kit, seen } = counting()
  const full = new Writable({ objectMode: true, write: (_, __, done) => done(new Error('full')) })
  await t.rejects(pipeline(kit.stream(), full), /full/)
  t.ok(seen.signal.aborted)
  const controller = new AbortController()
  const stream = kit.stream({ signal: controller.signal })
  await once(stream, 'readable')
  controller.abort()
  t.match((await once(stream, 'error'))[0], { code: 'ABORTED' })
})
