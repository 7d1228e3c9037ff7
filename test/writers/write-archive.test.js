import fs from 'node:fs'
import { PassThrough, Readable, Writable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { setTimeout } from 'node:timers/promises'
import { site, writeArchive, writeMemory } from 'penstock'
import t from 'tap'
import { readDestination } from '#internal/lib/cli/destination'
import { readArchive } from '../support/archives.js'
import { project } from '../support/project.js'
import { failRender, outputFile, publish } from '../support/writers.js'

const SOURCES = { 'content/index.md': '# Home', 'content/é b.md': 'text', 'static/a.bin': 'bytes'.repeat(99_999) }
const noise = crypto.getRandomValues(Buffer.alloc(2 ** 16))

function* breaking() {
  yield noise
  throw new Error('unreadable')
}

for (const format of ['tar', 'tar.gz', 'zip']) {
  const file = `site.${format}`

  t.test(`${format} holds the site, in the same bytes in any zone, in a file or a stream`, async (t) => {
    project(t, SOURCES)
    const memory = writeMemory()
    await site().output(memory)
    await site().output(writeArchive(file))
    t.strictSame(
      await readArchive(file),
      Object.fromEntries([...memory.files].map(([path, one]) => [path, `${one.contents}`])),
    )
    const zone = process.env.TZ
    t.teardown(() => (zone === undefined ? delete process.env.TZ : Object.assign(process.env, { TZ: zone })))
    process.env.TZ = 'America/Anchorage'
    fs.utimesSync('static/a.bin', 1, 1)
    const stream = new PassThrough()
    const [bytes] = await Promise.all([buffer(stream), site().output(writeArchive(stream, { format }))])
    t.ok(bytes.equals(fs.readFileSync(file)))
  })

  t.test(`${format} is put in place only when whole`, async (t) => {
    project(t)
    const writer = writeArchive(file)
    await publish(writer, { 'a.html': 'old' })
    await t.rejects(publish(writer, { 'a.html': 'new' }, { beforeCommit: failRender }), /render failed/)
    const stream = Readable.from(breaking())
    await t.rejects(
      publish(writer, [{ ...outputFile('b.bin', Buffer.alloc(2 ** 17), { source: 'b' }), stream }]),
      /unreadable/,
    )
    const rival = () => t.rejects(publish(writeArchive(file), {}), { code: 'OUTPUT_LOCKED' }).then(failRender)
    await t.rejects(publish(writer, {}, { beforeCommit: rival }), /render failed/)
    t.strictSame((await publish(writeArchive(file, { dryRun: true }), { 'c.html': '' })).written, ['c.html'])
    t.strictSame(fs.readdirSync('.'), ['.penstock', file])
    t.strictSame(await readArchive(file), { 'a.html': 'old' })
  })

  t.test(`${format} waits for a stream, and fails with it`, async (t) => {
    let chunks = 0
    function* endless() {
      for (; ; chunks++) yield noise
    }
    const film = {
      ...outputFile('film.mp4', '', { source: 'film.mp4' }),
      size: 2 ** 31,
      stream: Readable.from(endless()),
    }
    let onWrite
    const reached = new Promise((resolve) => (onWrite = resolve))
    const stuck = new Writable({ write: onWrite })
    const building = publish(writeArchive(stuck, { format }), [film])
    await reached
    await setTimeout(100)
    t.ok(chunks < 200, `${chunks} chunks were read ahead`)
    stuck.destroy(new Error('pipe broke'))
    await t.rejects(building, { code: 'WRITE_FAILED', message: /pipe broke/ })
  })
}

t.test('a failed build destroys the stream, so that no reader takes a part for the whole', async (t) => {
  const stream = new PassThrough()
  const reading = t.rejects(buffer(stream))
  await t.rejects(publish(writeArchive(stream), { 'a.html': '' }, { beforeCommit: failRender }))
  await reading
})

t.test('SOURCE_DATE_EPOCH is the time of every entry', async (t) => {
  project(t)
  t.teardown(() => delete process.env.SOURCE_DATE_EPOCH)
  process.env.SOURCE_DATE_EPOCH = '1700000000'
  await publish(writeArchive('a.tar'), { 'a.html': '' })
  t.equal(Number.parseInt(fs.readFileSync('a.tar').toString('ascii', 136, 147), 8), 1_700_000_000)
  process.env.SOURCE_DATE_EPOCH = 'today'
  await t.rejects(publish(writeArchive('a.tar'), {}), { code: 'BAD_OPTION' })
})

t.test('places that would do harm are refused', async (t) => {
  project(t, { ...SOURCES, 'static/kit.zip': 'mine', 'folder.zip/a': '' })
  for (const file of ['static/kit.zip', 'static/new.zip', 'folder.zip']) {
    await t.rejects(site().output(writeArchive(file)), { code: 'UNSAFE_OUTPUT' })
  }
  for (const target of ['', 'site.rar', 's3://b/site.zip', undefined])
    t.throws(() => writeArchive(target), { code: 'BAD_OPTION' })
})

t.test('an archive in a project that is itself the source is not packed into the next', async (t) => {
  project(t, { 'README.md': '# Home', 'guide.md': '![](a.png)', 'a.png': 'png' })
  await site().output(writeArchive('site.zip'))
  const first = fs.readFileSync('site.zip')
  await site().output(writeArchive('site.zip'))
  t.ok(first.equals(fs.readFileSync('site.zip')))
  await site().output(writeArchive('site.tar'))
  t.strictSame(await readArchive('site.tar'), await readArchive('site.zip'))
})

t.test('--out tells archives from folders, and refuses flags that would do nothing', async (t) => {
  project(t, { 'old.zip/index.html': '' })
  for (const out of ['deep/a.TGZ', 'b.zip/', 'old.zip'])
    await publish(readDestination({ out }).writer, { 'a.html': 'a' })
  t.strictSame(
    ['deep/a.TGZ', 'b.zip', 'old.zip'].map((name) => fs.statSync(name).isFile()),
    [true, false, false],
  )
  const rule = (text) => ({ out: 's3://b', 'cache-control': [text] })
  for (const flags of [
    { out: 'a.tar.xz' },
    { out: 'a.zip', clean: true },
    { out: 'public', 'cache-control': ['no-store'] },
    ...['images/**', 'images/**=max-age=60', 'a:', ': no-store', 'Cache-Control: no-store', 'max-age=1d'].map(rule),
  ]) {
    t.throws(() => readDestination(flags), { code: 'USAGE' })
  }
})
