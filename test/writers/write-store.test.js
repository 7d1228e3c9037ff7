import penstock, { writeStore } from 'penstock'
import t from 'tap'
import { storeContract } from '../support/store-contract.js'
import { mapStore, readStore } from '../support/stores.js'
import { failRender, publish } from '../support/writers.js'

const MANIFEST = '.penstock/manifest.json'

storeContract(t, 'writeStore', () => {
  const inner = mapStore()
  const proxy = {}
  const through = (method, call) => async (key, bytes) => {
    if (await proxy.fault?.({ method, key })) throw new Error('refused')
    return call(key, bytes)
  }
  const store = { ...inner, put: through('PUT', inner.put), delete: through('DELETE', inner.delete) }
  return {
    writer: (options) => writeStore(store, options),
    keys: () => [...inner.list()].sort(),
    read: (encoding) => readStore(inner, encoding),
    put: inner.put,
    remove: inner.delete,
    proxy,
    refusal: true,
  }
})

t.test('a store that is incomplete or answers wrongly is told what to mend', async (t) => {
  t.throws(() => writeStore({ put() {}, get() {} }), { code: 'BAD_OPTION', message: /lacks: list, delete/ })
  await t.rejects(
    publish(
      writeStore(() => ({})),
      {},
    ),
    { code: 'BAD_OPTION' },
  )
  const store = mapStore()
  await publish(writeStore(store), { 'a.html': '' })
  for (const [wrong, message] of [
    [{ list: () => [{ key: 'a.html' }] }, /list must give paths/],
    [{ list: () => ['a.html'] }, /lacks \.penstock\/manifest\.json/],
    [{ get: () => ({}) }, /get must give/],
    [{ name: 'dav://site', put: () => Promise.reject(new Error('507')) }, /upload dav:\/\/site\/\.penstock.*: 507/],
  ]) {
    await t.rejects(publish(writeStore({ ...store, ...wrong }), { 'b.html': '' }), { code: 'STORE_FAILED', message })
  }
  t.strictSame(readStore(store), { 'a.html': '' })
})

t.test('a store is made for each build and closed, and gets the headers', async (t) => {
  const calls = []
  const inner = mapStore()
  function put(path, bytes, { contentType, cacheControl }) {
    if (path !== MANIFEST) calls.push(`${contentType} | ${cacheControl}`)
    inner.put(path, bytes)
  }
  const writer = writeStore(() => ({ ...inner, put, close: () => calls.push('close') }), {
    cacheControl: { '*.png': 'no-store' },
  })
  await t.rejects(publish(writer, { 'a.png': '' }, { beforeCommit: failRender }))
  await publish(writer, { 'a.png': '' })
  t.strictSame(calls, ['close', 'image/png | no-store', 'close'])
})

t.test('a misspelt option and a damaged manifest get notices', async (t) => {
  const store = mapStore(new Map([[MANIFEST, '{']]))
  const { notices } = await penstock()
    .routes(() => [])
    .output(writeStore(store, { cachecontrol: {} }), { cache: false })
  t.strictSame(notices.map(({ code }) => code).sort(), ['DAMAGED_MANIFEST', 'UNKNOWN_OPTION'])
})

t.test('with sizes in the listing, an object that someone overwrote is put right', async (t) => {
  const objects = new Map()
  const store = {
    ...mapStore(objects),
    list: () => Array.from(objects, ([path, bytes]) => ({ path, size: bytes.length })),
  }
  await publish(writeStore(store), { 'a.html': 'a', 'b.html': 'b' })
  store.put('a.html', 'by hand')
  t.strictSame((await publish(writeStore(store), { 'a.html': 'a', 'b.html': 'b' })).written, ['a.html'])
})

t.test("a stored manifest with claims tells our objects from another's, and a newer one is refused", async (t) => {
  const store = mapStore()
  const hash = 'ypeBEsobvcr6wjGzmiPcTa'
  store.put(
    MANIFEST,
    `{"version":1,"files":[],"pending":["ours","theirs"],"claims":[["ours","${hash}"],["theirs","${hash}"]],"author":"x"}`,
  )
  store.put('ours', 'a')
  store.put('theirs', 'b')
  await publish(writeStore(store), { 'index.html': '' })
  t.strictSame(readStore(store), { 'index.html': '', theirs: 'b' })
  store.put(MANIFEST, '{"version":2}')
  await t.rejects(publish(writeStore(store), {}), { code: 'STORE_MANIFEST' })
})
