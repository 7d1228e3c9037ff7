import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import net from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import tls from 'node:tls'
import t from 'tap'
import { contractProject } from '../support/contract.js'
import { photo } from '../support/photos.js'
import { command, project, readTree, run, startNode, writeTree } from '../support/project.js'
import { freePort, startRedis } from '../support/redis.js'
import { bucket } from '../support/s3.js'

const redis = await startRedis()
t.teardown(redis.stop)
const keys = () => execFileSync('redis-cli', ['-p', redis.port, 'keys', '*'], { encoding: 'utf8' }).trim()
const build = (...flags) => run(['build', '--queue', redis.url, ...flags])
const until = async (isSo) => {
  while (!isSo()) await sleep(20)
}

const pages = (count, word = 'Page') =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`content/${n}.md`, `# ${word} ${n}\n\n[é](0.md)`]))
const site = (renderer = 'render') => ({
  'templates/default.njk': '{{ title }}{{ content }}',
  'penstock.config.mjs': `import fs from 'node:fs'
    import penstock, { content, templates } from 'penstock'
    const render = templates()
    export default penstock().use(content()).render(${renderer})`,
})

async function worker(t, folder = '.', { url = redis.url, env } = {}) {
  const started = startNode([command, 'worker', folder, '--queue', url], { env })
  t.teardown(() => started.child.kill('SIGKILL'))
  await Promise.race([started.done, until(() => started.output.stderr.includes('waiting'))])
  return { ...started, name: /worker (\S+) is/.exec(started.output.stderr)[1] }
}

function copyOf(root, name, changes = {}) {
  fs.cpSync(root, `${root}-${name}`, { recursive: true })
  writeTree(`${root}-${name}`, changes)
  return `${root}-${name}`
}

async function sameAsLocal(t, ...flags) {
  await run(['build', '--out', '../local', '--full', ...flags])
  t.same(readTree('public'), readTree('../local'), 'the same bytes as a local build')
  t.equal(keys(), '', 'no key is left')
}

t.test('workers in other checkouts give the bytes of a local build, and builds stay incremental', async (t) => {
  const root = project(t, { ...pages(300), 'content/0.md': '---\ntags: [a]\ndate: 2024-01-01\n---\n```js\nlet a\n```' })
  const other = copyOf(root, 'other')
  const workers = await Promise.all([worker(t), worker(t, other)])
  const flags = ['--url', 'https://example.org/docs/']
  t.match(await build(...flags), { status: 0, stderr: /^Built/ })
  await sameAsLocal(t, ...flags)
  for (const folder of [root, other]) fs.appendFileSync(`${folder}/content/200.md`, '\n\n## More')
  t.match(await build(...flags), { status: 0, stderr: /^Built .*\([12] rendered/ })
  await sameAsLocal(t, ...flags)
  for (const { child, done } of workers)
    t.match(await (child.kill(), done), { status: 0, stderr: /rendered \d+ pages/ })
})

t.test('every part of the plugin contract works on a queue', async (t) => {
  project(t, contractProject(40))
  await worker(t)
  for (const edits of [{}, { 'content/1.md': '# Changed', 'content/3.md': null }]) {
    writeTree('.', edits)
    t.match(await build(), { status: 0 })
    await sameAsLocal(t)
  }
  t.match(readTree('public'), { '1/card.text': 'CHANGED', 'titles.json': 'Changed' })
})

t.test('MDX, islands, images and search work on a queue', async (t) => {
  const root = project(t, {
    'content/index.mdx': 'import Count from "../count"\n\n# Home\n\n<Count client:load n={7} />',
    'content/trip.md': '# Trip\n\nA narwhal.\n\n![Sea](sea.jpg)',
    'content/sea.jpg': await photo({ width: 1200, height: 800 }),
    'count.tsx': 'export default ({ n }: { n: number }) => <b>{n * 6}</b>',
  })
  await worker(t, copyOf(root, 'other'))
  t.match(await build(), { status: 0 })
  const files = readTree('public')
  t.match(files, { 'index.html': /_islands\/.*<b>42<\/b>/s, 'trip/index.html': /srcset="[^"]*\.webp/ })
  t.ok(Object.keys(files).some((name) => name.startsWith('search-index/') && files[name].includes('narwhal')))
  await sameAsLocal(t)
})

