import { failRender, outputFile, publish } from './writers.js'

const SITE = { 'index.html': 'home', 'a/index.html': 'héllo 😀', 'a b/c+d/日本語.txt': 'odd', 'empty.txt': '' }

/**
 * What every writer must do. `make(t)` resolves with `{ writer, read }`, where `read()` gives the stored site as
 * `{ path: Buffer }`. A writer that `replaces` a site is also held to the rules for a second build.
 */
export function writerContract(t, name, make, { replaces = true } = {}) {
  const bytesOf = (site) => Object.fromEntries(Object.entries(site).map(([path, text]) => [path, Buffer.from(text)]))
  const test = (title, body) => t.test(`${name} ${title}`, async (t) => body(t, await make(t)))

  test('stores every byte, and says what it wrote', async (t, { writer, read }) => {
    const site = { ...SITE, 'all.bin': Uint8Array.from({ length: 256 }, (_, byte) => byte) }
    t.strictSame(await publish(writer, site), { written: Object.keys(site).sort(), removed: [], unchanged: 0 })
    t.strictSame(await read(site), bytesOf(site))
  })

  test('takes many writes at once', async (t, { writer, read }) => {
    const site = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`p/${n}/index.html`, `${n}`.repeat(n * 99)]))
    const beforeCommit = () => Promise.all(Object.entries(site).map((entry) => writer.write(outputFile(...entry))))
    await publish(writer, [], { beforeCommit })
    t.strictSame(await read(site), bytesOf(site))
  })

  test('commits an empty site', async (t, { writer, read }) => {
    t.strictSame(await publish(writer, {}), { written: [], removed: [], unchanged: 0 })
    t.strictSame(await read({}), {})
  })

  if (!replaces) return

  test('stores copies, small and large', async (t, { writer, read }) => {
    const site = { 'small.bin': Buffer.from('small'), 'large.bin': Buffer.alloc(3_000_000, 'large') }
    await publish(
      writer,
      Object.entries(site).map(([path, bytes]) => outputFile(path, bytes, { source: `static/${path}` })),
    )
    const stored = await read()
    for (const path of Object.keys(site)) t.ok(stored[path].equals(site[path]), path)
  })

  for (const offer of [false, true]) {
    test(`changes only what differs, ${offer ? 'with' : 'without'} keep`, async (t, { writer, read }) => {
      await publish(writer, SITE)
      const { 'a/index.html': _, ...next } = { ...SITE, 'index.html': 'HOME', 'new/index.html': 'new' }
      const changes = { written: ['index.html', 'new/index.html'], removed: ['a/index.html'], unchanged: 2 }
      t.strictSame(await publish(writer, next, { offer }), changes)
      t.strictSame(await read(), bytesOf(next))
    })
  }

  test('keeps only the very bytes that it holds', async (t, { writer }) => {
    await publish(writer, SITE)
    const offers = [outputFile('index.html', 'home'), outputFile('a/index.html', 'other'), outputFile('new', 'new')]
    const beforeCommit = () => t.strictSame(offers.map(writer.keep), [true, false, false])
    await publish(writer, [], { beforeCommit })
  })

  test('leaves the site as it was when a build fails, and serves the next', async (t, { writer, read }) => {
    await publish(writer, SITE)
    const next = { 'index.html': 'HOME', 'empty.txt': 'full', 'style.css': 'new' }
    await t.rejects(publish(writer, next, { beforeCommit: failRender }), /render failed/)
    t.strictSame(await read(), bytesOf(SITE))
    t.strictSame(await publish(writer, SITE), { written: [], removed: [], unchanged: 4 })
  })
}
