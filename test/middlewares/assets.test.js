import vm from 'node:vm'
import penstock, { assets, baseUrl, content, templates, writeFiles } from 'penstock'
import t from 'tap'
import { built } from '../support/site.js'
import { project, readTree, run, writeTree } from '../support/project.js'

const FILES = {
  'assets/main.ts': "import { word } from '../lib/word.js'\nconst said: string = word\nresult.push(said)\n",
  'lib/word.js': "export const word = 'hello'\n",
  'assets/css/site.css': "@import './_reset.css';\nh1 { background: url(../dot.png); cursor: url(/hand.cur) }\n",
  'assets/css/_reset.css': 'body { margin: 0 }\n',
  'assets/dot.png': 'png',
  'assets/Thumbs.db': '',
  'assets/my photo.jpg': 'jpg',
}

async function build(options, settings) {
  const kit = penstock()
    .use(assets('assets', options))
    .routes(() => ['/urls.json'])
  const result = await built(
    kit.render((_, state) => JSON.stringify(state.assets)),
    settings,
  )
  const urls = JSON.parse(result.files['urls.json'])
  return { ...result, urls, textOf: (name) => result.files[decodeURI(urls[name]).slice(1)] }
}

t.test('bundles, minifies and hashes', async (t) => {
  project(t, FILES)
  const { urls, textOf, held } = await build()
  t.strictSame(Object.keys(urls).sort(), ['css/site.css', 'dot.png', 'main.js', 'main.ts', 'my photo.jpg'])
  t.match(urls['main.js'], /^\/assets\/main-\w{8}\.js$/)
  t.match(urls['my photo.jpg'], /^\/assets\/my%20photo-\w{8}\.jpg$/)
  const result = []
  vm.runInNewContext(textOf('main.ts'), { result })
  t.strictSame(result, ['hello'])
  t.match(textOf('css/site.css'), /^body\{margin:0\}h1\{/)
  const image = /url\("?(.*?)"?\)/.exec(textOf('css/site.css'))[1]
  t.equal(new URL(image, `https://example.org${urls['css/site.css']}`).pathname, urls['dot.png'])
  t.equal([...held.values()].filter((file) => file.immutable).length, 4)
})

t.test('a name changes with the content, imports included, and with nothing else', async (t) => {
  const root = project(t, FILES)
  const before = (await build()).urls
  writeTree(root, { 'assets/css/_reset.css': Buffer.from('\ufeffbody { margin: 0 }\r\n', 'utf16le') })
  t.strictSame((await build()).urls, before)
  writeTree(root, { 'lib/word.js': "export const word = 'bye'", 'assets/dot.png': 'other' })
  const after = (await build()).urls
  t.strictSame(
    Object.keys(after).filter((name) => after[name] === before[name]),
    ['my photo.jpg'],
  )
})

t.test('options', async (t) => {
  project(t, FILES)
  const plain = await build({ hash: false, minify: false, sourceMap: true, output: 'static', entries: '*.ts' })
  t.strictSame(plain.urls, { 'main.ts': '/static/main.js', 'main.js': '/static/main.js' })
  t.match(plain.textOf('main.js'), /var said = word;[^]*sourceMappingURL=main\.js\.map/)
  t.strictSame(JSON.parse(plain.files['static/main.js.map']).sources, ['lib/word.js', 'assets/main.ts'])
  t.equal(plain.held.get('static/main.js').immutable, false)
  t.match((await build({ esbuild: { define: { result: 'other' } } })).textOf('main.js'), 'other.push')
  t.match((await build({}, { url: 'https://example.org/docs/' })).textOf('css/site.css'), 'url(/docs/hand.cur)')
})

t.test('styles get a base path that is set after them', async (t) => {
  project(t, FILES)
  const kit = penstock()
    .use(assets('assets'))
    .use(baseUrl('https://example.org/docs/'))
    .routes(() => ['/url.txt'])
  const { files } = await built(kit.render((_, state) => state.assets['css/site.css']))
  t.match(files[files['url.txt'].slice(1)], 'url(/docs/hand.cur)')
  t.equal(Object.keys(files).filter((name) => name.endsWith('.css')).length, 1)
})

t.test('modules share chunks, and a script brings its styles', async (t) => {
  project(t, {
    'assets/a.js': "import './_s.js'; import './_a.css'",
    'assets/b.js': "await import('./_s.js')",
    'assets/_s.js': 'shared()',
    'assets/_a.css': 'a{top:0}',
  })
  const { files, textOf } = await build({ format: 'esm' })
  t.equal(Object.values(files).filter((text) => text.includes('shared()')).length, 1)
  t.equal(textOf('a.css'), 'a{top:0}\n')
})

t.test('faults have their place, and the inputs are declared all the same', async (t) => {
  const root = project(t, { ...FILES, 'lib/word.js': "import './gone'\nexport const word = 1" })
  const sources = []
  await t.rejects(build({}, { onSource: (source) => sources.push(source) }), {
    file: 'lib/word.js',
    line: 1,
    column: 8,
  })
  for (const name of ['assets', 'lib/word.js', 'lib/gone.js']) t.ok(sources.includes(`${root}/${name}`), name)
  writeTree(root, { 'lib/word.js': "\nconst é = 'é' +;" })
  await t.rejects(build(), { code: 'ASSET_FAILED', file: 'lib/word.js', line: 2, column: 16 })
  writeTree(root, { ...FILES, 'assets/main.js': 'other()' })
  await t.rejects(build(), { code: 'ASSET_CLASH', message: /main\.ts/ })
  writeTree(root, { assets: null })
  await t.rejects(build(), { code: 'MISSING_SOURCE', file: 'assets' })
})

t.test('asset() renders again only the pages that use a changed file', async (t) => {
  const root = project(t, {
    ...FILES,
    'content/a.md': '---\nlayout: scripted\n---\nA',
    'content/b.md': '---\nlayout: styled\n---\nB',
    'templates/scripted.njk': `<script src="{{ asset('main.js') }}"></script>`,
    'templates/styled.njk': `<link href="{{ asset('css/site.css') }}">`,
  })
  const output = () =>
    penstock().use(content('content')).use(assets()).render(templates('templates')).output(writeFiles('public'))
  await output()
  writeTree(root, { 'lib/word.js': "export const word = 'bye'" })
  t.match(await output(), { rendered: 1, removed: 1 })
  const site = readTree('public')
  t.match(site[/src="\/(.*?)"/.exec(site['a/index.html'])[1]], 'bye')
  writeTree(root, { 'templates/styled.njk': "\n{{ asset('sight.css') }}" })
  await t.rejects(output(), { message: /templates\/styled\.njk.*no asset "sight\.css".*css\/site\.css/ })
  t.strictSame(readTree('public'), site)
})

t.test('asset() works on threads, under a base path', async (t) => {
  const pages = Array.from({ length: 200 }, (_, index) => [`content/${index}.md`, '---\nlayout: page\n---\ntext'])
  project(t, {
    ...FILES,
    ...Object.fromEntries(pages),
    'templates/page.njk': `<script src="{{ asset('main.js') }}"></script>`,
    'penstock.config.mjs': `import penstock, { assets, content, templates } from 'penstock'
      export default penstock().use(content('content')).use(assets()).render(templates('templates'))`,
  })
  t.match(await run(['build', '--jobs', '2', '--url', 'https://example.org/docs/']), { status: 0 })
  const site = readTree('public')
  const script = Object.keys(site).find((name) => name.endsWith('.js'))
  t.equal(Object.values(site).filter((text) => text.includes(`src="/docs/${script}"`)).length, 200)
})