t.test('pages that compute for longer than the timeout are built, each once', async (t) => {
  // The build renders the first page too, to compare it, and so is busy for longer than its lease.
  const busy = `async (route) => {
    await null
    if (process.argv.includes('worker')) fs.appendFileSync('../began', route)
    if (route === '/0/') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 4500)
    return route
  }`
  project(t, { ...pages(3), ...site(busy) })
  await Promise.all([worker(t), worker(t)])
  t.match(await build('--queue-timeout', '2'), { status: 0 })
  t.same(fs.readFileSync('../began', 'utf8').match(/\d/g).sort(), ['0', '1', '2'])
})

t.test('a page that never finishes or crashes fails the build with its route, and the worker serves on', async (t) => {
  project(t, { ...pages(2), ...site() })
  await worker(t)
  for (const [code, stderr] of [
    ['(globalThis.never = new Promise(() => {}))', /^\/1\/  This page never finished/],
    ['new Promise(() => setInterval(Date.now, 1000))', /^\/1\/  This page never finished/],
    ['process.exit(3)', /^\/1\/  No worker could finish .*ended with status 3/],
  ]) {
    writeTree('.', site(`(route) => (route === '/1/' ? ${code} : route)`))
    t.match(await build(), { status: 1, stderr }, code)
  }
  writeTree('.', site())
  t.match(await build(), { status: 0 })
  await sameAsLocal(t)
})

t.test('a page in an endless loop is stopped, and named', async (t) => {
  const { RenderProcess } = await import('#internal/lib/parallel/queue/render-process')
  const { loadProject } = await import('#internal/lib/site/load')
  project(t, { ...pages(3), ...site(`(route) => { while (route === '/1/'); return route }`) })
  const kit = await loadProject()
  const openPool = async (plan) => {
    const child = new RenderProcess(kit.origin, plan, 5000)
    return { capacity: 1, batchTime: 1, render: (routes) => child.render(routes), close: () => child.end() }
  }
  await t.rejects(kit.output(undefined, { openPool }), { code: 'STALLED', route: '/1/', reason: /endless loop/ })
})

t.test('rediss:// tells the server which name it wants, and checks the certificate', async (t) => {
  project(t, { ...pages(2), ...site() })
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost -keyout ../key -out ../cert'
  execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1'], {
    stdio: 'pipe',
  })
  const names = new Set()
  const server = tls.createServer({ key: fs.readFileSync('../key'), cert: fs.readFileSync('../cert') }, (socket) => {
    names.add(socket.servername)
    const inner = net.connect(redis.port, '127.0.0.1').on('error', () => socket.destroy())
    socket
      .on('error', () => inner.destroy())
      .pipe(inner)
      .pipe(socket)
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  const url = `rediss://localhost:${server.address().port}`
  const env = { NODE_EXTRA_CA_CERTS: fs.realpathSync('../cert') }
  await worker(t, '.', { url, env })
  t.match(await run(['build', '--queue', url], { env }), { status: 0 })
  t.same([...names], ['localhost'], 'on every connection')
  const byAddress = await run(['build', '--full', '--queue', url.replace('localhost', '127.0.0.1')], { env })
  t.match([byAddress, [...names]], [{ status: 0, stderr: /^Built/ }, ['localhost', false]], 'an address is no name')
  t.match(await run(['build', '--full', '--queue', url]), { status: 1, stderr: /SELF_SIGNED/ })
})

t.test('a worker whose checkout differs is refused by name', async (t) => {
  const root = project(t, { ...pages(200), ...site() })
  for (const file of ['content/7.md', 'penstock.config.mjs', 'templates/default.njk']) {
    const odd = await worker(t, copyOf(root, file.length, { [file]: `${fs.readFileSync(file)}\n// Other` }))
    const { status, stderr } = await build('--queue-timeout', '2')
    t.same([status, fs.existsSync('public')], [1, false])
    t.match(stderr, `The worker ${odd.name} was refused: ${file} differs`)
    if (file.endsWith('.njk')) await worker(t)
    else odd.child.kill()
  }
  t.match(await build(), { status: 0 }, 'a good worker does the work')
  await sameAsLocal(t)
})

t.test('a worker with a page that the build lacks is refused, but not for a file that both leave out', async (t) => {
  const root = project(t, { ...pages(5), ...site(), 'content/notes.md': '' })
  const config = site()['penstock.config.mjs'].replace('content()', `content('content', { ignore: ['notes.md'] })`)
  writeTree(root, { 'penstock.config.mjs': config })
  const odd = await worker(t, copyOf(root, 'more', { 'content/extra.md': '# Extra' }))
  t.match(await build('--queue-timeout', '2'), {
    status: 1,
    stderr: `The worker ${odd.name} was refused: content/extra.md exists only there.`,
  })
  await worker(t)
  t.match(await build(), { status: 0 })
  await sameAsLocal(t)
})

