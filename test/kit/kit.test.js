import fs from 'node:fs'
import { createRequire } from 'node:module'
import { PassThrough, Readable, Transform } from 'node:stream'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import penstock, { content, copy, PenstockError, state, templates, writeFiles } from 'penstock'
import t from 'tap'
import { project, readTree, run } from '../support/project.js'
import { document, filesOf, rejection } from '../support/site.js'

const kitOf = (routes, renderer = (route) => document(route)) =>
  penstock()
    .routes(() => routes)
    .render(renderer)
const numbered = (count) => Array.from({ length: count }, (_, index) => `/${index}`)

t.test('the export is callable by import, by require and with new', async (t) => {
  t.equal(createRequire(import.meta.url)('penstock'), penstock)
  t.equal(createRequire(import.meta.url)('penstock').content, content)
  t.same(Object.keys(await filesOf(new penstock().routes(() => ['/']).render(document))), ['index.html'])
  for (const method of ['use', 'routes', 'render', 'transform', 'html']) {
    t.throws(() => penstock()[method](1), { name: 'AssertionError' }, method)
  }
})

t.test('routes become files', async (t) => {
  const seen = []
  await kitOf(['/', '/a', '/b/', 'c', '/404.html', '/feed.xml', '/v20.1.0', '/../up', '/a b/é']).output({
    write: (file) => void seen.push([file.destination, file.path, file.contentType.split(';')[0]]),
  })
  t.strictSame(seen, [
    ['/index.html', 'index.html', 'text/html'],
    ['/a/index.html', 'a/index.html', 'text/html'],
    ['/b/index.html', 'b/index.html', 'text/html'],
    ['c/index.html', 'c/index.html', 'text/html'],
    ['/404.html', '404.html', 'text/html'],
    ['/feed.xml', 'feed.xml', 'text/xml'],
    ['/v20.1.0/index.html', 'v20.1.0/index.html', 'text/html'],
    ['/up/index.html', 'up/index.html', 'text/html'],
    ['/a b/é/index.html', 'a b/é/index.html', 'text/html'],
  ])
  t.same(await filesOf(kitOf(['/feed.xml'], () => '<feed/>')), { 'feed.xml': '<feed/>' }, 'other files get no template')
})

t.test('a route that is listed twice is one page', async (t) => {
  const routes = ['/tea', '/jam', '/tea', '/jam/']
  for (const list of [routes, new Set(routes)]) {
    const written = []
    const report = await kitOf(list).output({ write: ({ destination }) => void written.push(destination) })
    t.strictSame(written, ['/tea/index.html', '/jam/index.html'])
    t.match(report.notices, { length: 1, 0: { code: 'SAME_ROUTE', message: /"\/jam" and "\/jam\/"/ } })
  }
})

t.test('HTML at a route that names another kind of file gets a notice', async (t) => {
  const texts = {
    '/tags/node.js': '<body>posts</body>',
    '/app.js': 'a < b',
    '/feed.xml': '<feed/>',
    '/a.xhtml': '<html>',
  }
  const { notices } = await kitOf(Object.keys(texts), (route) => texts[route]).output({ write() {} })
  t.match(notices, { length: 1, 0: { code: 'HTML_IN_OTHER_FILE', message: /use "\/tags\/node\.js\/"\.$/ } })
})

t.test('a clash or a path that leaves the output is refused before any write', async (t) => {
  project(t, { 'a.txt': 'a', 'content/A.md': '', 'content/b.md': '---\nslug: a\n---\n' })
  const fail = (kit) => rejection(kit.output({ write: () => t.fail('wrote') }))
  t.match(await fail(kitOf(['/a', '/A/'])), { code: 'ROUTE_CLASH', message: /"\/a" and the route "\/A\/"/ })
  t.match(await fail(kitOf(['/\u00e9', '/e\u0301'])), { code: 'ROUTE_CLASH', message: /Unicode form/ })
  t.match(await fail(kitOf(['/x.txt', '/x.txt/y'])), { code: 'ROUTE_CLASH', message: /as a file and as a folder/ })
  t.match(await fail(kitOf(['/']).use(copy({ 'a.txt': 'index.html' }))), { message: /a\.txt and the route "\/"/ })
  t.match(await fail(penstock().use(content()).render(document)), { message: /content\/A\.md and content\/b\.md/ })
  t.match(await fail(kitOf(['../up'])), { code: 'BAD_PATH' })
  t.match(await fail(kitOf([1])), { code: 'BAD_ROUTE' })
  t.match(await fail(kitOf('/a')), { code: 'BAD_ROUTE' })
  t.match(await fail(penstock()), { code: 'NO_ROUTES' })
  t.match(await fail(penstock().routes(() => ['/'])), { code: 'NO_RENDERER' })
})

