import { faultSeries, startBuild } from './fault-series.js'
import { refusal } from './s3.js'
import { writerContract } from './writer-contract.js'
import { failRender, outputFile, publish } from './writers.js'

const MANIFEST = '.penstock/manifest.json'
const FOREIGN = { CNAME: 'mine' }
const OLD = { 'gone.html': 'old', 'index.html': 'old', 'same.css': 'same', 'style.css': 'old' }
const NEW = { CNAME: 'built', 'added.html': 'new', 'index.html': 'new', 'same.css': 'same', 'style.css': 'new' }

const isChange = ({ method }) => method !== 'GET' && method !== 'HEAD'

/**
 * What every writer on `writeStore` must do. `make(t)` gives an empty store: `writer(options)`, and `keys`, `read`, `put`
 * and `remove`, which don't go through Penstock. Each request is passed to `proxy.fault`, which may return `refusal`.
 */
export function storeContract(t, name, make) {
  const test = (title, body) => t.test(`${name}: ${title}`, async (t) => body(t, await make(t)))

  writerContract(t, name, async (t) => {
    const store = await make(t)
    return { writer: store.writer(), read: () => store.read(null) }
  })

  test('the order is manifest, assets, pages, deletions, manifest', async (t, { writer, proxy }) => {
    await publish(writer(), OLD)
    const order = []
    proxy.fault = (request) => void (isChange(request) && order.push(request.method === 'PUT' ? request.key : 'delete'))
    const files = ['index.html', 'new.html', 'style.css'].map((path) => outputFile(path, 'next'))
    await publish(writer(), [
      ...files,
      outputFile('same.css', 'same'),
      outputFile('a.1a2b.js', '', { immutable: true }),
    ])
    t.strictSame(order, [MANIFEST, 'a.1a2b.js', 'style.css', 'new.html', 'index.html', 'delete', MANIFEST])
  })

  test("a missing object is put back, and another's is never deleted", async (t, { writer, put, remove, read }) => {
    await put('CNAME', 'mine')
    await publish(writer(), OLD)
    await remove('style.css')
    t.strictSame((await publish(writer(), OLD, { offer: true })).written, ['style.css'])
    await t.rejects(publish(writer(), {}), { code: 'MASS_DELETE' })
    t.equal((await publish(writer({ dryRun: true }), {})).removed.length, 4)
    t.strictSame(await read(), { ...FOREIGN, ...OLD })
    await put(MANIFEST, '{"version":1,"fi')
    await publish(writer(), OLD)
    await publish(writer({ allowMassDelete: true }), {})
    t.strictSame(await read(), FOREIGN)
  })

  test('pages that are too many for memory wait out of sight', async (t, { writer, keys, read }) => {
    const site = Object.fromEntries(Array.from({ length: 5 }, (_, n) => [`${n}.html`, `${n}`.repeat(7_000_000)]))
    let staged
    const beforeCommit = async () => {
      staged = await keys()
      failRender()
    }
    await t.rejects(publish(writer(), site, { beforeCommit }), /render failed/)
    t.match(staged.join(), /^\.penstock\/stage\/[\w-]+$/)
    t.strictSame(await keys(), [])
    await publish(writer(), site)
    t.strictSame(await keys(), [MANIFEST, ...Object.keys(site)])
    for (const [key, text] of Object.entries(await read())) t.ok(text === site[key], key)
  })

  test('a large file arrives whole, or not at all', async (t, { writer, read }) => {
    const bytes = Buffer.alloc(17 * 1024 * 1024, '0123456')
    const film = () => outputFile('film.mp4', bytes, { source: 'film.mp4' })
    await t.rejects(publish(writer(), [Object.assign(film(), { hash: 'as it was' })]), { code: 'SOURCE_CHANGED' })
    t.strictSame(await read(), {})
    await publish(writer(), [film()])
    t.ok(bytes.equals((await read(null))['film.mp4']))
  })

  test('two deploys that overlap are told so, and the next puts all right', async (t, { writer, proxy, read }) => {
    const locked = { code: 'OUTPUT_LOCKED' }
    const rival = () => publish(writer(), OLD)
    await t.rejects(publish(writer(), { 'late.html': '' }, { beforeCommit: rival }), locked)
    t.strictSame(await read(), OLD)
    proxy.fault = async ({ key, method }) => void (method === 'PUT' && key === 'orphan.css' && (await rival()))
    await t.rejects(publish(writer(), { ...OLD, 'orphan.css': '', 'index.html': 'new' }), locked)
    await rival()
    t.strictSame(await read(), OLD)
  })

  for (const [outcome, next] of Object.entries({ finishes: NEW, reverts: OLD })) {
    t.test(`${name}: a deploy that stops at any request leaves no orphans once the next ${outcome} it`, async (t) => {
      for (let at = 0; at <= 6; at++) {
        const { writer, proxy, put, read, refusal } = await make(t)
        await put('CNAME', FOREIGN.CNAME)
        await publish(writer(), OLD)
        let left = at
        proxy.fault = (request) => isChange(request) && left-- <= 0 && refusal
        await t.rejects(publish(writer({ concurrency: 1 }), NEW), { code: /_FAILED$/ })
        proxy.fault = undefined
        const untouched = (await read()).CNAME === FOREIGN.CNAME ? FOREIGN : {}
        const { written, removed } = await publish(writer(), next, { offer: true })
        t.strictSame(await read(), { ...untouched, ...next }, `request ${at}`)
        if (next === OLD) continue
        const changed = ['CNAME', 'added.html', 'index.html', 'style.css', 'gone.html']
        t.strictSame([...written, ...removed], changed, 'a CDN hears of what the stopped deploy changed too')
      }
    })
  }
}

/** The faults of a store behind a network. `make(t)` also gives the store's `url`, and the `env` that leads to the proxy. */
export function remoteFaults(t, name, make) {
  t.test(`${name}: every kind of request survives throttling and dropped connections`, async (t) => {
    const { writer, proxy, read } = await make(t)
    await publish(writer(), OLD)
    const gateway = { status: 502, body: '<html>Bad<br>gateway' }
    for (const fault of [refusal(503, 'SlowDown'), gateway, 'drop', 'drop-answer', 'cut-body']) {
      const seen = new Set()
      proxy.fault = ({ method, key }) => !seen.has(method + key) && seen.add(method + key) && fault
      const site = { 'index.html': JSON.stringify(fault), [`${fault.status ?? fault}.css`]: '' }
      await publish(writer(), site)
      t.strictSame(await read(), site)
    }
  })

  t.test(`${name} comes through a series of faults`, async (t) => {
    const { url, env, proxy, read, keys } = await make(t)
    const fault = (kind, steps) => (random) => startBuild(url, kind, random(steps), env).done

    async function kill(random) {
      const { child, done } = startBuild(url, 'none', 0, env)
      let left = random(9)
      proxy.fault = (request) => void (isChange(request) && left-- === 0 && child.kill('SIGKILL'))
      const result = await done.finally(proxy.idle)
      proxy.fault = undefined
      return result
    }

    await faultSeries(t, {
      output: url,
      env,
      rounds: 16,
      faults: { kill, unreadable: fault('unreadable', 4), 'another kill': kill, reject: fault('reject', 3) },
      read,
      checkTidy: async (site) => t.strictSame(await keys(), [MANIFEST, ...Object.keys(site)].sort()),
    })
  })
}