t.test('a worker stops when told to, though its config has left something open', async (t) => {
  project(t, { ...pages(1), ...site('(setInterval(() => {}, 1000), render)') })
  const { child, done } = await worker(t)
  child.kill()
  t.match(await done, { status: 0 })
})

t.test('the advice to start a worker names the same database', async (t) => {
  project(t, { ...pages(1), ...site() })
  const { stderr } = await run(['build', '--queue', `${redis.url}/3`, '--queue-timeout', '1'])
  t.match(stderr, `"penstock worker --queue ${redis.url}/3"`)
})

t.test('a worker killed in the middle of a batch loses nothing', async (t) => {
  const dies = `(route, ...rest) => {
    if (route === '/40/' && process.argv.includes('worker') && !fs.existsSync('died')) {
      fs.writeFileSync('died', '')
      process.kill(process.ppid, 'SIGKILL')
      process.kill(process.pid, 'SIGKILL')
    }
    return render(route, ...rest)
  }`
  project(t, { ...pages(100), ...site(dies) })
  await Promise.all([worker(t), worker(t)])
  t.match(await build('--queue-timeout', '5'), { status: 0 })
  t.ok(fs.existsSync('died'))
  await sameAsLocal(t)
})

t.test('a render error fails the build with its route', async (t) => {
  project(t, { ...pages(100), ...site(`(route) => { if (route === '/40/') throw new Error('No.'); return route }`) })
  await worker(t)
  t.match(await build(), { status: 1, stderr: '/40/  No.\n' })
  t.same([fs.existsSync('public'), keys()], [false, ''])
})

t.test('two builds on one Redis do not mix', async (t) => {
  const root = project(t, { ...pages(200), ...site() })
  const other = copyOf(root, 'other', pages(200, 'Other'))
  await Promise.all([worker(t), worker(t, other)])
  t.match(await Promise.all([build(), build(other), build('--out', '../twice')]), Array(3).fill({ status: 0 }))
  await sameAsLocal(t)
  t.same(readTree('../twice'), readTree('public'))
  t.equal(Object.values(readTree(`${other}/public`)).filter((html) => html.includes('Other')).length, 200)
})

t.test('no Redis, a wrong password or no worker is a clear error', async (t) => {
  project(t, { ...pages(5), ...site() })
  const closed = `redis://127.0.0.1:${await freePort()}`
  t.match(await run(['build', '--queue', closed]), { status: 1, stderr: /cannot be used \(ECONNREFUSED\)/ })
  t.match(await run(['worker', '--queue', closed]), { status: 1, stderr: /cannot be used/ })
  t.match(await build('--queue-timeout', '1'), { status: 1, stderr: /^No worker has served this build for 1 s/ })
  t.equal(keys(), '')
  const locked = await startRedis('--requirepass', 'right')
  t.teardown(locked.stop)
  const { status, stderr } = await run(['build', '--queue', locked.url.replace('//', '//:hunter2@')])
  t.same([status, /WRONGPASS/.test(stderr), stderr.includes('hunter2')], [1, true, false])
})

t.test('a build ends when Redis goes, and the keys of a build that was killed go', async (t) => {
  const slow = `async (route) => { fs.writeFileSync('began', ''); await new Promise((done) => setTimeout(done, 500)); return route }`
  project(t, { ...pages(400), ...site(slow) })
  const brief = await startRedis()
  await worker(t, '.', brief)
  const stranded = run(['build', '--queue', brief.url, '--queue-timeout', '2'])
  await until(() => fs.existsSync('began'))
  brief.stop()
  t.match(await stranded, { status: 1, stderr: /has been away for 2 s/ })

  await worker(t)
  const killed = startNode([command, 'build', '--queue', redis.url, '--queue-timeout', '2'])
  await until(() => keys().includes(':active'))
  killed.child.kill('SIGKILL')
  await until(() => keys() === '')
  t.notOk(fs.existsSync('public'))
})

t.test('workers give a bucket the bytes of a local build', async (t) => {
  project(t, pages(100))
  const store = await bucket(t)
  const env = { AWS_EC2_METADATA_DISABLED: 'true' }
  await worker(t)
  const flags = ['--queue', redis.url, '--out', store.url]
  t.match(await run(['build', ...flags], { env }), { status: 0, stderr: /^Built/m })
  await run(['build', '--out', '../local', '--full'])
  t.same(await store.read(), readTree('../local'))
  t.equal(keys(), '', 'no key is left')
})
