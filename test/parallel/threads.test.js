import fs from 'node:fs'
import os from 'node:os'
import t from 'tap'
import { project, readTree, run, writeTree } from '../support/project.js'

const pages = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [`content/${n}.md`, `# Page ${n}\n\n[é](${(n + 1) % count}.md)`]),
  )
const config = (body) => ({
  'penstock.config.mjs': `import fs from 'node:fs'
    import { threadId } from 'node:worker_threads'
    import penstock, { cacheable, content, templates } from 'penstock'
    import { lang } from 'penstock/transforms'
    const mark = () => fs.writeFileSync('thread-' + threadId, '')
    const kit = penstock().use(content())
    ${body}
    export default kit`,
})
const threadsUsed = () => fs.readdirSync('.').filter((name) => name.startsWith('thread-')).length

/** Builds with one job and with three, checks that the files are the same, and gives what the second build printed. */
async function compare(t) {
  t.match(await run(['build', '--jobs', '1', '--out', 'one']), { status: 0 })
  const { status, stderr } = await run(['build', '--jobs', '3', '--out', 'three'])
  t.equal(status, 0, stderr)
  t.same(readTree('three'), readTree('one'))
  return stderr
}

t.test('threads give the same bytes, and a cache that one thread can use', async (t) => {
  project(t, {
    ...pages(300),
    ...config(
      `kit.render(templates('templates', { filters: { mark: cacheable((text) => (mark(), text)) } })).transform(lang, 'en')`,
    ),
    'templates/default.njk': '{{ title | mark }}{{ content }}',
  })
  t.notMatch(await compare(t), 'warning')
  t.ok(threadsUsed() > 1)
  fs.appendFileSync('content/7.md', 'More.')
  t.match(
    (await run(['build', '--jobs', '1', '--out', 'three', '--explain'])).stderr,
    /^\/7\/ .*\nBuilt .*\(1 rendered/,
  )
})

t.test('what threads stage gets into the output only by a commit', async (t) => {
  project(t, {
    ...pages(60),
    ...config(`kit.render(cacheable((route, state, page) => {
      for (const name of ['one.txt', 'twin.txt']) page.emit({ destination: route + name, contents: route })
      page.emit({ destination: '/shared.txt', contents: 'shared' })
      if (state.content[route].title === 'Bad') throw new Error('No')
      return state.content[route].content
    }))`),
  })
  t.notMatch(await compare(t), 'warning')
  const built = readTree('three')
  const stages = () => fs.readdirSync('.', { recursive: true }).filter((name) => name.includes('penstock-stage'))
  t.match((await run(['build', '--jobs', '3', '--out', 'three', '--full'])).stderr, '60 rendered, 0 written')
  writeTree('.', { 'content/1.md': '# New', 'content/40.md': '# Bad' })
  t.match(await run(['build', '--jobs', '3', '--out', 'three', '--full']), { status: 1, stderr: /40.*No/ })
  t.same([readTree('three'), stages()], [built, []])
})

t.test('a middleware runs once, and every thread sees its data', async (t) => {
  project(t, {
    ...pages(100),
    ...config(`kit
      .use((context) => {
        fs.appendFileSync('runs', 'x')
        context.state.fetched = { value: Math.random(), map: new Map([[1, new Date(0)]]) }
      })
      .render((route, { fetched }) => (mark(), fetched.value + ' ' + fetched.map.get(1).getTime()))`),
  })
  t.notMatch((await run(['build', '--jobs', '2'])).stderr, 'warning')
  t.same([fs.readFileSync('runs', 'utf8'), new Set(Object.values(readTree('public'))).size, threadsUsed()], ['x', 1, 2])
})

t.test('a kit that other threads cannot repeat stays on one, and says why', async (t) => {
  const cases = [
    [
      `kit.use((context) => { context.state.shout = (text) => text + '!' }).render((route, { shout }) => shout(route))`,
      '"shout" is a function',
    ],
    [
      `kit.use((context) => context._transforms.push({ fn: lang, opts: 'nb' })).render((route) => route)`,
      'a stage of the kit differs',
    ],
    [`let word = 'unset'; kit.use(() => { word = 'set' }).render((route) => route + word)`, 'comes out differently'],
    [`let data; kit.use(() => { data = {} }).render((route) => route + data.word)`, 'failed on another thread'],
    [`kit.render((route) => (threadId === 0 ? route : process.exit(1)))`, ''],
  ]
  for (const [body, reason] of cases) {
    await t.test(reason || 'a thread dies', async (t) => {
      project(t, { ...pages(60), ...config(body) })
      t.match(await compare(t), new RegExp(`rendered on one thread.*${reason}`))
    })
  }
})

t.test('a render error on a thread fails the build with its route', async (t) => {
  project(t, {
    ...pages(60),
    ...config(`kit.render((route) => { if (route === '/3/') throw new Error('No.'); return route })`),
  })
  t.match(await run(['build', '--jobs', '2']), { status: 1, stderr: '/3/  No.\n' })
  t.notOk(fs.existsSync('public'))
})

t.test('a page that can never finish fails the build with its route, and a slow one does not', async (t) => {
  const stuck = (promise) => `kit.render((route) => (route === '/3/' ? ${promise} : route))`
  const cases = [
    ['2', `const never = new Promise(() => {}); globalThis.kept = never; ${stuck('never')}`],
    ['2', `setInterval(() => {}, 1000); ${stuck('new Promise(() => {})')}`],
    ['1', `globalThis.never = new Promise(() => {}); kit.render(() => never)`, '/0/'],
    ['1', `setInterval(() => {}, 1000); ${stuck('{ html: new PassThrough() }')}`],
    ['1', stuck(`new Promise((done) => setTimeout(done, 6500, 'Late'))`), null],
  ]
  project(t)
  const builds = cases.map(async ([jobs, body, route = '/3/'], n) => {
    writeTree(`${n}`, { ...pages(40), ...config(`import { PassThrough } from 'node:stream'\n${body}`) })
    const expected = route ? { status: 1, stderr: new RegExp(`^${route}  This page never finished`) } : { status: 0 }
    t.match(await run(['build', `${n}`, '--jobs', jobs]), expected, body)
    t.equal(fs.existsSync(`${n}/public`), route === null)
  })
  await Promise.all(builds)
})

t.test('a small site starts no thread', async (t) => {
  project(t, { ...pages(50), ...config(`mark(); kit.render(templates())`), 'templates/default.njk': '{{ content }}' })
  t.match(await run(['build']), { status: 0 })
  t.equal(threadsUsed(), 1)
})

t.test('long pages start threads unasked, unless the config could mind being loaded twice', async (t) => {
  const text = `${'Words, é and [a link](/0/). '.repeat(20)}\n\n`.repeat(60)
  const files = Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`content/${n}.md`, `# ${n}\n\n${text}`]))
  const configWith = (line) => ({
    'penstock.config.mjs': `import { site } from 'penstock'
      ${line}
      console.log('loaded')
      process.getBuiltinModule('f' + 's').writeFileSync('thread-' + crypto.randomUUID(), '')
      export default site({ search: false })`,
  })
  project(t, { ...files, ...configWith("import 'node:child_process'") })
  t.match(await run(['build', '--out', 'one']), { status: 0 })
  t.equal(threadsUsed(), 1)
  writeTree('.', configWith(''))
  const { stdout, stderr } = await run(['build', '--out', 'many'])
  t.equal(threadsUsed() > 2, os.availableParallelism() > 1)
  t.equal((stdout + stderr).match(/loaded/g).length, 1)
  t.same(readTree('many'), readTree('one'))
})