t.test('every stage may be async, and pages are still written in order', async (t) => {
  const order = []
  const flight = { now: 0, most: 0 }
  const report = await penstock()
    .use(async (context) => void (context.state.count = await sleep(1, 20)))
    .routes(async function* ({ count }) {
      yield* numbered(count)
    })
    .render((route) => sleep(route.length === 2 ? 5 : 0, document(route)))
    .output(
      {
        async write(file) {
          order.push(file.route)
          flight.most = Math.max(flight.most, ++flight.now)
          await sleep(10)
          flight.now--
        },
      },
      { concurrency: 3 },
    )
  t.strictSame(order, numbered(20))
  t.strictSame(flight, { now: 0, most: 3 })
  t.match(report, { pages: 20, rendered: 20, written: 20, unchanged: 0, removed: 0, warnings: [], time: Number })
  t.same(report.changed.slice(0, 2), ['/0/', '/1/'])
})

t.test('a list of routes that is not an array is read as pages are needed', async (t) => {
  const first = {}
  first.promise = new Promise((resolve) => (first.resolve = resolve))
  async function* routes() {
    yield '/a'
    await first.promise
    yield '/b'
  }
  t.match(await kitOf(routes(), async (route) => document(route)).output({ write: first.resolve }), { pages: 2 })

  let given = 0
  function* endless() {
    for (;;) yield `/${given++}`
  }
  const writer = { write: (file) => (file.route === '/50' ? Promise.reject(new Error('full')) : sleep(1)) }
  t.match(await rejection(kitOf(endless()).output(writer)), { code: 'WRITE_FAILED', route: '/50' })
  t.ok(given < 100)
})

t.test('each build starts afresh, and each page has its own state', async (t) => {
  const reused = { deep: {} }
  const stamp = (context) => () =>
    new Transform({
      transform: (chunk, _, done) => setTimeout(() => done(null, `${chunk}|${context.state.deep.route}`)),
    })
  const kit = kitOf(['/a', '/b'], async (route, pageState) => {
    const before = `${pageState.runs} ${pageState.mine}`
    pageState.mine = route
    await sleep(1)
    reused.deep.route = route
    return { html: document(before), state: reused }
  })
    .use((context) => void (context.state.runs = (context.state.runs ?? 0) + 1))
    .use((context) => void context._transforms.push(stamp))
  const expected = { 'a/index.html': `${document('1 undefined')}|/a`, 'b/index.html': `${document('1 undefined')}|/b` }
  t.strictSame(await filesOf(kit), expected)
  t.strictSame(await filesOf(kit), expected)
})

t.test('a file can be read more than once, and its stream is a node:stream Readable', async (t) => {
  const big = 'x'.repeat(3 * 2 ** 20)
  project(t, { 'big.txt': big, 'small.txt': 'small' })
  const read = {}
  await kitOf(['/'])
    .use(copy(['big.txt', 'small.txt']))
    .use(
      (context) => void context._files.push({ source: null, destination: 'pushed', stream: Readable.from(['a', 'b']) }),
    )
    .use(async (context) => t.equal(await text(context._files.at(-1).stream), 'ab', 'a plugin may consume it'))
    .output({
      async write(file) {
        t.type(file.stream, Readable)
        const texts = [await text(file.stream), await text(file.stream), String(await file.bytes())]
        t.equal(file.size, texts[0].length)
        read[file.path] = [...new Set(texts)]
      },
    })
  t.ok(read['big.txt'].join() === big)
  t.match(read, { 'index.html': [document('/')], 'small.txt': ['small'], pushed: ['ab'] })
})

t.test('a large file that changes while it is copied fails the build', async (t) => {
  project(t, { 'big.txt': 'x'.repeat(2 ** 21) })
  const write = (file) => (fs.writeFileSync('big.txt', 'y'.repeat(2 ** 21)), file.bytes())
  const error = await rejection(
    penstock()
      .use(copy(['big.txt']))
      .output({ write }),
  )
  t.match(error, { code: 'SOURCE_CHANGED', file: 'big.txt' })
})

