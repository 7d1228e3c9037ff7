import { Duplex, PassThrough, Stream, Transform } from 'node:stream'
import { appendToBody, compose, hstream, lang } from 'penstock/transforms'
import t from 'tap'
import { assembler, page } from '../support/html.js'
import { project } from '../support/project.js'

const streamed = (options) => () => () => new Transform(options)
const append =
  () =>
  ({ text }) =>
    hstream({ body: { _appendHtml: text } })
const boom = new Error('boom')
const fail = () => {
  throw boom
}

t.test("users' streams keep their place among the built-in transforms", async (t) => {
  const list = [
    [appendToBody, '1'],
    [append, { text: '2' }],
    [append, { text: '3' }],
    [appendToBody, '4'],
  ]
  t.equal(await assembler(list)('0'), page('', '<body>01234</body>'))
})

t.test('order picks the stage', async (t) => {
  const seen = []
  const look =
    () =>
    ({ order }) =>
      new PassThrough().on('data', (html) => seen.push([order, String(html)]))
  await assembler(['end', 'sideways', 'start'].map((order) => [look, { order }]))('x')
  t.same(seen, [
    ['start', '<!DOCTYPE html><html><head></head><body></body></html>'],
    ['sideways', '<!DOCTYPE html><html><head></head><body>x</body></html>'],
    ['end', page('', '<body>x</body>')],
  ])
})

t.test('characters stay whole between streams', async (t) => {
  const byteByByte = streamed({
    transform(chunk, _encoding, done) {
      for (const byte of chunk) this.push(Buffer.of(byte))
      done()
    },
  })
  const naive = streamed({ transform: (chunk, _encoding, done) => done(null, chunk.toString()) })
  for (const list of [[[byteByByte], [naive]], [[compose(byteByByte, naive)]], [[byteByByte], [appendToBody, '']]]) {
    t.equal(await assembler(list)('é😀日本'), page('', '<body>é😀日本</body>'))
  }
})

t.test('takes every kind of duplex stream, and pages of any size', async (t) => {
  const oldest = () => {
    const stream = Object.assign(new Stream(), { readable: true, writable: true })
    return Object.assign(stream, {
      write: (chunk) => void stream.emit('data', chunk),
      end: () => Object.assign(stream, { writable: false }).emit('end'),
    })
  }
  const generator = () =>
    Duplex.from(async function* (source) {
      yield* source
    })
  const web = () => Duplex.fromWeb(new TransformStream())
  const late = () => new PassThrough({ construct: (done) => setImmediate(done) })
  const large = 'é'.repeat(500_000)
  for (const make of [oldest, generator, web, late, () => new PassThrough({ encoding: 'utf8' }), () => hstream({})]) {
    const transform = async () => make
    for (const list of [[[transform]], [[transform], [transform]], [[compose(transform, transform)]]]) {
      t.ok((await assembler(list)(large)) === page('', `<body>${large}</body>`), make.name)
    }
  }
})

const failures = {
  'the outer function throws': fail,
  'the outer function rejects': async () => fail(),
  'the inner function throws': () => fail,
  'an error is passed on': streamed({ transform: (_chunk, _encoding, done) => setImmediate(done, boom) }),
  'transform throws': streamed({ transform: fail }),
  'transform rejects': streamed({ transform: async () => fail() }),
  'flush throws': streamed({ transform: (chunk, _encoding, done) => done(null, chunk), flush: fail }),
  "hstream's callback throws": () => () => hstream({ body: fail }),
}
for (const [name, transform] of Object.entries(failures)) {
  t.test(`the page fails when ${name}`, async (t) => {
    const other = [append, { text: '1' }]
    for (const list of [[[transform]], [other, [transform], other], [[compose(other, transform, other)]]]) {
      await t.rejects(assembler(list)('x'), {
        name: 'PenstockError',
        code: 'TRANSFORM_FAILED',
        route: '/page/',
        cause: boom,
      })
    }
  })
}

t.test('a stream that closes early fails the page, and its neighbours are destroyed', async (t) => {
  const quitter = streamed({
    transform() {
      this.destroy()
    },
  })
  for (const wrap of [(list) => list.map((fn) => [fn]), (list) => [[compose(...list)]]]) {
    const neighbour = new PassThrough()
    await t.rejects(assembler(wrap([quitter, () => () => neighbour]))('x'), /closed before the end/)
    t.ok(neighbour.destroyed)
  }
})

t.test('says what is wrong with a transform of the wrong shape', async (t) => {
  const shared = new PassThrough()
  const reuse = assembler([[() => () => shared]])
  const results = await Promise.allSettled([reuse('a'), reuse('b')])
  t.match(results, [{ value: page('', '<body>a</body>') }, { reason: /new one for each page/ }])
  await t.rejects(reuse('c'), /new one for each page/)
  for (const shapeless of [() => new PassThrough(), () => () => 'text', () => {}]) {
    await t.rejects(assembler([[shapeless]])('x'), {
      code: 'BAD_TRANSFORM',
      message: /\(context\) => \(options\) => stream/,
    })
  }
})

t.test('compose passes on options, and joins plain streams', async (t) => {
  const both = compose(append, [lang, 'nb'], [append, { text: 'b' }])
  t.match(await assembler([[both, { text: 'a' }]])('x'), /<html lang="nb">.*<body>xab<\/body>/s)
  const joined = () => () => compose(appendToBody()('1'), appendToBody()('2'))
  t.equal(await assembler([[joined], [compose()]])('x'), page('', '<body>x12</body>'))
  t.throws(() => compose(lang, 'en'), { code: 'BAD_TRANSFORM' })
})

t.test('runs the list in the nearest package.json, first unless it says otherwise', async (t) => {
  const manifest = (transform) => JSON.stringify({ documentify: { transform } })
  project(t, {
    'package.json': `\uFEFF${manifest([['./mark.cjs', { text: 'late', order: 'end' }], 'stamp'])}`,
    'mark.cjs': "module.exports = ({ text }) => require('penstock/transforms').appendToBody()(text)",
    'node_modules/stamp/index.js': "module.exports = () => require('penstock/transforms').appendToHead()('<link>')",
    'broken/package.json': manifest(['absent']),
    'inner/.keep': '',
  })
  process.chdir('inner')
  t.equal(await assembler([[appendToBody, '1']])('x'), page('<link>', '<body>x1late</body>'))
  process.chdir('../broken')
  t.throws(() => assembler(), { code: 'BAD_TRANSFORM', file: 'package.json', message: /absent/ })
})

t.test('the function that makes the stream may be async', async (t) => {
  const later = () => async (options) => append()(options)
  const list = [[later, { text: '1' }], [compose([later, { text: '2' }], [appendToBody, '3'])]]
  t.equal(await assembler(list)('0'), page('', '<body>0123</body>'))
  await t.rejects(assembler([[() => async () => fail()]])('0'), { code: 'TRANSFORM_FAILED', cause: boom })
})