t.test('pages that link to each other in a long chain can be sent to a thread', async (t) => {
  const { createPage } = await import('#internal/lib/base/page')
  const { restoreSnapshot, takeSnapshot } = await import('#internal/lib/parallel/snapshot')
  const list = Array.from({ length: 30_000 }, (_, n) => createPage({}, { route: `/${n}`, title: '', text: `${n}` }))
  list.forEach((page, n) => Object.assign(page, { next: list[n + 1], terms: { near: [{ page: list[n + 1] }] } }))
  const copy = restoreSnapshot(takeSnapshot({ list }), {}).list
  t.same([copy[5].next === copy[6], copy[5].terms.near[0].page.content, list[5].next === list[6]], [true, '6', true])
})

t.test('a snapshot leaves the state as it was, and refuses what it would lose', async (t) => {
  const { createPage } = await import('#internal/lib/base/page')
  const { restoreSnapshot, takeSnapshot } = await import('#internal/lib/parallel/snapshot')
  const list = ['/a', '/b', '/c'].map((route) => createPage({}, { route, title: '' }))
  list[0].next = list[1]
  Object.freeze(Object.defineProperty(list[1], 'related', { enumerable: true, get: () => [list[0]] }))
  const copy = restoreSnapshot(takeSnapshot({ list, byTag: Object.create(null) }), {})
  t.same([list[0].next === list[1], copy.list[1].related[0].url, copy.byTag.constructor], [true, '/a', undefined])
  Object.defineProperty(list[2], 'minutes', { get: () => 1 })
  t.throws(() => takeSnapshot({ list }), { code: 'STATE_NOT_DATA', message: /"minutes"/ })
})

t.test('the command ends even if the config leaves something open', async (t) => {
  project(t, { ...pages(1), ...config('setInterval(() => {}, 1000); kit.render((route) => route)') })
  t.match(await run(['build']), { status: 0 })
})