t.test('every failure rejects with a PenstockError that has its cause, and aborts the writer', async (t) => {
  const cause = new Error('boom')
  const fail = () => Promise.reject(cause)
  const broken = () => new PassThrough().destroy(cause)
  const cases = [
    ['MIDDLEWARE_FAILED', kitOf(['/']).use(fail), []],
    ['ROUTES_FAILED', kitOf([]).routes(fail), []],
    ['RENDER_FAILED', kitOf(['/'], fail), ['open', 'abort']],
    ['TRANSFORM_FAILED', kitOf(['/']).transform(() => broken), ['open', 'abort']],
    [
      'FILE_FAILED',
      kitOf([]).use((context) => context.emit({ destination: 'a', stream: broken() })),
      ['open', 'abort'],
    ],
    ['CHECK_FAILED', kitOf([]).use((context) => context.beforeCommit(fail)), ['open', 'abort']],
    ['WRITE_FAILED', kitOf(['/']), ['open', 'abort'], { write: fail }],
    ['WRITE_FAILED', kitOf(['/']), [], { open: fail }],
    ['WRITE_FAILED', kitOf([]), ['open', 'abort'], { commit: fail }],
  ]
  for (const [code, kit, expected, faulty] of cases) {
    const calls = []
    const log = (name) => () => void calls.push(name)
    const writer = { open: log('open'), write: log('write'), commit: log('commit'), abort: log('abort'), ...faulty }
    const error = await rejection(kit.output(writer))
    t.type(error, PenstockError)
    t.same([error.code, error.cause === cause, calls], [code, true, expected])
  }
  t.match(await rejection(filesOf(kitOf(['/a'], () => undefined))), { code: 'BAD_RENDER', route: '/a' })
  t.match(await rejection(filesOf(kitOf(['/']), { concurrency: 0 })), { code: 'BAD_OPTION' })
})

t.test('one run reports every bad file, and a fault that all pages meet once', async (t) => {
  project(t, {
    'content/date.md': '---\ndate: 03/04/2024\n---\n',
    'content/layout.md': '---\nlayout: absent\n---\n',
    'content/one.md': '',
    'content/two.md': '',
    'templates/default.njk': '\n{{ absent() }}',
  })
  const error = await rejection(penstock().use(content()).render(templates()).output(writeFiles('public')))
  t.same(
    error.errors.map(({ file, line }) => `${file}:${line}`),
    ['content/date.md:2', 'content/layout.md:2', 'templates/default.njk:2'],
  )
  t.notOk(fs.existsSync('public'))
})

t.test('a build can be cancelled in any stage, and the site stays', async (t) => {
  project(t)
  await kitOf(['/old']).output()
  const never = () => new Promise(() => {})
  const kits = [
    kitOf(['/']).use(never),
    kitOf([]).routes(never),
    kitOf(['/a', '/b'], (route) => (route === '/a' ? '' : never())),
  ]
  for (const kit of [
    ...kits,
    kitOf({
      *[Symbol.iterator]() {
        for (let n = 0; ; n++) yield `/${n}`
      },
    }),
  ]) {
    const controller = new AbortController()
    setTimeout(() => controller.abort('enough'), 20)
    t.match(await rejection(kit.output(undefined, { signal: controller.signal })), { code: 'ABORTED', cause: 'enough' })
  }
  t.match(await rejection(kitOf(['/']).use(t.fail).output(undefined, { signal: AbortSignal.abort() })), {
    code: 'ABORTED',
  })
  t.same(readTree('public'), { 'old/index.html': document('/old') })
})

t.test('warnings are reported once, and stop a strict build before the commit', async (t) => {
  const kit = kitOf(
    ['/a', '/b'],
    (route, _, context) => (context.warn({ code: 'ODD', message: 'Odd.', file: 'x' }), ''),
  )
  t.same((await kit.output({ write() {} })).warnings, [{ code: 'ODD', message: 'Odd.', file: 'x' }])
  t.match(await rejection(kit.output({ write() {}, commit: t.fail }, { strict: true })), {
    code: 'ODD',
    message: /strict/,
  })
})

t.test('the report gives changed URLs with the base path', async (t) => {
  const kit = kitOf(['/', '/é', '/a.txt']).use(state({ site: { url: 'https://example.org/docs/' } }))
  t.same((await kit.output({ write() {} })).changed, ['/docs/', '/docs/%C3%A9/', '/docs/a.txt'])
})

t.test('a preview renders unsaved text and stores nothing', async (t) => {
  const files = {
    'content/a.md': '# Old',
    'content/bad.md': '---\n[\n---\n',
    'content/i.txt': 'i',
    'templates/default.njk': document('{{ title }}'),
  }
  const root = project(t, files)
  const kit = penstock().use(content()).render(templates())
  const preview = await kit.preview({ file: 'content/a.md', text: '---\nslug: b\n---\n# New' })
  t.match(preview, { route: '/b/', html: document('New') })
  t.equal(String(await (await preview.file('i.txt')).bytes()), 'i')
  t.same(readTree(root), files)
})

t.test('a stage that never finishes is an error, not a silent success', async (t) => {
  project(t, {
    'penstock.config.mjs': `import penstock from 'penstock'
      export default penstock().routes(() => ['/']).render(() => new Promise(() => {}))`,
  })
  t.match(await run(['build']), { status: 1, stderr: /never finished/ })
})
