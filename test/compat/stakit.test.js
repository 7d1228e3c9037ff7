import fs from 'node:fs'
import { createRequire } from 'node:module'
import { Readable, Transform } from 'node:stream'
import { text } from 'node:stream/consumers'
import t from 'tap'
import { METAS, page } from '../support/html.js'
import { project, readTree } from '../support/project.js'

const require = createRequire(import.meta.url)
const stakit = require('penstock')
const transforms = require('penstock/transforms')
const { newFileStream } = require('penstock/lib/utils')
const choo = require('choo')
const html = require('choo/html')
const { hydrate, render } = require('stakit-choo')
const posthtml = require('stakit-posthtml')
const testWriter = require('stakit-test-writer')

const kitOf = (markup = '<body>x</body>', routes = ['/']) =>
  stakit()
    .routes(() => routes)
    .render(() => ({ html: markup }))

async function build(kit) {
  const writer = testWriter()
  await kit.output(writer)
  return writer
}

const home = async (kit) => (await build(kit)).get('/index.html')

t.beforeEach((t) => void project(t, { 'robots.txt': 'robots', 'map.xml': '<map/>' }))

t.test("has stakit's surface", async (t) => {
  t.type(new stakit().output, 'function')
  for (const name of ['state', 'copy', 'writeFiles']) t.type(stakit[name], 'function')
  t.equal(stakit.transforms.lang, transforms.lang)
  for (const method of ['html', 'use', 'routes', 'render', 'transform']) t.throws(() => stakit()[method](5), method)
  t.match(stakit()._context, {
    state: {},
    _files: [],
    _middlewares: [],
    _transforms: [],
    _selector: 'body',
    _buildId: null,
  })
})

t.test("writes stakit's bytes for the default template", async (t) => {
  t.equal(
    await home(kitOf()),
    '<!DOCTYPE html><html><head>\n    <meta charset="utf-8">\n    <meta http-equiv="x-ua-compatible" content="ie=edge">\n' +
      '    <meta name="viewport" content="width=device-width, initial-scale=1">\n  </head><body>x</body></html>',
  )
})

t.test('runs all nine transforms', async (t) => {
  let collected
  const kit = kitOf()
    .use(stakit.state({ title: 'T' }))
    .transform(transforms.lang, 'en')
    .transform(transforms.meta, { a: '1', 'og:b': '2' })
    .transform(transforms.includeStyle, '/a.css')
    .transform(transforms.includeScript, '/a.js')
    .transform(transforms.prependToHead, '<h>')
    .transform(transforms.appendToHead, '</h>')
    .transform(transforms.prependToBody, '(')
    .transform(transforms.appendToBody, ')')
    .transform(transforms.collect, (context, html) => (collected = [context.route, html]))
  const expected =
    `<!DOCTYPE html><html lang="en"><head>${METAS}<title>T</title><h><meta name="a" content="1">\n` +
    '<meta property="og:b" content="2"><link rel="stylesheet" href="/a.css"></h></head>' +
    '<body>(x<script src="/a.js" defer></script>)</body></html>'
  t.equal(await home(kit), expected)
  t.same(collected, ['/', expected])
})

t.test("gives writers stakit's destinations and file objects", async (t) => {
  const files = []
  await kitOf('x', ['/', '/a', '/b/', 'c', '/404.html', '/../up'])
    .use(stakit.copy(['robots.txt']))
    .use(stakit.copy({ 'map.xml': 'maps/site.xml' }))
    .use((context) => void context._files.push(newFileStream(null, '/a.css', Readable.from(['a{}']))))
    .output({ write: async (file) => files.push([file.source, file.destination, await text(file.stream)]) })
  const pages = ['/index.html', '/a/index.html', '/b/index.html', 'c/index.html', '/404.html', '/up/index.html']
  t.same(
    files.sort(),
    [
      ...pages.map((destination) => [null, destination, page('', '<body>x</body>')]),
      ['robots.txt', 'robots.txt', 'robots'],
      ['map.xml', 'maps/site.xml', '<map/>'],
      [null, '/a.css', 'a{}'],
    ].sort(),
  )
})

t.test('writes to public/ by default, and deletes nothing before a build', async (t) => {
  fs.mkdirSync('public')
  fs.writeFileSync('public/CNAME', 'example.org')
  stakit.writeFiles('./public')
  await t.rejects(stakit().output())
  await kitOf().output()
  t.same(readTree('public'), { CNAME: 'example.org', 'index.html': page('', '<body>x</body>') })
})

