import { writeS3 } from 'penstock'
import t from 'tap'
import { faultSeries, startBuild } from '../support/fault-series.js'
import { bucket, faultProxy, refusal } from '../support/s3.js'
import { publish } from '../support/writers.js'

t.setTimeout(600_000)

const isChange = ({ method }) => method !== 'GET' && method !== 'HEAD'

t.test('a bucket comes through a series of faults', async (t) => {
  const store = await bucket(t)
  const proxy = await faultProxy(t)
  const fault = (kind, steps) => (random) => startBuild(store.url, kind, random(steps)).done

  async function kill(random) {
    const { child, done } = startBuild(store.url, 'none', 0, { AWS_ENDPOINT_URL: proxy.endpoint })
    let left = random(9)
    proxy.fault = (request) => void (isChange(request) && left-- === 0 && child.kill('SIGKILL'))
    return done.finally(proxy.idle)
  }

  await faultSeries(t, {
    output: store.url,
    rounds: 16,
    faults: { kill, unreadable: fault('unreadable', 4), 'another kill': kill, reject: fault('reject', 3) },
    read: store.read,
    checkTidy: async (site) =>
      t.strictSame(await store.keys(), ['.penstock/manifest.json', ...Object.keys(site)].sort()),
  })
})

const FOREIGN = { CNAME: 'mine' }
const OLD = { 'gone.html': 'old', 'index.html': 'old', 'same.css': 'same', 'style.css': 'old' }
const NEW = { CNAME: 'built', 'added.html': 'new', 'index.html': 'new', 'same.css': 'same', 'style.css': 'new' }

for (const [name, next] of Object.entries({ finishes: NEW, reverts: OLD })) {
  t.test(`a deploy that stops at any request leaves no orphans once the next ${name} it`, async (t) => {
    const proxy = await faultProxy(t)
    for (let at = 0; at <= 6; at++) {
      const store = await bucket(t)
      await store.put('CNAME', FOREIGN.CNAME)
      await publish(writeS3(store.url), OLD)
      let left = at
      proxy.fault = (request) => isChange(request) && left-- <= 0 && refusal(403, 'QuotaExceeded')
      await t.rejects(publish(writeS3(store.url, { endpoint: proxy.endpoint, concurrency: 1 }), NEW), {
        code: 'S3_FAILED',
      })
      const untouched = (await store.read()).CNAME === FOREIGN.CNAME ? FOREIGN : {}
      const { written, removed } = await publish(writeS3(store.url), next, { offer: true })
      t.strictSame(await store.read(), { ...untouched, ...next }, `request ${at}`)
      if (next === OLD) continue
      const changed = ['CNAME', 'added.html', 'index.html', 'style.css', 'gone.html']
      t.strictSame([...written, ...removed], changed, 'a CDN hears of what the stopped deploy changed too')
    }
  })
}