t.test('middlewares may change the context in any way, and each output starts afresh', async (t) => {
  const kit = stakit()
    .use((context) => {
      context.state = { routes: ['/'] }
      context._watch = ['content']
      context._transforms.push({ fn: transforms.appendToBody, opts: '2' })
      context._transforms.push((own) => () => transforms.appendToBody()(own._watch[0]))
      stakit.copy(['robots.txt'])(context)
    })
    .routes((state) => state.routes)
    .render(() => '0')
    .transform(transforms.appendToBody, '1')
  for (const writer of [await build(kit), await build(kit)]) {
    t.equal(writer.get('/index.html'), page('', '<body>012content</body>'))
    t.equal(writer.get('robots.txt'), 'robots')
  }
})

t.test('a dev server can read the context straight after calling output', async (t) => {
  const kit = kitOf()
    .use(stakit.copy(['robots.txt']))
    .use((context) => void (context._watch = ['content']))
  const done = kit.output(testWriter())
  t.match(kit._context, { _files: [{ source: 'robots.txt' }], _watch: ['content'], _buildId: Number })
  await done
  t.equal(kit._context._buildId, null)
})

t.test('a transform that reads the stream of a file does not empty it', async (t) => {
  const inline = async ({ _files }) => {
    const css = await text(_files.find(({ destination }) => destination === '/a.css').stream)
    return () => transforms.appendToHead()(`<style>${css}</style>`)
  }
  const writer = await build(
    kitOf('x', ['/', '/a'])
      .use((context) => void context._files.push(newFileStream(null, '/a.css', Readable.from(['a{}']))))
      .transform(inline),
  )
  t.equal(writer.get('/a.css'), 'a{}')
  t.equal(writer.get('/a/index.html'), page('<style>a{}</style>', '<body>x</body>'))
})

t.test("one page's state reaches no other", async (t) => {
  const writer = await build(
    stakit()
      .routes(() => ['/a', '/b'])
      .render((route) => ({ html: '', state: route === '/a' ? { title: 'A' } : {} }))
      .transform((context) => () => transforms.appendToBody()(String(context.state.title))),
  )
  t.equal(writer.get('/a/index.html'), page('<title>A</title>', '<body>A</body>'))
  t.equal(writer.get('/b/index.html'), page('', '<body>undefined</body>'))
})

t.test('kit.html sets the template and the selector', async (t) => {
  const template = '<!DOCTYPE html><html><head></head><body><h1>Site</h1><div id="app"></div></body></html>'
  t.equal(await home(kitOf('<p>x</p>').html(template, '#app')), page('', '<body><h1>Site</h1><p>x</p></body>'))
  t.equal(await home(kitOf().html(template)), page('', '<body>x</body>'))
})

t.test('HTML that hstream would damage is kept', async (t) => {
  const body = '<body><ul><li>a<li>b</ul><p>a<br>b<img src=x><hr/><input disabled></p><div><span>a</body>'
  t.equal(await home(kitOf(body).transform(transforms.appendToHead, '')), page('', body))
})

t.test('every failure rejects', async (t) => {
  const failing = () => () => new Transform({ transform: (_chunk, _encoding, done) => done(new Error('boom')) })
  await t.rejects(build(kitOf().transform(failing)), { name: 'PenstockError', route: '/', message: /boom/ })
  await t.rejects(build(kitOf().use(stakit.copy(['absent.txt']))), { name: 'PenstockError', message: /absent\.txt/ })
  await t.rejects(build(kitOf('x', ['../up'])), { code: 'BAD_PATH' })
  await t.rejects(build(stakit().render(() => 'x')), /_routesReducer was not set/)
  await t.rejects(build(stakit().routes(() => ['/'])), /_renderer was not set/)
})

t.test('stakit-choo renders, and hydrates each page with its own state', async (t) => {
  const app = choo()
  app.route('/:name', (state, emit) => {
    emit(state.events.DOMTITLECHANGE, `Page ${state.params.name}`)
    // prettier-ignore
    return html`<body>${state.greeting} ${state.params.name}</body>`
  })
  const writer = await build(
    stakit()
      .use(stakit.state({ greeting: 'Hello', nested: { list: [1] } }))
      .routes(() => ['/a', '/b'])
      .render(render(app))
      .transform(hydrate),
  )
  for (const name of ['a', 'b']) {
    const output = writer.get(`/${name}/index.html`)
    const [script, literal] = output.match(/<script>window.initialState = JSON.parse\((.*)\)<\/script>/)
    t.equal(output, page(`<title>Page ${name}</title>${script}`, `<body>Hello ${name}</body>`))
    t.match(JSON.parse(JSON.parse(literal)), {
      href: `/${name}`,
      title: `Page ${name}`,
      params: { name },
      nested: { list: [1] },
    })
  }
})

t.test('stakit-posthtml runs its plugins', async (t) => {
  const rename = () => (tree) => tree.match({ tag: 'b' }, (node) => ({ ...node, tag: 'strong' }))
  const kit = kitOf('<body><b>é</b></body>').transform(posthtml, { use: [rename] })
  t.equal(await home(kit), page('', '<body><strong>é</strong></body>'))
})
